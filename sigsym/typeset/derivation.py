"""The public classes of a derivation and of its steps."""

from collections.abc import Hashable, Mapping
from typing import Any

import sympy

from sigsym._stored import stored
from sigsym.core.frozen import Frozen
from sigsym.typeset import document, environments
from sigsym.typeset.shortening import FOR_PRINT, FOR_SCREEN
from sigsym.typeset.steps import Log, Note
from sigsym.typeset.style import style_of

# The symbol of each component, with its label.
_Labels = tuple[tuple[sympy.Symbol, Hashable], ...]


@stored
class Step(Frozen):
    """One step of a :class:`Derivation`: what is done, by which formula, and what comes of it.

    Steps are found in :attr:`Derivation.steps`. Each prints as text, and typesets itself in a
    notebook.

    Examples
    --------
    >>> from sigsym import bridge
    >>> step = bridge().domination().derive("signature").steps[1]
    >>> step.caption, step.reference
    ('Differentiate', 'Proposition 4')
    >>> step.value
    10*x**4 - 20*x**3 + 6*x**2 + 4*x
    """

    _stored = ("_note", "_labels")
    _note: Note
    _labels: _Labels

    @property
    def value(self) -> sympy.Basic:
        """What the step gives, as a SymPy object.

        A vector is a ``Tuple``. A difference table is a ``Tuple`` of its columns, and a table with
        headings is a ``Tuple`` of its rows. A step that is only words has the empty ``Tuple``. A
        step whose value was too large to keep has the symbol ``omitted``.

        Examples
        --------
        >>> from sigsym import Signature
        >>> Signature([0, 1]).derive("domination", "table").steps[1].value
        ((2, 0), (-1,))
        """
        return self._note.value

    @property
    def caption(self) -> str:
        """What the step does, in words.

        Examples
        --------
        >>> from sigsym import bridge
        >>> bridge().derive("signature").steps[0].caption
        'Write the coproduct of the minimal path sets'
        """
        note = self._note
        if note.omitted:
            return f"{note.caption} (too large to show: {note.omitted})"
        return note.caption

    @property
    def reference(self) -> str:
        """The source of the step's formula, or empty text if it has none.

        A reference without an author, such as "Eq. (24)", is a place in Marichal (2015).

        Examples
        --------
        >>> from sigsym import bridge
        >>> bridge().derive("signature").steps[-1].reference
        'Eq. (24), Algorithm 6'
        """
        return self._note.reference

    def __repr__(self) -> str:
        return document.as_text("", [self._note], dict(self._labels), FOR_SCREEN)

    def _formula(self) -> str:
        return document.as_formula([self._note], dict(self._labels))


@stored
class Derivation(Frozen):
    """A result with its working, as ``derive`` makes it. It prints as text and typesets itself.

    The code that computes the result records the steps, so they cannot disagree with it.

    Examples
    --------
    >>> from sigsym import bridge
    >>> "(R^4 h')(x+1) = 4 x + 18 x^2 + 4 x^3" in str(bridge().derive("signature"))
    True
    """

    _stored = ("_title", "_notes", "_labels", "_result")
    _title: str
    _notes: tuple[Note, ...]
    _labels: _Labels
    _result: Any

    @property
    def result(self) -> Any:
        """The result that was derived.

        For ``derive("signature")`` it is what ``signature()`` returns, and likewise for the other
        targets. It is whole, even where the steps are shortened.

        Examples
        --------
        >>> from sigsym import bridge
        >>> bridge().derive("signature").result
        (0, 1/5, 3/5, 1/5, 0)
        """
        return self._result

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps of the working in order, each as a :class:`Step`.

        Examples
        --------
        >>> from sigsym import bridge
        >>> bridge().derive("reliability_polynomial").steps[-1].value
        2*x**5 - 5*x**4 + 2*x**3 + 2*x**2
        """
        return tuple(Step._of(note, self._labels) for note in self._notes)

    def to_latex(
        self,
        standalone: bool = False,
        *,
        width: float | None = None,
        references: bool = True,
        names: Mapping[str, str] | None = None,
        label: str | Mapping[int, str] | None = None,
    ) -> str:
        r"""The working as LaTeX to paste, which needs only amsmath and amssymb.

        Parameters
        ----------
        standalone
            Whether to give a whole document for pdflatex.
        width
            The line width in points, for type of 10 pt: about 245 in a two-column journal. By
            default the lines fit one column of the standard classes.
        references
            Whether to cite the source of each step, such as the paper's equation numbers.
        names
            Your LaTeX for the working's letters, such as ``{"h": "R", "phi": r"\varphi"}``.
            Your own labels and symbols stay as they are. If a new name is a letter that the
            working uses already, that letter changes too: here the reflection :math:`R` becomes
            :math:`\mathcal{R}`.
        label
            The key by which ``\eqref`` finds the last equation, which is then numbered; or a
            mapping from the printed numbers of steps to keys.

        Examples
        --------
        >>> from sigsym import series
        >>> working = series(2).derive("reliability_polynomial")
        >>> latex = working.to_latex(width=245, names={"h": "R", "x": "p"}, label="eq:series")
        >>> print(latex.splitlines()[-3])
        R(p) &= p^{2} \label{eq:series}
        """
        labels = dict(self._labels)
        style = style_of(self._notes, labels, width, references, names, label)
        body = document.as_latex(self._title, self._notes, labels, style)
        if not standalone:
            return body
        return environments.standalone(body, None if width is None else style.room)

    def to_markdown(self) -> str:
        """The working as Markdown, with the mathematics between dollar signs.

        Examples
        --------
        >>> from sigsym import bridge
        >>> bridge().derive("signature").to_markdown().startswith("**The signature")
        True
        """
        return document.as_markdown(self._title, self._notes, dict(self._labels), FOR_PRINT)

    def __hash__(self) -> int:
        return hash((self._title, self._notes))

    def __str__(self) -> str:
        return document.as_text(self._title, self._notes, dict(self._labels), FOR_PRINT)

    def __repr__(self) -> str:
        return document.as_text(self._title, self._notes, dict(self._labels), FOR_SCREEN)

    def _formula(self) -> str:
        return document.as_formula(self._notes, dict(self._labels))

    def _repr_markdown_(self) -> str:
        return document.as_markdown(self._title, self._notes, dict(self._labels), FOR_SCREEN)


def derivation_of(title: str, log: Log, result: Any, labels: _Labels = ()) -> Derivation:
    """The derivation of a `result` whose steps are in the `log`.

    `labels` pairs the symbol of each component with its label.
    """
    return Derivation._of(title, tuple(log.notes), labels, result)
