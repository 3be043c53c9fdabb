"""XML as a tree of elements that know their line. Entities are refused, not expanded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.parsers import expat

from sigsym.core.errors import InvalidInputError
from sigsym.core.limits import limits, too_large
from sigsym.files.source import Source


@dataclass(slots=True, eq=False)
class Element:
    """`tag` has no namespace prefix."""

    tag: str
    attributes: dict[str, str]
    source: Source
    line: int
    children: list["Element"]
    text: list[str]

    @property
    def place(self) -> str:
        return self.source.place(self.line)

    def error(self, cause: str) -> InvalidInputError:
        return self.source.error(self.line, cause)

    def required(self, name: str) -> str:
        value = self.attributes.get(name, "").strip()
        if not value:
            raise self.error(f"<{self.tag}> needs the attribute {name}")
        return value

    def descendants(self) -> Iterator["Element"]:
        """This element and all under it, in the order of the file."""
        stack = [self]
        while stack:
            yield (element := stack.pop())
            stack += reversed(element.children)


def parse_xml(source: Source, lower_case: bool = False) -> Element:
    """The root element, with all tags in lower case if that is asked for."""
    parser, deepest = expat.ParserCreate("utf-8"), limits.nesting
    stack = [Element("", {}, source, 0, [], [])]
    tags: dict[str, str] = {}

    def start(name: str, attributes: dict[str, str]) -> None:
        if name not in tags:
            tags[name] = (name.lower() if lower_case else name).rpartition(":")[2]
        element = Element(tags[name], attributes, source, parser.CurrentLineNumber, [], [])
        if len(stack) > deepest:
            place = f"{source.name}, line {element.line}"
            raise too_large("nesting", f"{place}: the elements nest at least {len(stack):,} deep")
        stack[-1].children.append(element)
        stack.append(element)

    def characters(text: str) -> None:
        if not text.isspace() or stack[-1].text:
            stack[-1].text.append(text)

    def entity(name: str, *details: object) -> None:
        raise source.error(
            parser.CurrentLineNumber,
            f"the entity {name!r} is refused, since entities can expand without bound or pull in "
            "other files; write its text out",
        )

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, lambda tag: stack.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    # The text is decoded already, and blank lines before the declaration are harmless.
    text = source.text
    if declaration := re.match(r"\s*<\?xml\s[^>]*\?>", text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    try:
        parser.Parse(text.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        cause = f"malformed XML at column {error.offset + 1} ({expat.ErrorString(error.code)})"
        raise source.error(error.lineno, cause + "; correct it") from None
    return stack[0].children[0]
