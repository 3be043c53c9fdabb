"""What signatures are for: orders, lifetimes, importance and realizability."""
