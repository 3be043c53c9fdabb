"""Lifetime distributions, and integrals over them."""
