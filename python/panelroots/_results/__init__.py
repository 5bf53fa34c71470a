"""What tests return, and its text, HTML, LaTeX, plots and JSON."""
