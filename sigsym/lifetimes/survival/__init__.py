"""A system's survival function, from its components' laws: by type, by component or by copula."""
