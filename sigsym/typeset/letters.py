"""Our letters in a stored formula, and how they are spelled.

A stored formula is LaTeX in which «h» marks one of our letters, and ‹0› the place of a value that
the user brought. So a letter can be renamed without touching a command or a user's text.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from sigsym.core.escape import GREEK

MARK = re.compile("«([A-Za-z]+)»")
PLACEHOLDER = re.compile("‹([0-9]+)›")
# A mark, with the bold face or script that it stands in, and the script or prime that follows it.
_MARK_IN_CONTEXT = re.compile(r"(\\mathbf\{|[_^]|)«([A-Za-z]+)»(?=([_^']?))")
# What TeX takes as a whole script without braces.
_ONE_TOKEN = re.compile(r"[A-Za-z]|\\[A-Za-z]+")
_NAME = re.compile(
    r"""(?P<stem>[A-Za-z]+?)
        (?P<accent>bar|hat)?
        (?P<number>[0-9]*)
        (?:_(?P<subscript>[A-Za-z0-9]+))?
        (?:\^(?P<superscript>[A-Za-z0-9]+))?""",
    re.VERBOSE,
)
_ACCENTS = {"bar": r"\overline", "hat": r"\hat"}


class Spelling(NamedTuple):
    """How our letters are written in one step.

    `renamed` has the LaTeX of each letter that is not written as itself. `ours` lists the symbols
    and functions in the step's value that are ours: it leads from the name of each to the name
    that it has in formulas.
    """

    renamed: Mapping[str, str] = {}
    ours: Mapping[str, str] = {}

    def letter(self, letter: str, has_script: bool = False) -> str:
        """The LaTeX of one letter. Braces keep a script of its own apart from one that follows."""
        latex = self.renamed.get(letter) or letter_latex(letter)
        return f"{{{latex}}}" if has_script and re.search("[_^']", latex) else latex

    def spell(self, formula: str) -> str:
        """A stored formula with each mark replaced by its letter."""
        return _MARK_IN_CONTEXT.sub(self._spell_mark, formula)

    def _spell_mark(self, match: re.Match[str]) -> str:
        before, letter, after = match.groups()
        latex = self.letter(letter)
        if before in ("_", "^") and not _ONE_TOKEN.fullmatch(latex):
            return f"{before}{{{latex}}}"
        is_latin = latex.isascii() and latex.isalpha()
        if before == r"\mathbf{" and not is_latin:
            before = r"\boldsymbol{"
        return before + self.letter(letter, has_script=bool(after))


def letter_latex(letter: str) -> str:
    """The LaTeX of a Latin letter, or of a Greek one that is given by its name."""
    return "\\" + letter if letter in GREEK else letter


def marked(name: str, index: str = "", is_bold: bool = False) -> str:
    """The stored formula for a name such as h, phi, Sbar^D or I_BP, perhaps with an index."""
    match = _NAME.fullmatch(name)
    if not match:
        raise ValueError(f"{name!r} is no name for a formula; a user's symbol goes in Given")
    stem, accent, number, subscript, superscript = match.groups("")
    latex = _marked_word(stem)
    if is_bold:
        latex = rf"\mathbf{{{latex}}}"
    if accent:
        latex = f"{_ACCENTS[accent]}{{{latex}}}"
    subscripts = [part for part in (number, _marked_word(subscript), index) if part]
    if subscripts:
        latex += "_" + as_script(",".join(subscripts))
    if len(superscript) == 1:
        # A tag such as the D of the dual is no letter to rename, so it has no mark.
        latex += "^" + superscript
    elif superscript:
        latex += "^" + as_script(_marked_word(superscript))
    return latex


def as_script(formula: str) -> str:
    """A stored formula as a subscript or a superscript: in braces, unless it is one letter."""
    return formula if MARK.fullmatch(formula) else f"{{{formula}}}"


def _marked_word(word: str) -> str:
    """A letter gets a mark, an abbreviation such as MTTF is upright, and a number stays."""
    if not word or word.isdigit():
        return word
    if len(word) == 1 or word in GREEK:
        return f"«{word}»"
    return rf"\mathrm{{{word}}}"
