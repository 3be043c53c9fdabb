"""The exact backward pass of a wide module over polynomials, on arrays and modulo primes.

A value is a row of coefficients. A weight w(x) is a row of its moments, the multiples of
∫ x^b w(x) dx, so that multiplying it by x is a shift and an integral is a dot product. The moments
that come out are whole numbers below a known bound, so their residues determine them.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from sigsym.diagram.levels import states_downwards
from sigsym.diagram.model import Module

Residues = NDArray[np.uint32]

# A dot product is summed in 64 bits, and a sum of two residues fits in 32.
_SUM_BITS = 64
_MOST_PRIME_BITS = 31


def input_moments(
    module: Module, inputs: Sequence[Sequence[int]], moments: Sequence[int], bound: int
) -> list[list[int]]:
    """The moments of each input's weight, from those of the module's. None is above `bound`.

    An input has a coefficient for each power up to the number of its components, and gets one
    moment fewer.
    """
    length = sum(len(x) - 1 for x in inputs) + 1
    primes = list(_primes(min((_SUM_BITS - length.bit_length()) // 2, _MOST_PRIME_BITS), bound))
    modulus = math.prod(primes)
    found = [[0] * (len(x) - 1) for x in inputs]
    for prime in primes:
        # This is 1 modulo the prime, and 0 modulo the others.
        unit = modulus // prime * pow(modulus // prime, -1, prime)
        for i, residues in _ModuloPrime(module, inputs, prime).backwards(moments):
            found[i] = [total + unit * r for total, r in zip(found[i], residues, strict=True)]
    return [[total % modulus for total in own] for own in found]


def _primes(bits: int, bound: int) -> Iterator[int]:
    """The largest primes of so many bits, until their product is above the bound."""
    product = 1
    candidate = 2**bits - 1
    while product <= bound:
        if fmpz(candidate).is_prime():
            yield candidate
            product *= candidate
        candidate -= 2


class _ModuloPrime:
    """`terms` has the terms of each input, and `lengths` the length of a row below each level."""

    def __init__(self, module: Module, inputs: Sequence[Sequence[int]], prime: int) -> None:
        self.levels = module.levels
        self.prime = prime
        self.terms = [[(power, c % prime) for power, c in enumerate(x) if c] for x in inputs]
        self.lengths = list(accumulate((len(x) - 1 for x in inputs), initial=1))

    def backwards(self, moments: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
        """The number of each input with the moments of its weight, from the top down."""
        weights = np.zeros((3, self.lengths[-1]), np.uint32)
        weights[-1, : len(moments)] = [moment % self.prime for moment in moments]
        rows = zip(self.levels, self.lengths[1:], strict=True)
        sizes = [level.rows * length * weights.itemsize for level, length in rows]
        for i, below in states_downwards(sizes, np.array([[0], [1]], np.uint32), self._step):
            level, length = self.levels[i], self.lengths[i]
            carried, own = level.parts(weights)
            low, high = level.children(below)
            gaps = self._difference(high, low)
            shifts = range(self.lengths[i + 1] - length)
            yield i, [self._dot(own[:, b : b + length], gaps) for b in shifts]
            parts = (self._times(own[:, power : power + length], c) for power, c in self.terms[i])
            to_high = next(parts)
            for part in parts:
                to_high = self._reduced(to_high + part)
            to_low = self._difference(own[:, :length], to_high)
            weights = level.sums_by_child(carried[:, :length], to_low, to_high, self._reduced)

    def _step(self, i: int, below: Residues) -> Residues:
        """low + x·(high - low)."""
        level, length = self.levels[i], self.lengths[i]
        state = np.zeros((level.rows, self.lengths[i + 1]), np.uint32)
        carried, own = level.parts(state)
        low, high = level.children(below)
        gaps = self._difference(high, low)
        carried[:, :length] = below.take(level.carried, 0)
        own[:, :length] = low
        for power, c in self.terms[i]:
            own[:, power : power + length] += self._times(gaps, c)
            self._reduced(own)
        return state

    def _reduced(self, sums: Residues) -> Residues:
        """Reduce sums of two residues, in place. Less the prime, a small one wraps around."""
        return np.minimum(sums, sums - np.uint32(self.prime), out=sums)

    def _difference(self, first: Residues, second: Residues) -> Residues:
        wrapped = first - second
        return np.minimum(wrapped, wrapped + np.uint32(self.prime), out=wrapped)

    def _times(self, values: Residues, factor: int) -> Residues:
        if factor == 1:
            return values
        products = values.astype(np.int64) * factor
        products -= products // self.prime * self.prime  # NumPy's % is far slower
        return products.astype(np.uint32)

    def _dot(self, first: Residues, second: Residues) -> int:
        by_row = np.einsum("ij,ij->i", first, second, dtype=np.uint64)
        return int((by_row % np.uint64(self.prime)).sum())
