"""From files to the same circuit of gates as any other input."""
