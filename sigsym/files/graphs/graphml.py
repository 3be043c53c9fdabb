"""GraphML."""

import re

from sigsym.core.errors import brief
from sigsym.files.graphs.stated_graph import Drawing
from sigsym.files.markup import Element, parse_xml
from sigsym.files.source import Source

_LABEL_KEYS = ("label", "name")
_DIRECTIONS = {"": None, "true": True, "1": True, "false": False, "0": False, "no": False}


def is_graphml(source: Source) -> bool:
    return source.text.lstrip()[0] == "<" and bool(re.search(r"<(\w+:)?graphml\b", source.text))


def read_graphml(source: Source) -> Drawing:
    """The one graph of a GraphML file."""
    root = parse_xml(source)
    graphs = [element for element in root.descendants() if element.tag == "graph"]
    if len(graphs) != 1:
        raise (graphs[1] if graphs else root).error(
            "the file must hold exactly one graph, not nested"
        )
    default = graphs[0].attributes.get("edgedefault", "undirected")
    if default not in ("directed", "undirected"):
        raise graphs[0].error(f"edgedefault is {brief(default)}; write directed or undirected")
    label_keys = [
        key.attributes.get("id")
        for name in _LABEL_KEYS
        for key in root.children
        if key.tag == "key" and key.attributes.get("attr.name", "").lower() == name
    ]
    drawing = Drawing(source, default == "directed")
    for element in graphs[0].children:
        if element.tag == "node":
            label, alias, *_ = *_labels(element, label_keys), None, None
            drawing.add_node(element.required("id"), label, element.line, alias)
        elif element.tag == "edge":
            own = element.attributes.get("directed", "").strip().lower()
            if own not in _DIRECTIONS:
                raise element.error(f"directed is {brief(own)}; write true or false")
            u, v = element.required("source"), element.required("target")
            drawing.add_link(u, v, element.line, _DIRECTIONS[own])
        elif element.tag not in ("data", "desc"):
            raise element.error(f"<{element.tag}> is not supported; use nodes and edges")
    return drawing


def _labels(node: Element, keys: list[str | None]) -> list[str]:
    data = {child.attributes.get("key"): child for child in node.children if child.tag == "data"}
    holders = [data[key] for key in keys if key in data]
    holders += [element for element in node.descendants() if element.tag == "NodeLabel"]  # yEd
    return ["".join(holder.text) for holder in holders]
