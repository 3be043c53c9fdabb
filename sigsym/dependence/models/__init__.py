"""The models of q: each way to say how likely the orders of failure are."""
