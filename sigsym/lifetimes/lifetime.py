"""The lifetime of a system."""

import math
import warnings
from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import sympy
from sympy import Expr, S

from sigsym._stored import stored
from sigsym.core.cached import cached
from sigsym.core.components import Components
from sigsym.core.containers import is_collection, pairs
from sigsym.core.errors import InvalidInputError, brief, choice, counted, listing
from sigsym.core.frozen import Frozen
from sigsym.core.labels import label_text
from sigsym.core.limits import check
from sigsym.core.numbers import exact, is_float, probability, whole
from sigsym.core.types import Design, Number
from sigsym.lifetimes.by_component import ByComponent
from sigsym.lifetimes.derivation import note_mean
from sigsym.lifetimes.distorted import Distorted, SurvivalCopula
from sigsym.lifetimes.law import Law, has_floats, laws_of, mended
from sigsym.lifetimes.laws.pieces import T
from sigsym.lifetimes.quantities import Quantities, elementwise
from sigsym.lifetimes.survival_function import ByType, Survival
from sigsym.typeset.derivation import Derivation, derivation_of
from sigsym.typeset.steps import Log

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

Numbers: TypeAlias = "Number | Sequence[Number] | NDArray[numpy.number]"
Values: TypeAlias = "Expr | NDArray[numpy.float64]"

_MOST_DIGITS = 1000
_LONGEST_SHOWN = 200


@stored
class Lifetime(Frozen):
    r"""The distribution of a system's lifetime :math:`T`, made by `lifetime`.

    With independent components, :math:`\Pr(T > t) = h(\bar F_1(t), \dots, \bar F_n(t))`.
    Results are exact where there is a closed form. Otherwise, and where a float was given, they
    are floats of `digits` significant digits. A symbolic time is taken to be at least 0. An array
    of times gives an array of floats.

    References
    ----------
    Marichal (2015), Eq. (5), for the reliability function :math:`h`.

    Examples
    --------
    >>> from sympy import Lambda, Symbol, exp
    >>> from sigsym import bridge
    >>> rate, t = Symbol("lambda", positive=True), Symbol("t")
    >>> bridge().lifetime(Lambda(t, exp(-rate * t))).mean()
    49/(60*lambda)
    """

    # `_design` is a design, or the names, sizes and counts of a survival signature.
    _stored = ("_design", "_laws", "_digits", "_has_floats", "_copula")
    _design: Any
    _laws: tuple[Law, ...]
    _digits: int
    _has_floats: bool
    _copula: SurvivalCopula | None

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise InvalidInputError(
            "a Lifetime is not made directly; call system.lifetime(distribution), or that method "
            "of a signature"
        )

    def survival(self, t: Numbers) -> Values:
        r"""The probability :math:`S(t) = \Pr(T > t)` that the system still works at time t.

        Parameters
        ----------
        t
            A time, a symbol, or an array of times.

        References
        ----------
        Marichal (2015), Eq. (5), for :math:`h`.

        Examples
        --------
        >>> from sympy import Symbol, stats
        >>> from sigsym import parallel
        >>> life = parallel(2).lifetime(stats.Exponential("T", 1))
        >>> life.survival(Symbol("t"))
        2*exp(-t) - exp(-2*t)
        >>> life.survival(0.5)
        0.845181878253825
        """
        return self._value(t, "survival")

    def density(self, t: Numbers) -> Values:
        r"""The probability density :math:`-S'(t)`; where it jumps, its value just after t.

        Parameters
        ----------
        t
            A time, a symbol, or an array of times.

        References
        ----------
        SAS/STAT User's Guide, "Failure Time Distribution".

        Examples
        --------
        >>> from sympy import Symbol, stats
        >>> from sigsym import series
        >>> series(3).lifetime(stats.Exponential("T", 1)).density(Symbol("t"))
        3*exp(-3*t)
        """
        return self._value(t, "density")

    def hazard(self, t: Numbers) -> Values:
        r"""The failure rate :math:`-S'(t) / S(t)`.

        Parameters
        ----------
        t
            A time, a symbol, or an array of times. A time that the system cannot reach is
            refused, and gives nan in an array.

        References
        ----------
        SAS/STAT User's Guide, "Failure Time Distribution".

        Examples
        --------
        >>> from sympy import Symbol, stats
        >>> from sigsym import series
        >>> series(3).lifetime(stats.Weibull("T", 1, 2)).hazard(Symbol("t"))
        6*t
        """
        return self._value(t, "hazard")

    def mean_residual_life(self, t: Numbers) -> Values:
        r"""The mean life that is left at age t: :math:`\int_t^\infty S(u)\,du / S(t)`.

        Parameters
        ----------
        t
            A time that the system can reach, a symbol, or an array of times.

        References
        ----------
        Guess and Proschan (1985).

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import parallel
        >>> parallel(2).lifetime(stats.Uniform("T", 0, 1)).mean_residual_life("1/2")
        5/18
        """
        return self._answer(self._quantities.mean_residual_life, t, "t", exact)

    def moment(self, k: Number) -> Expr:
        r"""The moment :math:`E[T^k] = \int_0^\infty k t^{k-1} S(t)\,dt`, which may be ``oo``.

        Parameters
        ----------
        k
            The order, from 0 up. It need not be whole.

        References
        ----------
        PlanetMath, "Expectation of a non negative random variable".

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import series
        >>> series(2).lifetime(stats.Exponential("T", 1)).moment(2)
        1/2
        """
        order = exact(k, "k")
        if order.is_negative:
            raise InvalidInputError(f"k is {brief(k)}; give an order from 0 up")
        return self._quantities.moment(order, self._is_float(k)) if order != 0 else S.One

    def mean(self) -> Expr:
        r"""The mean time to failure :math:`\int_0^\infty S(t)\,dt`, which may be ``oo``.

        References
        ----------
        PlanetMath, "Expectation of a non negative random variable".

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import System
        >>> System("x1 (x2 | x3)").lifetime(stats.Lomax("T", 2, 1)).mean()
        7/15
        """
        return self.moment(1)

    def variance(self) -> Expr:
        r"""The variance :math:`E[T^2] - E[T]^2`; ``oo`` if the second moment is.

        References
        ----------
        PlanetMath, "Expectation of a non negative random variable".

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import parallel
        >>> parallel(2).lifetime(stats.Exponential("T", 1)).variance()
        5/4
        """
        return self._quantities.variance(self._has_floats)

    def quantile(self, p: Numbers) -> Values:
        r"""The first time t at which :math:`\Pr(T \le t) = p`.

        Parameters
        ----------
        p
            A probability strictly between 0 and 1, or an array of them.

        References
        ----------
        Devroye (1986), Section 2.2, as stated in Wikipedia, "Inverse transform sampling".

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import bridge
        >>> bridge().lifetime(stats.Exponential("T", 1)).quantile("1/2")
        log(2)
        """
        return self._answer(self._quantities.quantile, p, "p", _share)

    def sample(
        self, size: int | tuple[int, ...], seed: "int | numpy.random.Generator | None" = None
    ) -> "NDArray[numpy.float64]":
        r"""Independent draws of :math:`T`, as the quantiles of uniform numbers.

        Parameters
        ----------
        size
            The number of draws, or the shape of the array.
        seed
            A whole number from 0 up or a NumPy generator, to get the same draws again.

        References
        ----------
        Devroye (1986), Section 2.2, as stated in Wikipedia, "Inverse transform sampling".

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import parallel
        >>> times = parallel(2).lifetime(stats.Exponential("T", 1)).sample(10_000, seed=1)
        >>> round(float(times.mean()), 1)
        1.5
        """
        import numpy as np

        from sigsym.lifetimes.evaluation.sampling import times_at

        shape = [whole(n, "size", 0) for n in (size if isinstance(size, tuple) else [size])]
        check("memory", 100 * math.prod(shape), "the sample needs about {} bytes")
        if seed is not None and not isinstance(seed, np.random.Generator | np.random.SeedSequence):
            seed = whole(seed, "seed", 0)
        curve = self._quantities.curve
        shares = np.random.default_rng(seed).random(math.prod(shape)).clip(2.0**-54)
        return (times_at(curve, shares) if len(shares) else shares).reshape(shape)

    def derive(self, target: str) -> Derivation:
        r"""The working of the mean, from :math:`h` to :math:`\int_0^\infty S(t)\,dt`.

        Parameters
        ----------
        target
            "mean".

        References
        ----------
        Marichal (2015), Eq. (5), for :math:`h`.

        PlanetMath, "Expectation of a non negative random variable".

        Examples
        --------
        >>> from sympy import stats
        >>> from sigsym import bridge
        >>> working = bridge().lifetime(stats.Exponential("T", 1)).derive("mean")
        >>> working.steps[0].value, working.result
        (2*x**5 - 5*x**4 + 2*x**3 + 2*x**2, 49/60)
        """
        choice(target, ["mean"], "target")
        mean = note_mean(self._quantities, log := Log(), self._has_floats, self._owners())
        return derivation_of("The mean lifetime", log, mean)

    def _owners(self) -> list[str]:
        """For each law of the survival function, the components that have it."""
        if isinstance(self._design, tuple):
            return [f"type {label_text(name)}" for name in self._design[0]]
        if len(set(self._laws)) == 1:
            return ["a component"]
        owners: dict[Law, list[Hashable]] = {}
        for law, label in zip(self._laws, self._design.components, strict=True):
            owners.setdefault(law, []).append(label)
        return [f"component{'s' * (len(own) > 1)} {listing(own)}" for own in owners.values()]

    @cached
    def _quantities(self) -> Quantities:
        return Quantities(self._survival(), self._digits)

    def _survival(self) -> Survival:
        design, laws = self._design, [mended(law) for law in self._laws]
        if isinstance(design, tuple):
            return ByType(laws, design[1], [exact(count) for count in design[2]])
        if self._copula is not None:
            return Distorted(laws, design, self._copula)
        if len(set(laws)) > 1:
            return ByComponent(laws, design._diagram)
        counts, domination = ([*map(exact, v)] for v in (design.path_counts(), design.domination()))
        return ByType(laws[:1], [design.n], counts, domination)

    def _is_float(self, given: Any) -> bool:
        return self._has_floats or is_float(given)

    def _value(self, t: Any, part: str) -> Values:
        if _is_array(t):
            return elementwise(lambda times: self._quantities.doubles(times, part), t, "t")
        return self._quantities.value(exact(t, "t"), self._is_float(t), part)

    def _answer(
        self, ask: Callable[[Expr, bool], Expr], given: Any, what: str, read: Callable[..., Expr]
    ) -> Values:
        if not _is_array(given):
            return ask(read(given, what), self._is_float(given))
        self._quantities.curve  # noqa: B018 (refuses symbols)
        return elementwise(lambda xs: [float(ask(read(x, what), True)) for x in xs], given, what)

    def _words(self) -> str:
        kinds = len(set(self._laws))
        laws = "one distribution" if kinds == 1 else f"{kinds} distributions"
        n = sum(self._design[1]) if isinstance(self._design, tuple) else self._design.n
        kind = "independent" if self._copula is None else "dependent"
        return f"Lifetime of {counted(n, f'{kind} component')} with {laws}"

    def __repr__(self) -> str:
        return f"<{self._words()}>"

    def _formula(self) -> str:
        h = "h" if self._copula is None else r"h_{\hat{C}}"
        survival = h + r"\bigl(\overline{F}(t)\bigr)"
        if len(set(self._laws)) > 1:
            survival = h + r"\bigl(\overline{F}_1(t), \ldots, \overline{F}_n(t)\bigr)"
        elif (law := self._laws[0]).is_explicit and len(law.pieces) == 1:
            text = sympy.latex(law.pieces[0].survival.xreplace({T: sympy.Symbol("t")}))
            survival += rf",\quad \overline{{F}}(t) = {text}" * (len(text) <= _LONGEST_SHOWN)
        return rf"\text{{{self._words()}:}}\quad \Pr(T_S > t) = {survival}"


def lifetime_of(
    design: Design, components: Components | None, distribution: Any, digits: Any, copula: Any
) -> Lifetime:
    """The lifetime of a design. Only a system has `components`, and so may have a law for each."""
    if components is not None and is_collection(distribution):
        given = components.each(distribution, "the distributions")
    elif pairs(distribution) is not None or isinstance(distribution, list | tuple):
        raise InvalidInputError(
            "a vector does not tell components apart; give one distribution, or ask the System"
        )
    else:
        given = [distribution]
    if copula is not None and not isinstance(copula, SurvivalCopula):
        raise InvalidInputError(
            f"copula is {brief(copula)}; give a Copula, such as Copula.clayton(n, theta)"
        )
    life = _lifetime(design, given, digits, copula)
    if copula is not None:
        life._quantities  # noqa: B018 (refuses a copula that does not fit)
    elif design._is_dependent:
        warnings.warn(
            "this vector comes from a q, but lifetime() takes the components as independent with "
            "one law, so the result is not that of the system under q; call "
            "system.lifetime({component: law, ...}), with copula= for dependent components",
            stacklevel=3,
        )
    return life


def lifetime_of_table(
    names: Sequence[Hashable],
    sizes: Sequence[int],
    counts: Sequence[Any],
    distributions: Sequence[Any],
    digits: Any,
) -> Lifetime:
    """The lifetime for a survival signature, whose flat `counts` of working states go by type."""
    numbers = tuple(count if isinstance(count, int) else exact(count) for count in counts)
    if numbers[0] != 0 or numbers[-1] != 1:
        raise InvalidInputError(
            "the system has no lifetime, as it may work with no component or fail with all; give "
            "a table that goes from 0 to 1"
        )
    return _lifetime((tuple(names), tuple(sizes), numbers), distributions, digits, None)


def _lifetime(design: Any, given: Sequence[Any], digits: Any, copula: Any) -> Lifetime:
    if (precision := whole(digits, "digits")) > _MOST_DIGITS:
        raise InvalidInputError(f"digits is {brief(digits)}; ask for at most {_MOST_DIGITS}")
    laws = laws_of(given)
    floats = any(map(has_floats, {id(one): one for one in given}.values()))
    return Lifetime._of(design, laws, precision, floats, copula)


def _is_array(given: Any) -> bool:
    return is_collection(given) or type(given).__name__ == "ndarray"


def _share(given: Any, what: str) -> Expr:
    if (share := probability(given, what)) in (0, 1):
        raise InvalidInputError(f"{what} is {brief(given)}; give a value strictly between 0 and 1")
    return share
