"""The joint signature of two systems that share components."""
