"""A system with the probabilities of its events, whatever files they came from."""
