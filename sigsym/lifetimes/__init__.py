"""The lifetime of a system.

`survival/` puts the laws of the components together. From that, `exact/` finds closed forms and
`numeric/` finds floats. `values.py`, `moments.py` and `quantiles.py` choose between the two.
"""
