"""The ordered components of a system, and look-ups by any spelling of a label."""

from collections.abc import Container, Hashable, Iterable, Iterator
from numbers import Real
from typing import Any, NamedTuple

from sympy import Expr, S, Symbol

from sigsym._stored import stored
from sigsym.core import containers
from sigsym.core.cached import cached
from sigsym.core.errors import InvalidInputError, Message, Option, Phrase, brief, listing
from sigsym.core.labels import is_numeral, key_of, label_of, natural_key, set_text, symbol_of
from sigsym.core.limits import check
from sigsym.core.numbers import whole

# While an input is read, the limit on components is checked once in so many new labels.
_LABELS_BETWEEN_CHECKS = 1000
# A message names at most so many of the components in a set.
_MOST_LABELS_SHOWN = 200


class Variable(NamedTuple):
    """A label with the symbol that a formula wrote for it, such as 1 with `x[1]`."""

    label: Hashable
    symbol: Expr


class Mentions:
    """The labels that an input mentions, numbered in the order of their first appearance.

    `places` and `aliases` give a label's number by its key, and `symbols` holds, by number, the
    symbols that the input wrote.
    """

    def __init__(self) -> None:
        self.labels: list[Hashable] = []
        self.symbols: dict[int, Symbol] = {}
        self.aliases: dict[Hashable, int] = {}
        self.places: dict[Hashable, int] = {}

    def add(self, value: Any, alias: Hashable = None) -> int:
        """Note a label, a symbol or a `Variable`, and return its number.

        `alias` is a second label of the same component, such as a link with its ends exchanged.
        """
        if isinstance(value, Variable):
            label, symbol = value
        else:
            label = label_of(value)
            symbol = value if isinstance(value, Symbol) else None
        key = key_of(label)
        place = self.places.get(key, self.aliases.get(key))
        if place is None:
            place = self._add_new(label, key)
        elif symbol is None and place not in self.symbols:
            _check_same_quoting(self.labels[place], label)
        if symbol is not None:
            self.symbols.setdefault(place, symbol)
        if alias is not None:
            self.aliases[key_of(alias)] = place
        return place

    def add_distinct(self, values: Iterable[Any], what: str) -> list[int]:
        """Note labels that must each be a component of its own."""
        places = []
        for value in values:
            count = len(self.labels)
            places.append(self.add(value))
            if len(self.labels) == count:
                label = value.label if isinstance(value, Variable) else value
                raise InvalidInputError(
                    f"{brief(label)} and {brief(self.labels[places[-1]])} in {what} name the same "
                    "component; give each component one name of its own"
                )
        return places

    def _add_new(self, label: Hashable, key: Hashable) -> int:
        place = len(self.labels)
        self.places[key] = place
        self.labels.append(label)
        if place % _LABELS_BETWEEN_CHECKS == 0:
            check("components", place + 1, "the input has at least {} components")
        return place


def _check_same_quoting(first: Hashable, second: Hashable) -> None:
    """Refuse two spellings such as 1 and "1", which may be meant as one component or as two."""
    if is_numeral(first) != is_numeral(second):
        raise InvalidInputError(
            f"the labels {brief(first)} and {brief(second)} both appear; write "
            "them alike if they are one component, or rename one if they are two"
        )


@stored
class Components:
    """The labels of the components, in their order.

    A component's place is its index in that order, and a set of components is a bit mask of
    places. `brought` holds, by place, the symbols that the user wrote. `aliases` gives the places
    of further keys, such as that of a link with its ends exchanged. `is_counted` says that the
    numbers among the labels come from a count, as in `parallel(2)`, and were not the user's choice.
    """

    def __init__(
        self,
        labels: Iterable[Hashable],
        symbols: dict[int, Symbol] | None = None,
        aliases: dict[Hashable, int] | None = None,
        is_counted: bool = False,
    ) -> None:
        self.labels = tuple(labels)
        self.brought = symbols or {}
        self.aliases = aliases or {}
        self.is_counted = is_counted
        check("components", len(self.labels), "there are {} components")
        self._places = self.aliases | {key_of(label): i for i, label in enumerate(self.labels)}

    @classmethod
    def declared(cls, value: Any, what: str = "components") -> "Components":
        """Read `components=`: labels in their order, or n for 1..n."""
        if isinstance(value, Real):
            n = whole(value, what)
            check("components", n, "there are {} components")
            return cls(range(1, n + 1))
        values = containers.items(value, what)
        if not values:
            raise InvalidInputError(f"{what} is empty; give at least one component")
        mentions = Mentions()
        mentions.add_distinct(values, what)
        if isinstance(value, set | frozenset):
            in_natural_order, _ = cls.mentioned(mentions)
            return in_natural_order
        return cls(mentions.labels, mentions.symbols)

    @classmethod
    def mentioned(cls, mentions: Mentions, declared: Any = None) -> tuple["Components", list[int]]:
        """The components of an input, and the place among them of each label mentioned.

        They are in natural order, unless `declared` holds the user's `components=`.
        """
        if declared is None:
            base = cls(sorted(mentions.labels, key=natural_key))
        else:
            base = cls.declared(declared)
        places = [base.index(label) for label in mentions.labels]
        symbols = {places[i]: symbol for i, symbol in mentions.symbols.items()} | base.brought
        aliases = {alias: places[i] for alias, i in mentions.aliases.items()}
        return cls(base.labels, symbols, aliases), places

    @classmethod
    def with_values(cls, values: Any, what: str) -> tuple["Components", list[Any]]:
        """The components and their values, from a mapping by component or a list for 1..n."""
        pairs = containers.pairs(values)
        if pairs is None:
            pairs = list(enumerate(containers.ordered(values, what), 1))
        if not pairs:
            raise InvalidInputError(f"there are no {what}; give one for each component")
        mentions = Mentions()
        mentions.add_distinct((label for label, _ in pairs), what)
        components, _ = cls.mentioned(mentions)
        return components, components.each(dict(pairs), what)

    def __reduce__(self) -> tuple[Any, ...]:
        return Components, (self.labels, self.brought, self.aliases, self.is_counted)

    def __len__(self) -> int:
        return len(self.labels)

    @cached
    def symbols(self) -> tuple[Symbol, ...]:
        """The symbol of each component: the one that the user wrote, or one made of its label."""
        symbols = tuple(
            self.brought[i] if i in self.brought else symbol_of(label)
            for i, label in enumerate(self.labels)
        )
        if len(set(symbols)) < len(symbols):
            twice = next(symbol for symbol in symbols if symbols.count(symbol) > 1)
            raise InvalidInputError(f"two components would both print as {twice}; rename one")
        return symbols

    def without(self, places: Container[int]) -> "Components":
        """The components other than those at these places, with their symbols and aliases."""
        remaining = [place for place in range(len(self)) if place not in places]
        kept = {old: new for new, old in enumerate(remaining)}
        return Components(
            (self.labels[i] for i in kept),
            {kept[i]: symbol for i, symbol in self.brought.items() if i in kept},
            {alias: kept[i] for alias, i in self.aliases.items() if i in kept},
        )

    def variable(self, place: int) -> Hashable:
        """What `Mentions.add` takes for a component, so that it keeps its symbol."""
        label = self.labels[place]
        return Variable(label, self.brought[place]) if place in self.brought else label

    def find(self, value: Any) -> int | None:
        """The place of the component that a value names in any spelling, or None."""
        return self._places.get(key_of(label_of(value)))

    def index(self, value: Any) -> int:
        """The place of the component that a value names. An unknown one is refused."""
        place = self.find(value)
        if place is None:
            cause = f"component {brief(value)} is not among the components ({listing(self.labels)})"
            cure = Phrase("correct it, or list it in {}", Option("components"))
            raise InvalidInputError(Message(cause, cure))
        return place

    def mask(self, values: Any, what: str = "a set of components") -> int:
        """Read a user's set of components as a bit mask."""
        if containers.pairs(values) is not None:
            raise InvalidInputError(f"{what} must be a set of labels, not {brief(values)}")
        labels = containers.items(values, what)
        distinct = set(map(label_of, labels))
        has_repeats = len(distinct) < len(labels)
        if has_repeats and len(labels) == len(self) and distinct <= {0, 1}:
            raise InvalidInputError(
                f"{brief(labels)} looks like a vector of states; list the components instead"
            )
        return sum(1 << place for place in set(map(self.index, labels)))

    def subset(self, mask: int) -> frozenset[Hashable]:
        """The labels of the components in a mask."""
        return frozenset(self.labels[i] for i in members(mask))

    def by_set(self, values: dict[int, Any]) -> dict[frozenset[Hashable], Expr]:
        """Turn values by mask into SymPy values by set of labels, with the smallest sets first."""
        return {self.subset(mask): S(values[mask]) for mask in by_size(values)}

    def text(self, mask: int) -> str:
        """The components in a mask, for a message."""
        return set_text(self.subset(mask), _MOST_LABELS_SHOWN)

    def each(self, values: Any, what: str) -> list[Any]:
        """Read a value for each component, in order, from a mapping or from a list for 1..n."""
        pairs = containers.pairs(values)
        if pairs is None:
            pairs = self._numbered(containers.ordered(values, what), what)
        given = self.some(pairs, what)
        missing = [label for i, label in enumerate(self.labels) if i not in given]
        if missing:
            raise InvalidInputError(f"{what}: component {listing(missing)} has no value; add it")
        return [given[i] for i in range(len(self))]

    def some(self, pairs: Iterable[tuple[Any, Any]], what: str) -> dict[int, Any]:
        """Read pairs of a label and a value, for some of the components, as values by place."""
        given: dict[int, Any] = {}
        for label, value in pairs:
            place = self.index(label)
            if place in given:
                raise InvalidInputError(f"{what}: component {brief(label)} is there twice")
            given[place] = value
        return given

    def match(self, other: "Components") -> list[int] | None:
        """The place here of each of the other's components, or None if the components differ."""
        places = [self.find(label) for label in other.labels]
        found = [place for place in places if place is not None]
        return found if len(set(found)) == len(self) == len(other) else None

    def _numbered(self, values: list[Any], what: str) -> list[tuple[int, Any]]:
        """Pair a list of values with the labels 1..n, which must be those of the components."""
        if len(values) != len(self):
            raise InvalidInputError(
                f"{what}: there are {len(values)} values for {len(self)} components; "
                "give one for each"
            )
        if any(self.find(i + 1) is None for i in range(len(self))):
            raise InvalidInputError(
                f"{what}: a list is for components 1..n; give a mapping by component instead"
            )
        return list(enumerate(values, 1))


def members(mask: int) -> Iterator[int]:
    """The places of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def by_size(masks: Iterable[int]) -> list[int]:
    """The sets in order of size, and those of one size in lexicographic order."""
    return sorted(masks, key=lambda mask: (mask.bit_count(), tuple(members(mask))))
