"""The symbols q(A), and simplification by Σ q(A) = 1 on each level."""

import json
from collections import Counter
from collections.abc import Hashable
from itertools import combinations
from math import comb
from typing import Any

import sympy
from sympy import Add, Expr, S

from sigsym._stored import stored
from sigsym.core.algebra import total
from sigsym.core.cached import cached
from sigsym.core.components import Components, members
from sigsym.core.labels import key_of, label_latex, label_text, natural_key
from sigsym.core.limits import check
from sigsym.dependence.models.model import QualityModel, level_sums
from sigsym.diagram.folding.states import works_in_masks
from sigsym.diagram.model import Diagram, Module


@stored
class QualitySymbol(sympy.Symbol):
    """q(A); or, with a `culprit` j, q_j(A): the probability that j fails with just A left.

    `universe` holds all the components, since q({1}) of three is not q({1}) of four.
    """

    __slots__ = ("culprit", "labels", "universe")
    labels: tuple[Hashable, ...]
    universe: tuple[Hashable, ...]
    culprit: Hashable

    def __new__(
        cls, labels: tuple[Hashable, ...], universe: tuple[Hashable, ...], culprit: Hashable = None
    ) -> "QualitySymbol":
        letter = "q" if culprit is None else f"q_{_quoted(culprit)}"
        name = f"{letter}({{{','.join(map(_quoted, labels))}}})"
        symbol = sympy.Symbol.__xnew__(cls, name, nonnegative=True)
        symbol.labels, symbol.universe, symbol.culprit = labels, universe, culprit
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.labels, self.universe, self.culprit), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.name, repr(self.universe)

    def _latex(self, printer: Any) -> str:
        letter = "q" if self.culprit is None else f"q_{{{label_latex(self.culprit)}}}"
        return letter + r"(\{" + ",".join(map(label_latex, self.labels)) + r"\})"

    def _pretty(self, printer: Any) -> Any:
        return printer.emptyPrinter(self.name)


class Symbolic(QualityModel):
    """A symbol for each set."""

    def __init__(self, components: Components) -> None:
        super().__init__(len(components))
        self.components = components

    @cached
    def _keys(self) -> list[Hashable]:
        return [key_of(label) for label in self.components.labels]

    @cached
    def _ranks(self) -> dict[int, int]:
        order = sorted(range(self.n), key=lambda i: natural_key(self._keys[i]))
        return {place: rank for rank, place in enumerate(order)}

    @cached
    def universe(self) -> tuple[Hashable, ...]:
        return tuple(self._keys[place] for place in self._ranks)

    def value(self, mask: int, culprit: int | None = None) -> Expr:
        labels = tuple(self._keys[i] for i in sorted(members(mask), key=self._ranks.__getitem__))
        return QualitySymbol(
            labels, self.universe, None if culprit is None else self._keys[culprit]
        )

    def shares(self, diagram: Diagram) -> list[Expr]:
        return level_sums(self, diagram, self._all_sets())

    def importance(self, diagram: Diagram) -> list[Expr]:
        return [total(self.value(a, j) for a in sets) for j, sets in enumerate(self._left(diagram))]

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        parts: list[list[Expr]] = [[] for _ in range(subset.bit_count())]
        left = self._left(diagram)
        for j in members(subset):
            for a in left[j]:
                parts[(subset & ~a).bit_count() - 1].append(self.value(a, j))
        return list(map(total, parts))

    def _left(self, diagram: Diagram) -> list[list[int]]:
        """For each component, the sets that its failure can leave when it is fatal."""
        works = works_in_masks(diagram, list(self._all_sets()))
        failed = [a for a, is_path in enumerate(works) if not is_path]
        return [[a for a in failed if works[a | 1 << j]] for j in range(self.n)]

    def _all_sets(self) -> range:
        check("terms", 2**self.n, f"a symbolic q on {self.n} components has {{}} symbols")
        return range(2**self.n)


def value_of(symbol: QualitySymbol, model: QualityModel, components: Components) -> Expr:
    """What a symbol stands for under a model."""
    mask = components.mask(symbol.labels)
    if symbol.culprit is None:
        return model(mask)
    # With A in series and the rest in parallel, j is fatal just when A is all that is left.
    n = len(components)
    rest = Module([i for i in range(n) if not mask >> i & 1], quota=1)
    whole = Module([*members(mask), n], quota=mask.bit_count() + 1)
    return model.importance(Diagram(n, [rest, whole]))[components.index(symbol.culprit)]


def shortest(expression: Expr) -> Expr:
    """Use Σ q(A) = 1 on each level, wherever that leaves fewer terms."""
    if expression.is_Atom or not expression.has(QualitySymbol):
        return _shortest_sum(expression) if isinstance(expression, QualitySymbol) else expression
    if not expression.is_Add and not expression.is_Mul:
        return expression.func(*map(shortest, expression.args))
    # Terms that differ only in their number and their q form one linear sum.
    sums: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(sympy.expand_mul(expression, deep=False)):
        number, rest = term.as_coeff_Mul()
        factors = [f if f.is_Atom else shortest(f) for f in sympy.Mul.make_args(rest)]
        symbol = next((f for f in factors if _is_plain(f)), S.One)
        others = sympy.Mul(*(f for f in factors if f is not symbol))
        sums.setdefault(others, []).append(number * symbol)
    return Add(
        *(
            t * others
            for others, terms in sums.items()
            for t in Add.make_args(_shortest_sum(Add(*terms)))
        )
    )


def _shortest_sum(linear: Expr) -> Expr:
    levels: dict[tuple[Any, int], dict[Expr, Expr]] = {}
    for symbol, c in linear.as_coefficients_dict().items():
        if _is_plain(symbol):
            levels.setdefault((symbol.universe, len(symbol.labels)), {})[symbol] = c
    # Levels interact through the constant, so a second pass can find what the first could not.
    for (universe, k), coefficients in [*levels.items()] * 2:
        if comb(len(universe), k) > 2 * len(coefficients) + 1:
            continue
        level = Add(*(QualitySymbol(a, universe) for a in combinations(universe, k))) - 1
        present = linear.as_coefficients_dict()
        common = Counter(present[symbol] for symbol in level.free_symbols).most_common(3)
        options = [linear, *(linear - c * level for c in sorted(c for c, _ in common))]
        linear = min(options, key=_length)
    return linear


def _length(linear: Expr) -> tuple[int, int]:
    terms = [term for term in Add.make_args(linear) if term != 0]
    return len(terms), sum(term.could_extract_minus_sign() for term in terms)


def _is_plain(factor: Expr) -> bool:
    return isinstance(factor, QualitySymbol) and factor.culprit is None


def _quoted(label: Hashable) -> str:
    if isinstance(label, tuple):
        return "(" + ",".join(map(_quoted, label)) + ")"
    text = label_text(label)
    return json.dumps(text, ensure_ascii=False) if set(text) & set(',(){}"') else text
