"""Closed forms for a system's lifetime. Throughout, None means that there is none."""
