"""The Panel, and how tables and time labels become one."""
