"""Sets that are written in one cell, or as products: `A*B`, `A AND B`, `A.B`."""

import re
from collections.abc import Collection
from itertools import islice
from string import ascii_lowercase, digits

from sigsym.core.errors import Option, Phrase
from sigsym.core.limits import limits
from sigsym.files.tables.cells import Row, is_number, refusal, split_cells
from sigsym.files.tables.plain_text import Listing

_TIMES = r"[*·.&∧∩×]|and|AND|And"
_ACRONYM = re.compile("[A-Z]{1,2}&[A-Z]|[A-Z]&[A-Z]{2}")


def factors(listing: Listing, rows: list[Row], kind: str | None, sizes: list[int]) -> list[Row]:
    """The rows with one component in each cell. `sizes` are those that the file states, if any."""
    if any(len(row.cells) > 1 for row in rows):
        return [_without_signs(row) for row in rows] if kind else rows
    texts = [re.sub(r"^[{\[(](.*)[}\])]$", r"\1", row.cells[0]) for row in rows]
    signs = rf" *+[*·] *+| ++(?:{_TIMES}) ++|[∧∩×]" if kind else r" *+[*·] *+"
    if any("," in text or ";" in text for text in texts):  # then "and" is part of a name
        signs = r" *+[*·] *+"
    texts = [re.sub(rf"(?<=[\w'])(?:{signs})(?=[\w/~¬!\\-])", ",", text) for text in texts]
    separator = next((s for s in ",; " if any(s in text for text in texts)), ",")
    split = [
        split_cells(listing.source, r.line, t, separator) for r, t in zip(rows, texts, strict=True)
    ]
    for sign in ".&-/":
        if all(len(cells) == 1 for cells in split):
            parts = [cells[0].removesuffix(".").split(sign) for cells in split]
            split = parts if _are_products(listing, rows, sign, parts, kind, sizes) else split
    return [row._replace(cells=cells) for row, cells in zip(rows, split, strict=True)]


def _without_signs(row: Row) -> Row:
    is_product = len(row.cells) % 2 and all(re.fullmatch(_TIMES, c) for c in row.cells[1::2])
    return row._replace(cells=row.cells[::2]) if is_product else row


def _are_products(
    listing: Listing,
    rows: list[Row],
    sign: str,
    parts: list[list[str]],
    kind: str | None,
    sizes: list[int],
) -> bool:
    """Whether `A.B` is two components, and not one name such as `train.pump`."""
    long = [i for i, names in enumerate(parts) if len(names) > 1]
    names = {name for i in long for name in parts[i]}
    is_mixed = len({name.isdigit() for name in names}) > 1  # as in V1.2
    if not long or "" in names or is_mixed or any(is_number(rows[i].cells[0]) for i in long):
        return False
    if sizes:
        return any(size > 1 for size in sizes)
    declared = listing.options.get("components")
    if isinstance(declared, Collection):
        return names <= set(map(str, islice(declared, limits.components)))
    if listing.header is False:
        return False
    terms = [parts[i] for i in long]
    if any(len(set(term)) < len(term) for term in terms):  # as in 10.0.0.1
        return False
    # A part of a long name keeps its place, and the parts differ in kind. Factors do neither.
    is_moving = len({pair for term in terms for pair in enumerate(term)}) > len(names)
    is_series = _is_series(names)
    is_cut, is_alike = kind == "cut_sets", is_series and len(long) > 1
    if sign in "-/":  # so common in names that only the strongest likeness puts them in doubt
        is_doubtful = is_cut and is_alike
    elif (kind and is_moving) or (is_cut and is_alike and not min(names).isdigit()):
        return True
    else:
        is_acronym = not is_series and all(_ACRONYM.fullmatch(rows[i].cells[0]) for i in long)
        is_doubtful = is_moving or is_alike or (is_cut and not is_acronym)
    if is_doubtful:
        raise refusal(
            listing.source,
            rows[long[0]],
            "may be a product or one name",
            Phrase(
                "list the components with {}, or pass {} if each line is one name",
                Option("components"),
                Option("header", False),
            ),
        )
    return False


def _is_series(names: set[str]) -> bool:
    """Whether the names are of one family: E1, E2, E7, or PA, PB, PD, or A, B, C with no gap."""
    stems = {name.rstrip(digits) + "0" if name[-1].isdigit() else name[:-1] for name in names}
    return len(stems) == 1 and (stems != {""} or "".join(sorted(names)).lower() in ascii_lowercase)
