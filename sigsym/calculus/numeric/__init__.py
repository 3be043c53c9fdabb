"""Functions of time in ball arithmetic: quadrature, interpolation and the search for a quantile.

Call these under `core.balls.precision`.
"""
