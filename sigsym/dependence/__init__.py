"""Dependent lifetimes: the relative quality function q, and the probability signature."""
