# The workflow linter. Actions from GitHub and the Python Packaging Authority may be named by tag.
rules:
  unpinned-uses:
    config:
      policies:
        actions/*: ref-pin
        pypa/*: ref-pin
