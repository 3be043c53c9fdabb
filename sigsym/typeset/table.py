"""A table that sets several designs side by side."""

import re
from collections.abc import Callable, Iterable, Sequence
from operator import methodcaller
from typing import Any, TypeAlias

import sympy
from sympy.core.symbol import Str

from sigsym._stored import stored
from sigsym.core import containers
from sigsym.core.errors import InvalidInputError, brief, choice
from sigsym.core.escape import for_pdflatex, latex_label
from sigsym.core.frozen import Frozen
from sigsym.core.labels import label_text
from sigsym.core.types import Design, Several
from sigsym.typeset import document
from sigsym.typeset.formula import vector_latex
from sigsym.typeset.grid import Formula, Grid
from sigsym.typeset.notation import FOR_PRINT, FOR_SCREEN, Notation
from sigsym.typeset.tabular import STRETCH, Cell, least_width, tabulars
from sigsym.typeset.values import as_value
from sigsym.typeset.vocabulary import VECTORS
from sigsym.typeset.width import COLUMN, LINE

# Text, or mathematics.
Name: TypeAlias = str | sympy.Basic
Column: TypeAlias = str | tuple[Name, Callable[[Any], object]]
_METHODS = (*VECTORS, "reliability_polynomial")
_MOST_ROWS_SHOWN = 30


@stored
class Table(Frozen):
    """Designs side by side, as :func:`table` makes them. It prints as text and typesets itself.

    References
    ----------
    Marichal (2015), Section 1, for the vectors.

    Examples
    --------
    >>> from sigsym import parallel, series, table
    >>> table({"series": series(2), "parallel": parallel(2)})
    System    n  s
    series    2  (1, 0)
    parallel  2  (0, 1)
    """

    _stored = ("_columns", "_rows")
    # The name of a method, or a user's heading alone in a tuple.
    _columns: tuple[str | tuple[Name], ...]
    _rows: tuple[tuple[Any, ...], ...]

    def to_latex(
        self,
        standalone: bool = False,
        *,
        booktabs: bool = False,
        caption: Name | Sequence[Name] | None = None,
        label: str | None = None,
    ) -> str:
        r"""The table as LaTeX, which needs amsmath and amssymb.

        Long cells wrap, so that the table fits a column of 245 pt wherever its cells allow. A
        table too long for a page, or too wide for it, goes on in further tabulars.

        Parameters
        ----------
        standalone
            Whether to give a whole document for pdflatex.
        booktabs
            Whether to draw the rules of the package booktabs.
        caption
            Text, which is escaped; a SymPy object, which is set as mathematics; or a list of both.
            With a caption or a label the table floats: as ``table*`` if it needs both columns.
        label
            The key by which ``\ref`` finds the table.

        References
        ----------
        Marichal (2015), Section 1, for the vectors.

        Examples
        --------
        >>> from sigsym import series, table
        >>> latex = table([series(2)]).to_latex(booktabs=True, caption="100%", label="tab:s")
        >>> print(latex.splitlines()[2])
        \caption{100\%}\label{tab:s}
        """
        grid = self._grid(None)
        room = COLUMN if least_width(grid.cells(COLUMN)) <= COLUMN else LINE
        first, *rest = tabulars(grid.cells(room), room, booktabs)
        if caption is None and label is None:
            parts = [f"\\begin{{center}}{STRETCH}\n{t}\n\\end{{center}}" for t in (first, *rest)]
        else:
            head = rf"\caption{{{_caption(caption)}}}" + (
                "" if label is None else latex_label(label)
            )
            bodies = [f"{head}\n\\smallskip\n{first}", *rest]
            kind = "table" if room == COLUMN else "table*"
            parts = [
                f"\\begin{{{kind}}}[tbp]\n\\centering{STRETCH}\n{body}\n\\end{{{kind}}}"
                for body in bodies
            ]
        body = "\n".join(parts)
        return document.standalone(body, booktabs=bool(booktabs)) if standalone else body

    def to_markdown(self) -> str:
        """The table as Markdown, with the mathematics between dollar signs.

        References
        ----------
        Marichal (2015), Section 1, for the vectors.

        Examples
        --------
        >>> from sigsym import series, table
        >>> table({"one": series(1)}).to_markdown().splitlines()[-1]
        '| one | $1$ | $(1)$ |'
        """
        return self._grid(None).as_markdown()

    def _grid(self, most: int | None) -> Grid:
        rows = [("System", Formula("n"), *map(_heading, self._columns)), *self._rows[:most]]
        if most and len(self._rows) > most:
            rows.append((f"({len(self._rows) - most} more)", *[""] * (len(rows[0]) - 1)))
        return Grid(rows, (sympy.Symbol("x"),))

    def __str__(self) -> str:
        return self._grid(None).as_text(None)

    def __repr__(self) -> str:
        return self._grid(_MOST_ROWS_SHOWN).as_text(FOR_SCREEN)

    def _formula(self) -> str:
        return self._grid(_MOST_ROWS_SHOWN).as_array(FOR_SCREEN)


def table(designs: Several[Design], columns: Column | Iterable[Column] = ("signature",)) -> Table:
    """A table with one row for each design: its name, its number of components, and the columns.

    A name or a heading that is text is escaped. One that is a SymPy object is set as mathematics.

    Parameters
    ----------
    designs
        A system or a vector, a list of them, or a mapping by name.
    columns
        Each is ``"signature"``, ``"tail_signature"``, ``"domination"``, ``"path_counts"`` or
        ``"reliability_polynomial"``, or a pair of a heading and a function of the design. The
        function may give a SymPy value, a number, a bool, text, or a vector or a set of those.

    References
    ----------
    Marichal (2015), Section 1, for the vectors.

    Examples
    --------
    >>> from sigsym import k_out_of_n, table
    >>> half = ("h(1/2)", lambda design: design.reliability_polynomial("1/2"))
    >>> table([k_out_of_n(2, 3)], ["domination", "reliability_polynomial", half])
    System  n  d           h(x)           h(1/2)
    1       3  (0, 3, -2)  3 x^2 - 2 x^3  1/2
    """
    is_one = isinstance(columns, str) or _is_pair(columns)
    given = [columns] if is_one else containers.ordered(columns, "the columns")
    read = [_column(column) for column in given]
    rows = []
    for name, design in named(designs, Design, "system or vector").items():
        cells = (_cell(function(design), f"a cell of {brief(name)}") for _, function in read)
        rows.append((name, sympy.S(design.n), *cells))
    return Table._of(tuple(heading for heading, _ in read), tuple(rows))


def named(things: Any, kind: type | tuple[type, ...], what: str) -> dict[Name, Any]:
    """One thing, a list or a mapping by name, as a mapping by text or by SymPy object."""
    if isinstance(things, kind) or not containers.is_collection(things):
        things = [things]
    pairs = containers.pairs(things) or list(enumerate(containers.items(things, what, "sets"), 1))
    for _, thing in pairs or [(1, things)]:
        if not isinstance(thing, kind):
            raise InvalidInputError(f"expected a {what}, or several, not {brief(thing)}")
    result = {_name(name): thing for name, thing in pairs}
    if len(result) < len(pairs):
        raise InvalidInputError("two of the names print alike; rename one")
    return result


def _name(name: Any) -> Name:
    is_math = isinstance(name, sympy.Basic | sympy.MatrixBase)
    return as_value(name) if is_math else label_text(name)


def _is_pair(column: Any) -> bool:
    return isinstance(column, tuple | list) and len(column) == 2 and callable(column[1])


def _column(column: Any) -> tuple[str | tuple[Name], Callable[[Any], object]]:
    if _is_pair(column):
        return (_name(column[0]),), column[1]
    if not isinstance(column, str):
        raise InvalidInputError(
            f"a column is {brief(column)}; give the name of a method, such as 'signature', or a "
            "pair of a heading and a function of the design"
        )
    return column, methodcaller(choice(column, _METHODS, "column"))


def _heading(column: str | tuple[Name]) -> Name:
    if isinstance(column, tuple):
        return column[0]
    return Formula(vector_latex(column) if column in VECTORS else "h(x)")


def _cell(result: object, what: str) -> Any:
    value = as_value(result, what)
    if isinstance(value, Str):
        return value.name
    return tuple(value) if isinstance(value, sympy.Tuple) else value


def _caption(caption: Any) -> str:
    parts = caption if isinstance(caption, list | tuple) else [] if caption is None else [caption]
    if not all(isinstance(part, str | sympy.Basic) for part in parts):
        raise InvalidInputError(
            f"the caption is {brief(caption)}; give text, a SymPy object, or a list of both"
        )
    notation = Notation(True, FOR_PRINT, room=COLUMN)
    latex = "".join(
        document.prose(part)
        if isinstance(part, str)
        else Cell.of_math(notation.pieces(part)).latex()
        for part in parts
    )
    # A caption is written to the list of tables, which an environment would not survive.
    return for_pdflatex(re.sub(r"\\(begin|end)\{|\\\\", r"\\protect\g<0>", latex))
