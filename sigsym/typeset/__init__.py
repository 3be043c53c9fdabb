"""Notation and layout: derivations and tables as plain text, LaTeX and Markdown.

A computation notes its steps in a `Log` (`steps.py`). A step has two kinds of mathematics:

- The formulas that it quotes, in general letters. `formula.py` writes them once, as LaTeX with
  marks, and `formula_latex.py` and `formula_text.py` finish them when the step is shown.
- The value that it computes, which may have thousands of terms. It stays a SymPy object until
  `value_latex.py` or `value_text.py` writes it, by the shared rules of `value_printer.py`.

`passage.py` lays out one step, and `document.py` joins the steps of a `Derivation`. A `Table` is
written by `grid.py`, and fitted to a page by `tabular.py`.
"""
