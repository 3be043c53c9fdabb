"""The decision diagram: how a circuit compiles to it, and the folds over it."""
