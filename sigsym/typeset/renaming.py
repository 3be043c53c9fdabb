"""Reads the `names` that an author gives to our letters, and checks that none clash."""

import math
import re
from collections.abc import Collection, Mapping, Sequence

import sympy
from sympy.core.function import AppliedUndef

from sigsym.core import containers
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.escape import GREEK
from sigsym.typeset.letters import MARK, letter_latex, marked
from sigsym.typeset.steps import Note
from sigsym.typeset.value_latex import LatexValuePrinter
from sigsym.typeset.value_printer import SymbolLabels

# An author gives one mapping for a whole paper, so a derivation accepts the letters of all others.
_KNOWN_LETTERS = [*"ABDFIKMPRSTWabcdfghijklmnpqstuvxz", "Delta", "Phi", "delta", "phi", "psi"]
# Unescaped, each of these would end the formula, the cell, the group or the line.
_SPECIAL_CHARACTERS = frozenset("{}$%&#\\\n")


def renamed_letters(notes: Sequence[Note], labels: SymbolLabels, names: object) -> dict[str, str]:
    """The LaTeX of each letter that changes in these steps.

    A letter of ours that the author needs for something else gives way: once h has become R, the
    reflection is a calligraphic R.
    """
    if names and not all(note.wording for note in notes):
        raise InvalidInputError(
            "this derivation was stored by sigsym 0.1.0, which did not mark its letters; "
            "derive it again to rename them"
        )
    users_symbols = _users_symbols(notes, labels)
    used = {letter for note in notes for letter in _letters_in(note)}
    if any(latex.startswith("q(") for latex in users_symbols):
        used.add("q")
    renamed = _read_names(names, used)
    in_use = {letter: latex for letter, latex in renamed.items() if letter in used}
    _refuse_clashes(in_use, users_symbols)
    for letter in used - renamed.keys():
        if letter_latex(letter) in in_use.values():
            renamed[letter] = _variant(letter)
    return renamed


def _shown_values(note: Note) -> sympy.Tuple:
    if note.omitted:
        return sympy.Tuple(*note.given)
    return sympy.Tuple(*note.given, note.value)


def _users_symbols(notes: Sequence[Note], labels: SymbolLabels) -> set[str]:
    """The LaTeX of every symbol in the steps that is not one of our letters."""
    printer = LatexValuePrinter(labels=labels, room=math.inf)
    found: set[str] = set()
    for note in notes:
        ours = dict(note.letters)
        symbols = _shown_values(note).atoms(sympy.Symbol)
        found.update(printer.line(symbol) for symbol in symbols if symbol.name not in ours)
    return found


def _letters_in(note: Note) -> set[str]:
    """Our letters in one step. Where z stands for x, both count."""
    ours = dict(note.letters)
    formulas = [note.name, note.rule, *note.headings, *note.wording[1::2]]
    for atom in _shown_values(note).atoms(sympy.Symbol, AppliedUndef):
        if atom.name in ours:
            formulas.append(marked(ours[atom.name]))
    letters = set(MARK.findall(" ".join(formulas)))
    stand_ins = {shown for shown, letter in note.letters if letter in letters and shown.isalpha()}
    return letters | stand_ins


def _read_names(names: object, used: Collection[str]) -> dict[str, str]:
    """The author's mapping, by letter. A key such as phi may also be \\phi, φ or a symbol."""
    pairs = containers.pairs(names)
    if pairs is None:
        raise InvalidInputError(f"names is {brief(names)}; give a mapping such as {{'h': 'R'}}")
    known = sorted({*_KNOWN_LETTERS, *used}, key=lambda letter: (len(letter) > 1, letter))
    letter_by_key = {
        key: letter
        for letter in known
        for key in (letter, letter_latex(letter), GREEK.get(letter, letter))
    }
    renamed = {}
    for key, name in pairs:
        letter = letter_by_key.get(key.name if isinstance(key, sympy.Symbol) else key)
        if letter is None:
            raise InvalidInputError(f"unknown letter {brief(key)}; use one of {', '.join(known)}")
        renamed[letter] = _read_name(name, letter)
    return renamed


def _read_name(name: object, letter: str) -> str:
    if isinstance(name, sympy.Symbol):
        return sympy.latex(name)
    if isinstance(name, str) and _is_math_mode_latex(name):
        return name.strip()
    raise InvalidInputError(
        f"the name for {letter} is {brief(name)}; give LaTeX for math mode, without dollar "
        r"signs and with its braces closed, such as 'R' or r'\rho'"
    )


def _is_math_mode_latex(latex: str) -> bool:
    """Whether something is left, and nothing special, once escapes and pairs of braces are gone."""
    bare = re.sub(r"\\.", "c", latex).strip()
    pairs_removed = 1
    while pairs_removed:
        bare, pairs_removed = re.subn(r"\{([^{}]*)\}", r"\1", bare)
    return bool(bare) and _SPECIAL_CHARACTERS.isdisjoint(bare)


def _refuse_clashes(renamed: Mapping[str, str], users_symbols: Collection[str]) -> None:
    letter_by_name: dict[str, str] = {}
    for letter, latex in sorted(renamed.items()):
        if latex in letter_by_name:
            raise InvalidInputError(
                f"{letter_by_name[latex]} and {letter} would both be {latex}; "
                "give each its own name"
            )
        if latex in users_symbols and latex != letter_latex(letter):
            raise InvalidInputError(
                f"{letter} would be {latex}, which is a symbol or a component of yours in this "
                "derivation; give it another name"
            )
        letter_by_name[latex] = letter


def _variant(letter: str) -> str:
    """A Latin capital in calligraphic type, or any other letter with a tilde."""
    command = r"\mathcal" if len(letter) == 1 and letter.isupper() else r"\tilde"
    return f"{command}{{{letter_latex(letter)}}}"
