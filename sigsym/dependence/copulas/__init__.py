"""Survival copulas, and the distortions that they give to a system."""
