"""Names that are spelled almost alike, which is seldom on purpose."""

import re
import unicodedata
from collections.abc import Hashable, Iterable

from sigsym.core.errors import brief
from sigsym.core.labels import label_text
from sigsym.files.source import Source


def warn_of_near_twins(source: Source, labels: Iterable[Hashable], read_as: str) -> None:
    """Warn of the first two labels that differ only in case, spacing, zeros or a final stop."""
    seen: dict[str, str] = {}
    for text in dict.fromkeys(map(label_text, labels)):
        plain = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
        plain = re.sub(r"\s+|(?<![\d.])0+(?=\d)", "", plain)
        if (twin := seen.setdefault(plain, text)) != text:
            source.warn(
                f"{brief(twin)} and {brief(text)} are read as {read_as}",
                "spell them alike if they are one",
            )
            return
