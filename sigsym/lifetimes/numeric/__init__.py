"""A system's lifetime in floats: its values, its integrals by quadrature, and random draws."""
