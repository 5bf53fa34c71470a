"""Pickles of panels written by release 0.1.0 look for two classes under this module's name."""

import sys

from ._panel import calendar, matrix

sys.modules[f"{__name__}.calendar"] = calendar
sys.modules[f"{__name__}.tables"] = matrix
sys.modules["panelroots._panel.tables"] = matrix
