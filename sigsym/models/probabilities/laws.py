"""Open-PSA's built-in laws, each as the probability that the component works at the time t."""

from collections.abc import Callable

from flint import fmpq

from sigsym.core.ball_functions import NAN
from sigsym.core.errors import InvalidInputError
from sigsym.models.probabilities.arithmetic import Arithmetic, Value, refuse_if
from sigsym.models.probabilities.operations import probability

EXPONENTIAL = "exponential reliability"
GLM = "glm reliability"
WEIBULL = "weibull reliability"
FULL_TEST = "periodic-test-11 reliability"
_MOST_TESTS = 10**12
_Matrix = list[list[Value]]


def _exponential(on: Arithmetic, rate: Value, t: Value) -> Value:
    _not_negative(rate, t)
    return on.function("exp", -rate * t)


def _glm(on: Arithmetic, on_demand: Value, rate: Value, repair: Value, t: Value) -> Value:
    """Failed at the start with the probability `on_demand`, and repaired whenever it fails."""
    _not_negative(rate, repair, t)
    start, total = 1 - probability(on, on_demand), rate + repair
    if total == 0 or t == 0:
        return start
    transient = (start * rate - on_demand * repair) / total
    return repair / total + transient * _exponential(on, total, t)


def _weibull(on: Arithmetic, scale: Value, shape: Value, shift: Value, t: Value) -> Value:
    _not_negative(shift, t)
    _positive("the scale or the shape of a Weibull law", scale, shape)

    def ageing() -> Value:
        return on.function("exp", -on.power((t - shift) / scale, shape))

    return on.choose(on.less(shift, t), ageing, lambda: on.fraction(1)) if shift != 0 else ageing()


def _renewed(on: Arithmetic, rate: Value, period: Value, first: Value, t: Value) -> Value:
    """Each test makes it as good as new, just after the instant of the test."""

    def tested() -> Value:
        earlier = on.function("ceil", (t - first) / period) - 1
        return _exponential(on, rate, t - first - earlier * period)

    return _after_first(on, rate, period, first, t, tested)


def _repaired(
    on: Arithmetic, rate: Value, repair: Value, period: Value, first: Value, t: Value
) -> Value:
    """Each test starts the repair of a failed component.

    At a test it works or is in repair, so the chance a that it works goes from test to test by
    a -> a·stays + (1 - a)·returns, whose distance from its fixed point is geometric.
    """
    _not_negative(repair)

    def tested() -> Value:
        if rate == 0:
            return on.fraction(1)
        count = on.function("floor", (t - first) / period)
        since = t - first - count * period
        returns = _returning(on, rate, repair, period)
        ratio = _exponential(on, rate, period) - returns
        steady = returns / (1 - ratio)
        works = steady + (_exponential(on, rate, first) - steady) * on.power(ratio, count)
        back = _returning(on, rate, repair, since)
        return works * _exponential(on, rate, since) + (1 - works) * back

    return _after_first(on, rate, period, first, t, tested)


def _fully_tested(on: Arithmetic, *args: Value) -> Value:
    """Tests that take time, can cause a failure and can miss one, with repairs that can go wrong.

    Each phase is a linear map of (works, in repair, 1), and whole periods are a power of one map.
    """
    rate, test_rate, repair, period, first, shock, duration, is_available, cover, botch, t = args
    _not_negative(test_rate, repair, duration)
    refuse_if(duration > period, "a test lasts longer than the time between tests")
    shock, cover, botch = (probability(on, value) for value in (shock, cover, botch))
    zero, one = on.fraction(0), on.fraction(1)

    def phase(length: Value, stays: Value, found: Value, shown: Value = 1) -> _Matrix:
        back = (1 - botch) * _returning(on, rate, repair, length)
        waits = _exponential(on, repair, length)
        rows = [[shown * stays, back, zero], [-found * stays, waits - found, found]]
        return [*rows, [zero, zero, one]]

    def test(length: Value, shown: Value = 1) -> _Matrix:
        return phase(length, (1 - shock) * _exponential(on, test_rate, length), cover, shown)

    def test_and_run(length: Value) -> _Matrix:
        running = phase(length - duration, _exponential(on, rate, length - duration), zero)
        return _product(on, running, test(duration))

    def tested() -> Value:
        if on.is_symbolic:
            raise InvalidInputError(
                "a periodic test of 11 arguments has no closed form; give a number for the time "
                "and a value for each parameter"
            )
        count = on.function("floor", (t - first) / period)
        if not isinstance(count, fmpq):  # a ball that leaves the count open
            return NAN
        refuse_if(count > _MOST_TESTS, f"there are more than {_MOST_TESTS:,} tests")
        state, cycle = [[_exponential(on, rate, first)], [zero], [one]], test_and_run(period)
        for bit in reversed(f"{int(count.p):b}"):
            state = _product(on, cycle, state) if bit == "1" else state
            cycle = _product(on, cycle, cycle)
        since = t - first - count * period
        return on.choose(
            on.less(duration, since),
            lambda: _product(on, test_and_run(since), state)[0][0],
            lambda: _product(on, test(since, int(is_available != 0)), state)[0][0],
        )

    return _after_first(on, rate, period, first, t, tested)


def _after_first(
    on: Arithmetic, rate: Value, period: Value, first: Value, t: Value, tested: Callable[[], Value]
) -> Value:
    """Up to the first test, every tested component is exponential."""
    _not_negative(rate, first, t)
    _positive("the time between tests", period)
    return on.choose(on.less(first, t), tested, lambda: _exponential(on, rate, t))


def _returning(on: Arithmetic, rate: Value, repair: Value, t: Value) -> Value:
    """The chance that a component now in repair works after the time t."""
    if rate is repair or rate == repair:
        return repair * t * _exponential(on, rate, t)
    return repair * (_exponential(on, rate, t) - _exponential(on, repair, t)) / (repair - rate)


def _product(on: Arithmetic, a: _Matrix, b: _Matrix) -> _Matrix:
    columns = list(zip(*b, strict=True))
    return [
        [on.settled(sum(x * y for x, y in zip(row, column, strict=True))) for column in columns]
        for row in a
    ]


def _not_negative(*values: Value) -> None:
    for value in values:
        refuse_if(value < 0, "a rate or a time is negative")


def _positive(what: str, *values: Value) -> None:
    for value in values:
        refuse_if(value <= 0, f"{what} is not positive")


# The name of the step and its function, by the tag and the number of arguments.
LAWS: dict[tuple[str, int], tuple[str, Callable[..., Value]]] = {
    ("exponential", 2): (EXPONENTIAL, _exponential),
    ("exponential", 4): (GLM, _glm),
    ("glm", 4): (GLM, _glm),
    ("weibull", 4): (WEIBULL, _weibull),
    ("periodic-test", 4): ("periodic-test-4 reliability", _renewed),
    ("periodic-test", 5): ("periodic-test-5 reliability", _repaired),
    ("periodic-test", 11): (FULL_TEST, _fully_tested),
}
