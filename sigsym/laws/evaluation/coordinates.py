"""A coordinate that takes the ends of a piece of a law to ±∞."""

from typing import NamedTuple

from sigsym.core.balls import Ball


class Stretch(NamedTuple):
    """z = log((t - start) / (end - t)), or log(t - start) if there is no end."""

    start: Ball
    end: Ball | None

    @classmethod
    def of_piece(cls, corners: list[Ball], place: int) -> "Stretch":
        """For the piece that starts at a corner."""
        is_last = place == len(corners) - 1
        return cls(corners[place], None if is_last else corners[place + 1])

    def coordinate(self, time: Ball) -> Ball:
        """The z of a time."""
        if self.end is None:
            return (time - self.start).log()
        return ((time - self.start) / (self.end - time)).log()

    def time(self, z: Ball) -> Ball:
        """The time at z."""
        if self.end is None:
            return self.start + z.exp()
        return self.start + (self.end - self.start) / (1 + (-z).exp())

    def slope(self, z: Ball) -> Ball:
        """dt/dz."""
        if self.end is None:
            return z.exp()
        return (self.end - self.start) / (2 + 2 * z.cosh())
