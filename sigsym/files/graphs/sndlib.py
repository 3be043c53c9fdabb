"""The networks of SNDlib, in its native format and in XML. Their links state no direction."""

import re
from collections.abc import Iterator

from sigsym.core.errors import brief
from sigsym.files.graphs.stated_graph import Drawing
from sigsym.files.markup import Element, parse_xml
from sigsym.files.source import Source

_SECTIONS = ("META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS")
_VALUE = r"(?:[-+.\d][-+.\de]*+|unlimited) "
# After its coordinates, a node may have two more brackets, for its designs and its options.
_NODE = re.compile(rf"(?i)([^\s()]+) (?:\( (?:{_VALUE})*+\) (?:\( (?:[^\s()]++ )*+\) ){{0,2}})?")
_LINK = re.compile(
    rf"(?i)[^\s()]+ \( ([^\s()]+) ([^\s()]+) \) (?:{_VALUE})*+(?:\( (?:{_VALUE})*+\) )?"
)


def is_sndlib(source: Source) -> bool:
    text = source.text.lstrip()
    if text.startswith("<"):
        return re.search(r"<(\w+:)?networkStructure\b", text) is not None
    openings = (re.search(rf"(?mi)^[ \t]*{name}[ \t]*\($", text) for name in ("nodes", "links"))
    return text[:7].lower() == "?sndlib" or all(openings)


def read_sndlib(source: Source) -> Drawing:
    """The nodes and links. Capacities, costs and demands are passed over."""
    drawing = Drawing(source, False)
    if source.text.lstrip().startswith("<"):
        for element in parse_xml(source).descendants():
            if element.tag == "node":
                drawing.add_node(element.required("id"), None, element.line)
            elif element.tag == "link":
                drawing.add_link(_end(element, "source"), _end(element, "target"), element.line)
        return drawing
    for section, line, record in _records(source):
        if section == "NODES" and (node := _NODE.fullmatch(record)):
            drawing.add_node(node[1], None, line)
        elif section == "LINKS" and (link := _LINK.fullmatch(record)):
            drawing.add_link(link[1], link[2], line)
        elif section in ("NODES", "LINKS"):
            form = "NAME ( X Y )" if section == "NODES" else "ID ( SOURCE TARGET ) and its numbers"
            raise source.error(line, f"{brief(record.strip())} is not {form}; correct the line")
    return drawing


def _records(source: Source) -> Iterator[tuple[str, int, str]]:
    """The lines inside the sections, with one space after each word and bracket."""
    section, depth = "", 0
    for line, text in enumerate(source.text.split("\n"), 1):
        words = re.findall(r"[()]|[^\s()]+", text.partition("#")[0])
        if not words or (not section and words[0].startswith("?")):
            continue
        was_inside, depth = depth > 0, depth + words.count("(") - words.count(")")
        if not was_inside:
            section = words[0].upper()
            if section not in _SECTIONS or words[1:] not in (["("], ["(", ")"]):
                raise source.error(
                    line, f"{brief(text.strip())} opens no section of a network, as 'NODES (' does"
                )
        elif record := words[: None if depth > 0 else -1]:
            yield section, line, " ".join(record) + " "
    if depth:
        raise source.error(None, "the brackets do not pair up; the file may be cut short")


def _end(link: Element, tag: str) -> str:
    ends = ["".join(child.text).strip() for child in link.children if child.tag == tag]
    if len(ends) != 1:
        raise link.error(f"a link needs one <{tag}>; correct it")
    return ends[0]
