"""Plain text, LaTeX and Markdown."""
