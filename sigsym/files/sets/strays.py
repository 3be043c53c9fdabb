"""Rows and columns that could be labels, but are unlike the rest. `header=False` takes them all."""

import re
from collections import Counter
from collections.abc import Hashable
from string import digits

from sigsym.core.errors import Option, Phrase
from sigsym.core.labels import label_text, natural_key
from sigsym.files.sets.reports import is_note
from sigsym.files.tables.cells import Row, counts_up, refusal
from sigsym.files.tables.header_words import (
    PROSE,
    SET_STEM,
    kinds_named,
    name_style,
    names_columns,
)
from sigsym.files.tables.plain_text import Listing, TextTable

Sets = list[list[Hashable]]
# A number in a notation that is not read, such as 1.0D-6 or 1e-6/yr.
_QUANTITY = re.compile(r"<?[\d.,]++([dDeE][-+]\d|\^|[x×]10|/\d++$)|\d*+[.,]\d++%$|.*\(0?\.\d")
# Words that speak of the list, and would hardly name a component.
_ASIDE = re.compile(
    r"(?i)\W*+(continued|cont'd|etc|eof|(?-i:END)|page \d+( of \d+)?)\W*$"
    r"|.*\b(see|are|were|these|those|following|remaining|continued|below|above|omitted)\b"
)


def refuse_strays(
    listing: Listing, table: TextTable, sets: Sets, is_cut: bool, has_data: bool
) -> None:
    """Refuse unless every row is one set like the others, and every column holds components."""
    source, rows = listing.source, table.rows
    if _are_gates(rows, sets):
        raise refusal(
            source,
            rows[0],
            "names what other rows list, as a table of gates or of neighbours does",
            Phrase(
                "pass {} for a graph, save a fault tree as Open-PSA or Galileo, or pass {} if "
                "these are sets",
                Option("format", "adjacency_list"),
                Option("header", False),
            ),
        )
    if _is_count_line(sets):
        raise refusal(
            source,
            rows[0],
            "may count the sets or be one",
            Phrase("say which with {} or {}", Option("header", True), Option("header", False)),
        )
    if row := (
        _stray(table, sets)
        or _remark(listing, table, sets, has_data)
        or _wrapped(listing, rows, sets)
        or (is_cut and _odd_in_report(rows, sets))
    ):
        raise refusal(
            source,
            row,
            "does not read as one set like the others",
            Phrase(
                "correct it, start the line with #, or pass {} if it is one",
                Option("header", False),
            ),
        )
    if _has_row_names(sets, is_cut):
        raise refusal(
            source,
            rows[0],
            "may begin with the name of its set",
            Phrase("remove these, or pass {}", Option("header", False)),
        )


def _stray(table: TextTable, sets: Sets) -> Row | None:
    """A total, a second header, or a row with another separator or another kind of name."""
    known = {label_text(label) for labels in sets for label in labels}
    numbered = sum(all(isinstance(label, int) for label in labels) for labels in sets)
    style = Counter(map(name_style, table.rows[::-1])).most_common(1)[0][0]
    for i, (row, labels) in enumerate(zip(table.rows, sets, strict=True)):
        texts = [label for label in labels if isinstance(label, str)]
        parts = [re.split(r"[\s,]+", text) for text in texts]
        if (
            (name_style(row) != style and (i or not kinds_named(row.name)))
            or (numbered >= max(len(sets) - 2, 2) and isinstance(labels[0], str))
            or any(len(words) > 1 and set(words) <= known for words in parts)
            or (len(sets) == 1 and any("," in text for text in texts))
            or (table.separator == " " and len(texts) > 2 and not PROSE.isdisjoint(texts))
            or (texts and names_columns(row))
            or (texts and i == len(sets) - 1 and is_note(" ".join(row.cells)))
        ):
            return row
    return None


def _remark(listing: Listing, table: TextTable, sets: Sets, has_data: bool) -> Row | None:
    """A line of words that no other row has, in a style that no other row has."""
    uses = Counter(label for labels in sets for label in labels)
    lines = [" ".join(row.cells) for row in table.rows]
    small, capitalised, spaced = (
        sum(bool(re.search(style, text)) for text in texts)
        for style, texts in (
            (r"(?<!\S)[A-Za-z][a-z]+(?!\S)", lines),
            (r"(?<!\S)[A-Z][a-z]", lines),
            (r"\w \w", ["|".join(row.cells) for row in table.rows]),
        )
    )
    for row, labels, line in zip(table.rows, sets, lines, strict=True):
        if len(sets) < 3 or row.name or any(uses[label] > 1 for label in labels):
            continue
        is_words = re.fullmatch(r"[A-Za-z][a-z]+(,? [a-z]+| \d+)*[.!?]?", line) is not None
        is_apart = is_words and (small == 1 or (line[0].isupper() and capitalised == 1))
        count = len(line.split())
        if re.search("[,;\t*]", listing.texts[row.line]):  # it is written as a set is
            is_remark = False
        elif len(labels) > 1:
            is_remark = is_apart and count > line[0].islower() + 1
        else:  # one name may have a few words, such as "Loss of power"
            is_remark = is_words and spaced == 1 and count > 3
        # In a report, a total in unknown words has its number as the sets do.
        is_total = has_data and is_apart and small == 1 and row is table.rows[-1]
        is_aside = _ASIDE.match(line) and (len(labels) > 1 or spaced <= 1)
        if is_remark or is_total or is_aside:
            return row
    return None


def _wrapped(listing: Listing, rows: list[Row], sets: Sets) -> Row | None:
    """A row laid out as the rest of the one above, if that is left open or this is not minimal."""
    texts = [listing.texts[row.line].rstrip() for row in rows]
    indents = [len(text) - len(text.lstrip()) for text in texts]
    is_column = max(map(len, sets)) == 1 and rows[-1].line - rows[0].line >= len(rows)
    later = [i for i, indent in enumerate(indents) if is_column or indent > indents[0] + 1]
    for i in later[:20]:
        is_open = not is_column and texts[i - 1].endswith(",") and not texts[-1].endswith(",")
        if not rows[i].name and (is_open or sum(map(set(sets[i]).issubset, sets)) > 1):
            return rows[i]
    return None


def _odd_in_report(rows: list[Row], sets: Sets) -> Row | None:
    """A quantity, or a success term written `A'` or `B/A`. No set has an event and its success."""
    known = {label for labels in sets for label in labels if isinstance(label, str)}
    has_twins = any(f"{label}'" in names for names in map(set, sets) for label in names)
    for row, labels in zip(rows, sets, strict=True):
        for label in known.intersection(labels):
            event = re.sub("^.+/" if has_twins else "^.+/|'$", "", label)
            if _QUANTITY.match(label) or (event != label and event in known):
                return row
    return None


def _are_gates(rows: list[Row], sets: Sets) -> bool:
    """Whether rows are headed by names that other rows list."""
    if all(name_style(row) for row in rows):
        heads = [row.name.rstrip(" :=") for row in rows]
        inputs = {word for labels in sets for label in labels for word in str(label).split()}
        gates = {head[5:] for head in heads if head.lower().startswith("gate ")}
        is_listed = gates & inputs or {*heads} & {label for labels in sets for label in labels}
        return bool(is_listed) and not counts_up(heads, f"c|{SET_STEM}")
    firsts = [labels[0] for labels in sets]
    listed = {label for labels in sets for label in labels[1:]}
    if len(sets) < 2 or min(map(len, sets)) < 2 or len(set(firsts)) < len(firsts):
        return False
    tops = [str(label) for label in firsts if label not in listed]
    types = {str(labels[1]).lower() for labels in sets}
    has_types = all(
        re.fullmatch(r"[aok]|und|oder|et|ou|series|parallel|\d", t) for t in types
    ) and (not all(map(str.isdigit, types)) and min(map(len, sets)) > 3)
    return len(tops) == 1 and (
        has_types or bool(re.match("(?i)top($|[ _-]?(event|gate))", tops[0]))
    )


def _is_count_line(sets: Sets) -> bool:
    """Whether the first row gives the number of components, of sets, or both."""
    first, later = sets[0], sets[1:]
    labels = {label for labels in later for label in labels}
    if len(later) < 2 or not all(isinstance(label, int) for label in first):
        return False
    if len(first) == 1:  # as a set it would make others needless, or be the one number
        is_odd = first[0] in labels or not any(isinstance(label, int) for label in labels)
        return is_odd and first[0] in (len(later), len(labels))
    is_sorted = all(labels == sorted(labels, key=natural_key) for labels in later)
    return (
        is_sorted
        and first[0] == len(labels)
        and first[1:] in ([len(later)], [sum(map(len, later)) / 2])
    )


def _has_row_names(sets: Sets, is_cut: bool) -> bool:
    """A first column that counts the rows, such as P1, P2, P3."""
    firsts = [label_text(labels[0]) for labels in sets]
    others = [label for labels in sets for label in labels[1:]]
    stem = firsts[0].rstrip(digits)
    if not stem and is_cut:  # rows without a number may go on with the set above
        firsts = [first for first in firsts if first.isdigit()]
    if len(firsts) < 3 or not counts_up(firsts, re.escape(stem)) or not others:
        return False
    if not stem:
        is_full = is_cut or min(map(len, sets)) > 1
        return is_full and all(isinstance(label, str) for label in others)
    is_name = re.fullmatch(SET_STEM, stem.lower()) or (is_cut and len(sets[0]) < len(sets[-1]))
    return (
        min(map(len, sets)) > 1
        and bool(is_name or all(isinstance(label, int) for label in others))
        and not any(label_text(label).startswith(stem) for label in others)
    )
