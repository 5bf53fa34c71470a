"""Results as text, tables, JSON, HTML and plots. Labels are the user's text, and stay text."""
