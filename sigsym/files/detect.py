"""Decides which format a file is in, and hands it to its reader.

A format that the caller or the file names is read. Otherwise each format that takes the given
options may claim the file. One claim is read; none, or two, is a refusal.
"""

import os
from typing import Any, NamedTuple

from sigsym.core import containers
from sigsym.core.errors import InvalidInputError, Option, Phrase, brief, choice, listing, naming
from sigsym.diagram import conditioning
from sigsym.files.formats import MARKED, OPTIONS, PLAIN, UNREAD, WORDS, Options
from sigsym.files.graphs.adjacency_list import names_adjacency_list
from sigsym.files.graphs.adjacency_matrix import names_adjacency_matrix
from sigsym.files.graphs.edge_list import names_edge_list
from sigsym.files.markup import parse_xml
from sigsym.files.source import Source, load
from sigsym.files.tables.cells import refusal
from sigsym.files.tables.plain_text import Listing
from sigsym.files.trees import formats as trees
from sigsym.structure.circuit import Structure

_SUFFIXES = {".gml": "gml", ".graphml": "graphml", ".json": "json", ".xml": "open_psa"}
_GRAPHS = ("adjacency_matrix", "edges", "adjacency_list")


class Reading(NamedTuple):
    """What files hold, how they were read, and the place that a later refusal should name."""

    content: "trees.Tree | Structure"
    description: str
    place: str

    @property
    def tree(self) -> "trees.Tree | None":
        return self.content if isinstance(self.content, trees.Tree) else None

    def structure(self, given: Any = None) -> Structure:
        """The structure that is left once these states are given."""
        if isinstance(self.content, trees.Tree):
            return self.content.structure(given)
        with naming(lambda: self.place):
            return self.content if given is None else conditioning.given(self.content, given)


def read_files(paths: Any, options: Options) -> Reading:
    """Read files with the options of `read`, other than `given`."""
    options = {name: value for name, value in options.items() if value is not None}
    for name in ("header", "matrix", "directed"):
        if not isinstance(options.get(name, False), bool):
            raise InvalidInputError(f"{name} is {brief(options[name])}; give True or False")
    is_one = isinstance(paths, str | os.PathLike) or not containers.is_collection(paths)
    encoding, given = options.pop("encoding", None), options.pop("format", None)
    sources = [
        load(path, encoding) for path in ([paths] if is_one else containers.items(paths, "paths"))
    ]
    if not sources:
        raise InvalidInputError("there is no file to read; give a path")
    options |= {"format": choice(given, WORDS, "format")} if given else {}
    kinds = [given or _marked_format(source) for source in sources]
    source, kind = sources[0], kinds[0]
    if kind in trees.FORMATS and set(kinds) == {kind}:
        _check_options(source, kind, options)
        tree = trees.read_tree(sources, kind, options.get("top"))
        return Reading(tree, tree.description, tree.place)
    if len(sources) > 1:
        raise InvalidInputError(
            "only a fault tree in one format may span several files; "
            f"read {listing(s.name for s in sources)} one by one"
        )
    if kind in MARKED:
        _check_options(source, kind, options)
        structure, facts = MARKED[kind].read(source).network(options)
    else:
        text = Listing(source, options)
        kind = kind or _named_format(text) or _claimed_format(text)
        _check_options(source, kind, options)
        structure, facts = PLAIN[kind].read(text)
    return Reading(structure, f"{WORDS[kind]} {facts}".rstrip(), source.name)


def _marked_format(source: Source) -> Any:
    """The format whose own mark the file carries, if any."""
    claims = [name for name, entry in MARKED.items() if entry.recognises(source)]
    if len(claims) > 1:
        raise source.error(None, *_either(claims))
    if claims and claims != ["json"]:  # JSON may hold a tree as well
        return claims[0]
    if kind := trees.claim(source) or (claims and claims[0]):
        return kind
    for name, mark in UNREAD.items():
        if mark.match(source.text):
            raise source.error(None, f"this is {name}; save the graph as GraphML or an edge list")
    start = source.text.lstrip()[0]
    if start == "<":
        root = parse_xml(source)
        raise root.error(f"the root is <{root.tag}>; expected <opsa-mef>, <open-psa> or <graphml>")
    return None if start == "[" and source.suffix == ".json" else _SUFFIXES.get(source.suffix)


def _named_format(text: Listing) -> str | None:
    """The plain format that the file names. A graph option passes over any talk of sets."""
    if text.source.suffix in (".edges", ".edgelist"):
        return "edges"
    if not text.is_graph:
        if PLAIN["formula"].recognises(text):
            return "formula"
        if len(text.statements) > 1:
            kinds = " or ".join(sorted(text.statements))
            raise text.source.error(
                max(text.statements.values()),
                f"the file may hold {kinds}",
                Phrase("choose with {}", Option("format")),
            )
        if text.statements:
            return next(iter(text.statements))
    if names_adjacency_matrix(text):
        return "adjacency_matrix"
    if names_adjacency_list(text):
        return "adjacency_list"
    is_stated = "edges" in text.statements and not PLAIN["adjacency_matrix"].recognises(text)
    return "edges" if is_stated or names_edge_list(text) else None


def _claimed_format(text: Listing) -> str:
    """The one plain format whose shape the rows have. A graph is read only if one is asked for."""
    if text.is_graph:
        if PLAIN["adjacency_matrix"].recognises(text):  # its rows would pass for weighted links
            return "adjacency_matrix"
        claims = [name for name in _GRAPHS[1:] if PLAIN[name].recognises(text)] or ["edges"]
    else:
        is_sets = "components" in text.options or "matrix" in text.options
        claims = [name for name in ("path_sets", "cut_sets") if PLAIN[name].recognises(text)]
        for name in () if is_sets else _GRAPHS:
            if PLAIN[name].recognises(text):
                claims = [name, *claims]
                break
    if len(claims) == 1:
        return claims[0]
    cause, cure = _either(claims)
    if "cut_sets" in claims:
        cause = f"is in a file named for cut sets, but {cause}"
    if "adjacency_matrix" in claims:
        cure = Phrase("{} (with {} for an incidence matrix)", cure, Option("matrix", True))
    raise refusal(text.source, text.lines[0], cause, cure)


def _either(claims: list[str]) -> tuple[str, Phrase]:
    """The cause and the cure for a file that several formats claim."""
    kinds = " or ".join(WORDS[name] for name in claims)
    slots = " or ".join("{}" for _ in claims)
    options = [Option("format", name) for name in claims]
    return f"may begin {kinds}", Phrase(f"say which with {slots}", *options)


def _check_options(source: Source, kind: str, options: Options) -> None:
    for option in options:
        if option != "format" and option not in OPTIONS[kind]:
            cause = Phrase("this is read as {}, so {} does not apply", WORDS[kind], Option(option))
            raise source.error(None, cause, "leave it out")
