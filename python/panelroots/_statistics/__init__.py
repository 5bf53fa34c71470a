"""One function for each test. They name options and hypotheses; the core does the rest."""
