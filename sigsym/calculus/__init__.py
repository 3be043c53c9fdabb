"""Functions of time, with nothing of reliability in them: their pieces, limits and integrals.

Every exact rule here does a bounded amount of work. SymPy's `limit` and `integrate` may never
return, so neither is called; what the rules miss is left to quadrature.
"""
