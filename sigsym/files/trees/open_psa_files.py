"""The XML of an Open-PSA model: the files that were named, with those that they include."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from sigsym.core.errors import Message, Phrase, SigsymError, brief, message_of
from sigsym.core.limits import check
from sigsym.files.markup import Element, parse_xml
from sigsym.files.source import Source, load

ROOTS = ("opsa-mef", "open-psa")


def model_roots(sources: Sequence[Source]) -> list[Element]:
    """The root of each file, with the content of each included file in its include's place."""
    roots = [parse_xml(source, lower_case=True) for source in sources]
    for root in roots:
        if root.tag not in ROOTS:
            raise root.error(f"the root is <{root.tag}>; expected <opsa-mef> or <open-psa>")
    includes = _Includes(sources)
    for root in roots:
        if "include" in root.source.text.lower():
            includes.expand(root)
    return roots


def arguments(element: Element) -> list[Element]:
    """The elements inside, without those that only document."""
    if element.text:
        raise element.error(
            f"<{element.tag}> holds the text {brief(element.text[0].strip())}; remove it"
        )
    return [child for child in element.children if child.tag not in ("label", "attributes")]


def attributes_of(definition: Element) -> dict[str, str]:
    """The values in a definition's <attributes>, which the format leaves to each program."""
    return {
        attribute.attributes.get("name", ""): attribute.attributes.get("value", "")
        for part in definition.children
        if part.tag == "attributes"
        for attribute in part.children
    }


class _Includes:
    """No file is read twice, so the work is bounded by the size of the files."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.seen = {source.path.resolve() for source in sources if source.path}
        self.size = sum(len(source.text) for source in sources)

    def expand(self, root: Element) -> None:
        if root.source.path is None:
            return
        path = root.source.path.resolve()
        folder = root.source.path.parent.resolve()
        # Each container, with its children and the chain of files that each came through.
        containers: list[tuple[Element, tuple[Path, ...]]] = [(root, (path,))]
        for container, chain in containers:
            waiting = [(child, chain) for child in reversed(container.children)]
            container.children = []
            while waiting:
                child, chain = waiting.pop()
                if child.tag != "include":
                    container.children.append(child)
                    containers.append((child, chain))
                    continue
                here = folder if len(chain) == 1 else chain[-1].parent
                path = _target(child, here, folder)
                if path in chain:
                    names = " -> ".join(file.name for file in (*chain[chain.index(path) :], path))
                    raise child.error(f"the includes form a cycle, {names}; break it")
                if path not in self.seen:
                    longer = (*chain, path)
                    check("nesting", len(longer), f"{root.source.name}: includes nest {{}} deep")
                    waiting += [(part, longer) for part in reversed(self._content(child, path))]
                elif container is not root:
                    raise child.error(f"{path.name!r} is in the model already; include it once")

    def _content(self, include: Element, path: Path) -> list[Element]:
        self.seen.add(path)
        try:
            source = load(path, None)
            self.size += len(source.text)
            check("file_size", self.size, "the model's files have {} characters")
            root = parse_xml(source, lower_case=True)
        except SigsymError as error:
            cause = Phrase("in the included file, {}", message_of(error))
            raise type(error)(Message(cause).at(include.place)) from None
        return root.children if root.tag in ROOTS else [root]


def _target(include: Element, here: Path, folder: Path) -> Path:
    """The file that the standard's <include file>, or XInclude's <include href>, names."""
    name = include.required("href" if "href" in include.attributes else "file")
    whole = [None, *(f"xpointer(/{root}/*)" for root in ROOTS)]
    if include.attributes.get("xpointer") not in whole:
        raise include.error("a part of a file cannot be included; remove xpointer=")
    # An href is a URI, in which %20 is a space. A file may also have just the name as written.
    spellings = [unquote(name), name] if "href" in include.attributes else [name]
    try:
        for spelling in spellings:
            path = (here / spelling.replace("\\", "/")).resolve()
            is_local = "://" not in name and path.is_relative_to(folder)
            if not is_local:
                break
            if path.is_file():
                return path
    except (OSError, ValueError, RuntimeError):  # a name too long, or a loop of links
        is_local = True
    if is_local:
        raise include.error(f"the included {brief(name)} is not a file; check its name")
    raise include.error(
        f"the included {brief(name)} is not under the model's folder, and only such files are "
        "read; move it there, or remove the include and pass both files"
    )
