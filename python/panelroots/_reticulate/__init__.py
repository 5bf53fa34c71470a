"""The Python half of the R package. R sends descriptions of its arguments, and gets one back."""

from .._panel.r_data import describing_code
from .calls import call

__all__ = ["call", "describing_code"]
