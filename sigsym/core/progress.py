"""A progress bar that appears only on long work, and only where somebody is watching."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Self, TypeVar

if TYPE_CHECKING:
    from tqdm import tqdm

T = TypeVar("T")

# The seconds of work after which a bar appears.
DELAY = 2.0


class Progress:
    """Counts finished steps inside a `with` block."""

    def __init__(self, title: str, total: int | None) -> None:
        self.title = title
        self.total = total
        self.done = 0
        self.show_at = time.monotonic() + DELAY
        self.bar: tqdm | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self.bar is not None:
            self.bar.close()

    def advance(self, steps: int = 1) -> None:
        """Count finished steps, and show the bar once the work has taken long enough."""
        self.done += steps
        if self.bar is not None:
            self.bar.update(steps)
        elif time.monotonic() > self.show_at and _is_watched():
            self.bar = self._new_bar()

    def _new_bar(self) -> "tqdm":
        from tqdm import tqdm

        class UnmonitoredBar(tqdm):
            monitor_interval = 0  # tqdm's monitor is a thread that would outlive the work

        return UnmonitoredBar(
            desc=self.title, total=self.total, initial=self.done, leave=False, miniters=0
        )


def tracked(steps: Iterable[T], title: str, total: int | None) -> Iterator[T]:
    """Yield the steps under a progress bar."""
    with Progress(title, total) as progress:
        for step in steps:
            yield step
            progress.advance()


def _is_watched() -> bool:
    """Whether the error stream is a terminal or a notebook."""
    stream = sys.stderr
    if stream is None:
        return False
    return stream.isatty() or "ipykernel" in type(stream).__module__
