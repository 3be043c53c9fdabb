"""Keeps a result right when a user puts numbers into it, with `subs`, `N` or `lambdify`.

`fragility` tells which formulas floats would spoil. Such a formula is handed out as a `Guarded`,
which prints as the formula, and takes its values from an `ExactFunction` in ball arithmetic.
"""
