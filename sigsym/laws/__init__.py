"""The law of one component's lifetime.

A distribution goes one way: `reading/` makes a `Law` of it, `checks.py` probes that, and
`evaluation/` gives its values. `given.py` is the entrance.
"""
