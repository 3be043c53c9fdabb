"""Reads each kind of distribution that a user may bring into a `Law`, by algebra alone."""
