"""The probabilities of events: expressions, laws with tests and repair, and common causes."""
