"""Breaks equations and difference tables into lines that fit."""

import re
from collections.abc import Callable, Sequence

from sigsym.typeset.notation import Notation, Term
from sigsym.typeset.width import LINE, width

_COLUMNS = 88
_GAP = 11.0
_PLAIN = [
    (r"\\overline\{\\mathbf\{(\w)\}\}|\\overline\{(\w)\}", "\\1\\2\u0304"),
    (r"\\(?:mathbf|boldsymbol|text)\{([^{}]*)\}", r"\1"),
    (r"\\binom\{([^{}]*)\}\{([^{}]*)\}", r"C(\1,\2)"),
    (r"([_^])\{(\w+)\}", r"\1\2"),
    (r"([_^])\{([^{}]*)\}", r"\1(\2)"),
    (r"\\[, ]", " "),
]
_LETTERS = {"sum": "Σ", "prod": "Π", "int": "∫", "Delta": "Δ", "delta": "δ", "phi": "φ", "psi": "ψ"}
_LETTERS |= {"Phi": "Φ", "subseteq": "⊆", "in": "∈", "notin": "∉", "coprod": "∐"}


def plain(latex: str) -> str:
    """One of our own formulas as plain text."""
    latex = re.sub(r"\\([A-Za-z]+)", lambda match: _LETTERS.get(match[1], match[0]), latex)
    for pattern, replacement in _PLAIN:
        latex = re.sub(pattern, replacement, latex)
    return latex


def aligned_lines(name: str, terms: list[Term]) -> list[str]:
    """The rows of an `align` environment for name = terms."""
    widest = max(width(piece) for term in terms for piece in term)
    room = LINE - width(name) - 15
    is_beside = widest + 10 <= room and (
        room > LINE / 2 or sum(width("".join(t)) for t in terms) < room
    )
    first, *rest = _filled(terms, (room if is_beside else LINE - 15) - 10, width)
    start = [f"{name} &= {first}"] if is_beside else [f"&{name}", rf"&\quad = {first}"]
    return start + [r"&\quad {}" + line for line in rest]


def plain_lines(name: str, terms: list[Term]) -> list[str]:
    """The lines of name = terms in plain text."""
    first, *rest = _filled(terms, max(_COLUMNS - len(name) - 3, 40), len)
    indent = " " * min(len(name) + 3, 24)
    return [f"{name} = {first}".rstrip(), *(indent + line.strip() for line in rest)]


def staggered(columns: Sequence[Sequence[object]], notation: Notation) -> list[str] | None:
    """A difference table as arrays (or blocks of text) that each fit; None if a column cannot."""
    cells = [[notation.line(entry) for entry in column] for column in columns]
    measure: Callable[[str], float] = width if notation.is_latex else len
    gap, room = (_GAP, LINE) if notation.is_latex else (3, _COLUMNS)
    widths = [max(map(measure, column)) + gap for column in cells]
    if max(widths) > room:
        return None
    parts: list[list[int]] = [[]]
    for k, size in enumerate(widths):
        if sum(widths[i] for i in parts[-1]) + size > room:
            parts.append([])
        parts[-1].append(k)
    blocks = []
    for part in parts:
        # Entry j of column k stands between the two entries that it comes from.
        rows = [
            [
                cells[k][(r - k) // 2]
                if k <= r < k + 2 * len(cells[k]) and (r - k) % 2 == 0
                else ""
                for k in part
            ]
            for r in range(part[0], 2 * len(cells[0]) - 1 - part[0])
        ]
        if notation.is_latex:
            shape = "c" + "|" * (part[0] == 0 and len(part) > 1) + "c" * (len(part) - 1)
            blocks.append(array(shape, rows))
        else:
            lines = (
                "".join(c.rjust(int(widths[k])) for c, k in zip(row, part, strict=True))
                for row in rows
            )
            blocks.append("\n".join(line.rstrip() for line in lines))
    return blocks


def array(shape: str, rows: Sequence[Sequence[str]], has_header: bool = False) -> str:
    """A LaTeX array."""
    lines = [" & ".join(row) for row in rows]
    if has_header and len(lines) > 1:
        lines[1] = r"\hline " + lines[1]
    return f"\\begin{{array}}{{{shape}}}\n" + " \\\\\n".join(lines) + "\n\\end{array}"


def _filled(terms: list[Term], room: float, measure: Callable[[str], float]) -> list[str]:
    lines, used = [""], 0.0
    for term in terms:
        whole = "".join(term)
        for piece in [whole] if measure(whole) <= room else term:
            size = measure(piece)
            if used and used + size > room:
                lines.append("")
                used = 0.0
            lines[-1] += piece
            used += size
    return lines
