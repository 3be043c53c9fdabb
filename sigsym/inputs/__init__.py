"""From formulas, sets, functions and graphs to one circuit of gates."""
