"""Which rows of a table are links, and which two of its columns are their ends."""

import re
from collections.abc import Sequence
from itertools import pairwise

from sigsym.core.errors import Option, Phrase
from sigsym.files.tables.cells import EMPTY, Row, counts_up, is_number, refusal
from sigsym.files.tables.header_words import data_role, end_columns, words
from sigsym.files.tables.plain_text import Listing
from sigsym.structure.circuit import post_order
from sigsym.structure.formula.set_notation import cell_label

_NUMBER_HEADING = re.compile(
    r"(link|edge|arc|line|branch)?( ?(#|id|no|nr|num|number|index|row))?|(link|edge) name|unnamed 0"
)


def heads_number(name: str) -> bool:
    """Whether these words head the numbers or names of links."""
    return _NUMBER_HEADING.fullmatch(name) is not None


def ends(listing: Listing, names: list[str], rows: list[Row]) -> tuple[tuple[int, int], bool]:
    """The columns of the two ends, and whether a header says so."""
    width = min(len(row.cells) for row in rows)
    named = end_columns(names)
    firsts = [row.cells[0] for row in rows]
    is_shifted = width == len(names) + 1 and counts_up(firsts)  # R leaves out a heading
    if named and is_shifted and listing.texts[rows[0].line].lstrip().startswith('"'):
        return (named[0] + 1, named[1] + 1), True
    if named and not (is_shifted and named == (0, 1)):
        return named, True
    if (
        not named
        and len(names) == width > 2
        and (heads_number(first := words(names[0])) or data_role(first))
    ):
        return (1, 2), False
    if width < 3 or listing.header is False:
        return (0, 1), bool(named)
    # The first column may be an end, or only label the links. The graph must tell which.
    seconds, thirds = ([row.cells[i] for row in rows] for i in (1, 2))
    is_counting = counts_up(firsts, r"\D*")
    is_label = {*firsts}.isdisjoint(seconds + thirds) or (
        all(map(is_number, firsts)) and firsts == sorted({*firsts}, key=lambda n: (len(n), n))
    )
    as_first = all(map(is_number, thirds)) and _is_network(firsts, seconds)
    as_later = is_label and not {*seconds}.isdisjoint(thirds) and _is_network(seconds, thirds)
    if as_later and is_counting and not as_first:
        return (1, 2), bool(named)
    if as_later or (is_counting and len(rows) > 2 and not as_first and is_label):
        raise refusal(
            listing.source,
            rows[0],
            "may begin with the number of its link, or end with a weight",
            Phrase(
                "head the two ends source and target, or pass {} if they come first",
                Option("header", False),
            ),
        )
    return (0, 1), bool(named)


def count_lines(listing: Listing, rows: list[Row]) -> int:
    """How many first rows give the numbers of nodes and links. Refuses one that may be a link."""
    lone = next((i for i, row in enumerate(rows[:3]) if len(row.cells) > 1), 0)
    count = lone or 1
    cells = [cell for row in rows[:count] for cell in row.cells]
    if listing.header is False or not _are_counts(cells, rows[count:]):
        return 0
    is_alike = not lone and len(cells) == len(rows[-1].cells) and listing.header is None
    if is_alike and _is_first_link(rows):
        return 0
    if is_alike and any(is_number(cell) for row in rows[count:] for cell in row.cells[:2]):
        raise refusal(
            listing.source,
            rows[0],
            "may count the nodes and links, or be a link",
            Phrase(
                "pass {} if it counts, or else {}", Option("header", True), Option("header", False)
            ),
        )
    return count


def _are_counts(cells: list[str], links: list[Row]) -> bool:
    if len(links) < 2 or len(cells) > 3 or not all(re.fullmatch("[0-9]{1,9}", c) for c in cells):
        return False
    numbers = list(map(int, cells))
    nodes = {cell_label(cell) for row in links for cell in row.cells[:2]}
    least = max([len(nodes), *(node for node in nodes if isinstance(node, int))])
    if len(numbers) == 1:
        return numbers[0] in (len(links), len(nodes), least)
    # With three numbers it is the size of a sparse matrix, or the counts and a flag.
    for n, m in pairwise(numbers if numbers[0] == numbers[1] else numbers[:2]):
        if (m == len(links) and n >= least) or (n == len(links) and m in (len(nodes), least)):
            return True
        if n == len(nodes) == least and m >= n:  # the count of links may be out of date
            return True
    return False


def _is_first_link(rows: list[Row]) -> bool:
    """Whether a row that could be counts fits the network as a link, and is no exact count."""
    tails, heads = ([cell_label(row.cells[i % len(row.cells)]) for row in rows] for i in (0, 1))
    nodes, numbers = {*tails[1:], *heads[1:]}, list(map(int, rows[0].cells))
    is_gapless = all({n - 1, n} & nodes for n in numbers[:2])
    has_weight = numbers[2:] > [1] and nodes.issuperset(numbers[:2])  # a flag is 0 or 1
    m, highest = len(rows) - 1, max(n if isinstance(n, int) else 0 for n in nodes)
    is_exact = any(
        {*numbers[:2]} == {n, count} for n in (len(nodes), highest) for count in (m, m / 2)
    )
    is_exact = is_exact or numbers[:2] == [len(nodes), m - 1]  # a last line may give the terminals
    is_exact = is_exact and not has_weight and _is_network(tails[1:], heads[1:])
    return is_gapless and not is_exact and _is_network(tails, heads)


def is_like_matrix(rows: list[Row]) -> bool:
    """Whether the rows hold little but 0 and 1, as those of an incidence matrix do."""
    cells = [cell for row in rows[1:] for cell in row.cells[1:]]
    is_wide = len(rows) > 2 and min(len(row.cells) for row in rows[1:]) > 2
    is_binary = is_wide and all(re.fullmatch(r"-?[01]([.,]0*)?", cell) for cell in cells)
    return is_binary and all(len({row.cells[i] for row in rows[1:]}) > 1 for i in (1, 2))


def join_up(rows: list[Row], written: list[Row]) -> bool:
    """Whether rows that could be sets also form a network, as pairs or beside one more column."""
    if len(rows) > 3 and len(rows[0].cells) < 3 and len({len(r.cells) for r in rows[1:]}) == 1:
        is_wider = len(rows[0].cells) < len(rows[1].cells)
        if is_wider and _are_counts(rows[0].cells, rows[1:]) and join_up(rows[1:], written[1:]):
            return True
    filled = [[cell for cell in row.cells if cell.lower() not in EMPTY] for row in rows]
    if set(map(len, filled)) not in ({2}, {3}):
        return False
    table = [list(map(cell_label, cells)) for cells in filled]
    first, middle, *rest = zip(*table, strict=True)
    if all(len(row.cells) == 1 for row in written):  # names may have hyphens too
        return not set(first).isdisjoint(middle)
    nodes = {*first, *middle}
    is_linked = len(nodes) < 2 * len(table) and (len(table) > 2 or {"s", "t"} <= nodes)
    if not rest or all(isinstance(s[2], int) and isinstance(s[0], str) for s in table):
        return is_linked
    last, labels = rest[0], {*nodes, *rest[0]}
    numbers = [label for label in labels if isinstance(label, int)]
    if len(numbers) == len(labels):  # components are numbered without gaps, and weights are not
        is_numbered = list(first) == list(range(max(numbers) + 1 - len(first), max(numbers) + 1))
        choices = [(middle, last)] if is_numbered and {*first}.isdisjoint(middle + last) else []
        choices = [(first, middle), *choices] if max(numbers) - min(numbers) >= len(numbers) else []
    else:
        choices = [
            (tails, heads)
            for tails, heads, other in ((first, middle, last), (middle, last, first))
            if len(set(other)) > 1 and set(other).isdisjoint([*tails, *heads])
        ]
    return len(table) > 2 and any(
        len(set(zip(tails, heads, strict=True))) == len(table)
        and not set(tails).isdisjoint(heads)
        and _is_network(tails, heads)
        for tails, heads in choices
    )


def _is_network(tails: Sequence[object], heads: Sequence[object]) -> bool:
    """Whether the links hang together, and none is a loop."""
    places = {node: i for i, node in enumerate({*tails, *heads})}
    neighbours: list[list[int]] = [[] for _ in places]
    for u, v in zip(tails, heads, strict=True):
        if u == v:
            return False
        neighbours[places[u]].append(places[v])
        neighbours[places[v]].append(places[u])
    return len(post_order(0, neighbours.__getitem__)) == len(places)
