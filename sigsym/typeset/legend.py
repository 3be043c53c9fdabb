"""A name as Matplotlib shows it, in a legend or on an axis."""

import re

from sigsym.core.escape import for_pdflatex, latex_prose, one_line
from sigsym.typeset.names import Name
from sigsym.typeset.value_latex import LatexValuePrinter
from sigsym.typeset.value_text import TextValuePrinter

# Matplotlib's mathtext does not know these commands, which only size and place things.
_UNKNOWN_TO_MATHTEXT = re.compile(r"\\(Big[lr]|limits)")


def legend_text(name: Name) -> str:
    """Mathtext for a SymPy object, and for text a string that Matplotlib shows as it is."""
    from matplotlib import mathtext

    if isinstance(name, str):
        return _escaped(name)
    latex = LatexValuePrinter().line(name)
    formula = f"${_UNKNOWN_TO_MATHTEXT.sub('', latex)}$"
    try:
        mathtext.MathTextParser("path").parse(formula)
    except ValueError:
        # Mathtext has no matrices and no cases.
        return _escaped(TextValuePrinter().line(name))
    return formula


def _escaped(text: str) -> str:
    from matplotlib import rcParams

    if rcParams["text.usetex"]:
        return for_pdflatex(latex_prose(text))
    if text.startswith("_"):
        # A legend would leave out a label that starts with an underscore.
        text = " " + text
    return one_line(text).replace("$", r"\$")
