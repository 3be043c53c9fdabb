"""A graph as a file describes it: the names of its nodes, and the direction of its links."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from sigsym.core import containers
from sigsym.core.errors import InvalidInputError, Option, Phrase, brief, counted, listing
from sigsym.core.labels import is_numeral, key_of, label_of, label_text
from sigsym.core.limits import check
from sigsym.files.source import Source
from sigsym.files.spellings import warn_of_near_twins
from sigsym.structure.circuit import Structure
from sigsym.structure.graph import PlainGraph, from_graph, keyed

SAY_DIRECTION = Phrase(
    "say which with {} or {}", Option("directed", True), Option("directed", False)
)


class Link(NamedTuple):
    """`directed` is None where the link takes the direction of its graph."""

    tail: Hashable
    head: Hashable
    line: int | None
    directed: bool | None


class Drawing:
    """Nodes by id, perhaps with labels, and links between ids."""

    def __init__(self, source: Source, directed: bool) -> None:
        self.source, self.directed = source, directed
        self.labels: dict[Hashable, Hashable] = {}
        self.aliases: dict[Hashable, Hashable] = {}
        self.links: list[Link] = []
        self.terminals: list[Hashable] | None = None
        # Whether an undirected link is listed from both of its ends, as in a matrix.
        self.lists_twice = False
        # The refusal to raise unless the user gives the direction, and the cause to warn of.
        self.doubt: InvalidInputError | None = None
        self.caution = ""

    def add_node(self, id: Hashable, label: Any, line: int | None, alias: Any = None) -> None:
        if id in self.labels:
            raise self.source.error(line, f"the node id {brief(id)} is used twice; keep ids unique")
        names = [name.strip() if isinstance(name, str) else name for name in (label, alias)]
        names = [name for name in names if name not in (None, "")]
        self.labels[id] = _plain(names[0] if names else id)
        self.aliases |= {key_of(name): id for name in names[1:]}

    def number_nodes(self, count: str, line: int) -> None:
        """Add the nodes 1..n of a stated count."""
        n = whole(self.source, count, line)
        check("components", n, f"{self.source.place(line)}: the graph has {{}} nodes")
        self.labels = {i: i for i in range(1, n + 1)}

    def add_link(
        self, u: Hashable, v: Hashable, line: int | None, directed: bool | None = None
    ) -> None:
        self.links.append(Link(u, v, line, directed))

    def add_entries(self, entries: Iterable[tuple[Hashable, Hashable, int]]) -> None:
        """Link the places of a matrix that are not zero. It is directed unless it is symmetric."""
        lines = {(u, v): line for u, v, line in entries if u != v}
        self.links = [Link(u, v, line, None) for (u, v), line in lines.items()]
        self.lists_twice, self.directed = True, not self.is_mirrored()

    def is_mirrored(self) -> bool:
        """Whether every link is listed as often in one direction as in the other."""
        return Counter(link[:2] for link in self.links) == Counter(
            (link.head, link.tail) for link in self.links
        )

    def network(self, options: dict[str, Any]) -> tuple[Structure, str]:
        """The structure under the options of `read`, and the facts that describe it."""
        names = self._names()
        graph = self._graph(names, options.get("directed"))
        terminals, perfect = (
            self._resolve(options.get(what), what, names, graph.directed and what == "terminals")
            for what in ("terminals", "perfect")
        )
        terminals = self.terminals if terminals is None else terminals
        failing = options.get("failing", "links")
        with self.source.naming():
            structure = from_graph(graph, terminals, failing, perfect)
        start = brief((terminals or graph.nodes)[0])
        return structure, (
            f"({counted(len(graph.nodes), 'node')}, {counted(len(graph.links), 'link')}, "
            f"{f'directed from {start}' if graph.directed else 'undirected'}); "
            f"terminals: {'all nodes' if terminals is None else listing(terminals)}; "
            f"failing: {failing}"
        )

    def _names(self) -> dict[Hashable, Hashable]:
        """Each node's label, with its id added where labels repeat."""
        counts = Counter(map(key_of, self.labels.values()))
        names = {
            id: label if counts[key_of(label)] == 1 else f"{label_text(label)} ({label_text(id)})"
            for id, label in self.labels.items()
        }
        if len(set(names.values())) < len(names):
            raise self.source.error(
                None, "two nodes have the same name; give them labels that differ"
            )
        warn_of_near_twins(self.source, names.values(), "two nodes")
        return names

    def _graph(self, names: dict[Hashable, Hashable], directed: bool | None) -> PlainGraph:
        if directed is None:
            directed = self._stated_direction()
        links = []
        unpaired: Counter[tuple[Hashable, Hashable]] = Counter()
        for u, v, line, _ in self.links:
            for end in (u, v):
                if end not in names:
                    raise self.source.error(
                        line, f"a link ends at {brief(end)}, which is no node's id"
                    )
            if self.lists_twice and not directed and unpaired[v, u]:
                unpaired[v, u] -= 1
            else:
                unpaired[u, v] += 1
                links.append((names[u], names[v]))
        if not directed and not self.lists_twice and len(links) > 2 and self.is_mirrored():
            self.source.warn(
                "every link is listed both ways, and is read as two parallel links",
                Phrase("list each once, or pass {}", Option("directed", True)),
            )
        return PlainGraph(list(names.values()), keyed(links, directed), directed)

    def _stated_direction(self) -> bool:
        if self.doubt:
            raise self.doubt
        if self.caution:
            self.source.warn(self.caution, SAY_DIRECTION)
        kinds = [self.directed if link.directed is None else link.directed for link in self.links]
        if len(set(kinds)) > 1:
            raise self.source.error(
                self.links[kinds.index(not kinds[0])].line,
                "directed and undirected links (a -> b, a -- b) are mixed",
                Phrase("use one kind, or pass {} to take all alike", Option("directed")),
            )
        return kinds[0] if kinds else self.directed

    def _resolve(
        self, given: Any, what: str, names: dict[Hashable, Hashable], is_ordered: bool
    ) -> Any:
        """Nodes that a user named by label, id or other name, as their names in the graph."""
        if given is None:
            return None
        known = {alias: names[id] for alias, id in self.aliases.items()}
        known |= {key_of(id): name for id, name in names.items()}
        known |= {key_of(name): name for name in names.values()}
        bearers: dict[Hashable, list[Hashable]] = {}
        for id, label in self.labels.items():
            bearers.setdefault(key_of(label), []).append(names[id])
        result = []
        for part in (containers.ordered if is_ordered else containers.items)(given, what, "sets"):
            key = key_of(label_of(tuple(part) if isinstance(part, list) else part))
            if len(twins := bearers.get(key, ())) > 1:
                raise self.source.error(
                    None, f"{brief(part)} labels several nodes; choose from {listing(twins)}"
                )
            result.append(known.get(key, part))
        return result


def whole(source: Source, text: str, line: int) -> int:
    """A count, or the number of a node."""
    if not re.fullmatch("[0-9]{1,18}", text):
        raise source.error(line, f"expected a whole number, found {brief(text)}; correct the line")
    return int(text)


def check_count(source: Source, line: int, stated: int, found: int, noun: str) -> None:
    """Refuse a file that holds more or less than it says, as one that is cut short does."""
    if stated != found:
        raise source.error(
            line, f"this line counts {stated} {noun}, but the file has {found}; correct either"
        )


def _plain(label: Any) -> Hashable:
    return int(label) if is_numeral(label) else label
