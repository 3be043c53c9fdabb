"""What every stage shares: errors, limits, numbers and component labels."""
