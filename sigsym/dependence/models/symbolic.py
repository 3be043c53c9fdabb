"""A general q, with a symbol q(A) for each set.

The symbols of one level, which is the sets of one size, satisfy Σ_{|A| = k} q(A) = 1.
"""

import json
from collections import Counter
from collections.abc import Hashable
from itertools import combinations
from math import comb
from typing import TypeAlias

import sympy
from sympy import Add, Expr
from sympy.printing.printer import Printer

from sigsym._stored import stored
from sigsym.core.algebra import total
from sigsym.core.cached import cached
from sigsym.core.components import Components, members
from sigsym.core.labels import key_of, label_latex, label_text, natural_key
from sigsym.core.limits import check
from sigsym.core.sympy_internals import uncached_symbol
from sigsym.dependence.models.model import QualityModel, level_sums
from sigsym.dependence.models.shortening import linear_parts, shortest_linear
from sigsym.diagram.folding.states import works_by_mask
from sigsym.diagram.model import Diagram, Module

# The labels of a set of components, in their natural order.
SortedLabels: TypeAlias = tuple[Hashable, ...]

# A label with one of these characters is quoted in a symbol's name, so that no two sets look alike.
_PUNCTUATION = frozenset(',(){}"')


@stored
class QualitySymbol(sympy.Symbol):
    """The symbol q(A), where `labels` are the members of A.

    With a `culprit` j it is q_j(A), the probability that j fails with exactly A left. `universe`
    holds all the components, since q({1}) among three components is not q({1}) among four.
    """

    __slots__ = ("culprit", "labels", "universe")
    labels: SortedLabels
    universe: SortedLabels
    culprit: Hashable

    def __new__(
        cls, labels: SortedLabels, universe: SortedLabels, culprit: Hashable = None
    ) -> "QualitySymbol":
        letter = "q" if culprit is None else f"q_{_label_in_name(culprit)}"
        listed = ",".join(map(_label_in_name, labels))
        symbol = uncached_symbol(cls, letter + "({" + listed + "})", nonnegative=True)
        symbol.labels = labels
        symbol.universe = universe
        symbol.culprit = culprit
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[object, ...], dict[str, object]]:
        return (self.labels, self.universe, self.culprit), {}

    def _hashable_content(self) -> tuple[str, str]:
        # SymPy sorts by this, and labels of different types can be compared only as text.
        return self.name, repr(self.universe)

    def _latex(self, printer: Printer) -> str:
        letter = "q" if self.culprit is None else f"q_{{{label_latex(self.culprit)}}}"
        listed = ",".join(map(label_latex, self.labels))
        return letter + r"(\{" + listed + r"\})"

    def _pretty(self, printer: Printer) -> object:
        return printer.emptyPrinter(self.name)


class Symbolic(QualityModel):
    """The model whose values are the symbols themselves."""

    def __init__(self, components: Components) -> None:
        super().__init__(len(components))
        self.components = components

    @cached
    def universe(self) -> SortedLabels:
        """The labels of all the components."""
        return self._sorted_labels(2**self.n - 1)

    def value(self, mask: int, culprit: int | None = None) -> Expr:
        """The symbol q(A), or q_j(A) for the culprit j."""
        culprit_label = None if culprit is None else self._labels[culprit]
        return QualitySymbol(self._sorted_labels(mask), self.universe, culprit_label)

    def shares(self, diagram: Diagram) -> list[Expr]:
        self._check_size()
        return level_sums(self, diagram, range(2**self.n))

    def importance(self, diagram: Diagram) -> list[Expr]:
        """For each component j, Σ q_j(A) over the sets A for which j is critical."""
        return [
            total(self.value(left, j) for left in sets)
            for j, sets in enumerate(self._critical_sets(diagram))
        ]

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        critical_sets = self._critical_sets(diagram)
        terms_by_rank: list[list[Expr]] = [[] for _ in range(subset.bit_count())]
        for j in members(subset):
            for left in critical_sets[j]:
                failed_inside = (subset & ~left).bit_count()  # j is the last of these
                terms_by_rank[failed_inside - 1].append(self.value(left, j))
        return [total(terms) for terms in terms_by_rank]

    @cached
    def _labels(self) -> list[Hashable]:
        return [key_of(label) for label in self.components.labels]

    @cached
    def _natural_ranks(self) -> dict[int, int]:
        """The rank of each component's label, so that no symbol depends on the order they have."""
        order = sorted(range(self.n), key=lambda i: natural_key(self._labels[i]))
        return {i: rank for rank, i in enumerate(order)}

    def _sorted_labels(self, mask: int) -> SortedLabels:
        order = sorted(members(mask), key=self._natural_ranks.__getitem__)
        return tuple(self._labels[i] for i in order)

    def _critical_sets(self, diagram: Diagram) -> list[list[int]]:
        """For each component j, the sets A with φ(A) = 0 and φ(A ∪ {j}) = 1."""
        self._check_size()
        works = works_by_mask(diagram)
        failing_sets = [mask for mask in range(2**self.n) if not works[mask]]
        return [[mask for mask in failing_sets if works[mask | (1 << j)]] for j in range(self.n)]

    def _check_size(self) -> None:
        check("terms", 2**self.n, f"a symbolic q on {self.n} components has {{}} symbols")


def value_of(symbol: QualitySymbol, model: QualityModel, components: Components) -> Expr:
    """The value that a symbol has under a model on these components."""
    mask = components.mask(symbol.labels)
    if symbol.culprit is None:
        return model(mask)
    # q_j(A) is the importance of j in the system that needs all of A and one of the others, since
    # j stops that system exactly when it fails with A left.
    n = len(components)
    one_of_the_others = Module([i for i in range(n) if not mask >> i & 1], quota=1)
    needed = [*members(mask), n]  # wire n is the module above
    system = Diagram(n, [one_of_the_others, Module(needed, quota=len(needed))])
    return model.importance(system)[components.index(symbol.culprit)]


def shortest(expression: Expr) -> Expr:
    """Apply Σ_{|A| = k} q(A) = 1 wherever that leaves fewer terms."""
    if not expression.has(QualitySymbol):
        return expression
    if expression.is_Atom:
        return _shortest_by_levels(expression)
    if not (expression.is_Add or expression.is_Mul):
        return expression.func(*map(shortest, expression.args))
    terms = []
    for factor, linear in linear_parts(expression, _is_value_of_q, shortest).items():
        terms += [term * factor for term in Add.make_args(_shortest_by_levels(linear))]
    return Add(*terms)


def _shortest_by_levels(linear: Expr) -> Expr:
    """Shorten a number plus multiples of symbols q(A).

    A level can help only if the sum has about half of its symbols, so the others are never listed.
    """
    symbols = filter(_is_value_of_q, linear.as_coefficients_dict())
    present = Counter((symbol.universe, len(symbol.labels)) for symbol in symbols)
    levels = [
        [QualitySymbol(labels, universe) for labels in combinations(universe, size)]
        for (universe, size), count in present.items()
        if comb(len(universe), size) <= 2 * count + 1
    ]
    return shortest_linear(linear, levels)


def _is_value_of_q(factor: Expr) -> bool:
    """Whether this is a symbol q(A), and not q_j(A) or anything else."""
    return isinstance(factor, QualitySymbol) and factor.culprit is None


def _label_in_name(label: Hashable) -> str:
    if isinstance(label, tuple):
        return "(" + ",".join(map(_label_in_name, label)) + ")"
    text = label_text(label)
    if _PUNCTUATION.isdisjoint(text):
        return text
    return json.dumps(text, ensure_ascii=False)
