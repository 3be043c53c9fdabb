"""A structure function written out in a file."""

import re

from sigsym.core.errors import Option, Phrase
from sigsym.diagram.checks import from_formula
from sigsym.files.tables.cells import name_and_rest, refusal
from sigsym.files.tables.header_words import PROSE, kinds_named, says_sets
from sigsym.files.tables.plain_text import Listing
from sigsym.structure.circuit import Structure

_OPERATOR = re.compile(r"[|∐⊔⨿∨∧]|\\(amalg|coprod|sqcup|vee|lor)\b")
_WEAK_OPERATOR = re.compile(r"(?i)(?<!\w)&|&(?!\w)|^\w+(&\w+)+$|[*+(]|\b(and|or)\b|^(x_?\d+){2,}$")
_CONTINUED = re.compile(r"(?i)([&*+(]|\bor|\band)\n|\n([&*+)]|or\b|and\b)")
_FAILURE = re.compile(r"(?i)\W*+((fault[ _-]?tree|top[ _-]?event)\b|(top|failure)\s*(:?=|and|or))")


def is_formula(listing: Listing) -> bool:
    """Whether the text is one expression with operators. Cut sets would give the dual system."""
    texts = [text.strip() for text in listing.texts.values()]
    said = [row.cells[0] for row in listing.comments] + [name_and_rest(texts[0])[0]]
    said += texts[:1] if says_sets(texts[0]) else []
    if any("cut_sets" in kinds_named(text) for text in said):
        return False
    if _OPERATOR.search(re.sub('"[^"]*"', "", texts[-1] + texts[0])):
        return True
    whole = "\n".join(texts)
    if len(PROSE.intersection(whole.split())) > 1:
        return False
    has_separators = re.search(
        r"[,;\t{]", re.sub(r"_\{|\\,|\b(?i:min|max|atleast)\s*\(.*", "", whole, flags=re.S)
    )
    is_one_piece = len(texts) == 1 or _CONTINUED.search(whole)
    return bool(is_one_piece and not has_separators and _WEAK_OPERATOR.search(whole))


def read_formula(listing: Listing) -> tuple[Structure, str]:
    """The structure that works while the formula is true."""
    source, first = listing.source, listing.lines[0]
    if "format" not in listing.options:
        for row in (*listing.comments, first):
            if _FAILURE.match(row.cells[0]) or (row is first and listing.is_named_as_cuts):
                raise refusal(
                    source,
                    row,
                    "may say when the system fails, but a formula says when it works",
                    Phrase(
                        "pass {}, and for a failure take the dual() of the result",
                        Option("format", "formula"),
                    ),
                )
    # Comments are blanked, so that lines keep their numbers.
    text = "\n".join(listing.texts.get(line, "") for line in range(1, listing.lines[-1].line + 1))
    with source.naming():
        return from_formula(text, listing.options.get("components")), ""
