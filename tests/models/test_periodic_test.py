"""Open-PSA's periodic test, against its Markov chain integrated phase by phase."""

from functools import cache
from typing import NamedTuple

import mpmath
import pytest
from open_psa_text import T, refs, tree
from sympy import Symbol

import sigsym as ss

# A component that is being tested is in one of the last two states.
UP, DOWN, IN_REPAIR, UP_IN_TEST, DOWN_IN_TEST = STATES = range(5)
DIGITS = 30


class Component(NamedTuple):
    """The arguments of the longest form, in their order. The defaults give perfect tests."""

    rate: str = "0.002"
    rate_in_test: str = "0"
    repair_rate: str = "0.01"
    period: int = 300
    first_test: int = 50
    failure_at_test: str = "0"
    duration: int = 0
    is_available_in_test: bool = True
    detection: str = "1"
    bad_restart: str = "0"


def jumps(chances):
    """The matrix of an instant. A state with no entry in `chances` stays as it is."""
    matrix = mpmath.zeros(len(STATES))
    for state in STATES:
        for target, chance in chances.get(state, {state: 1}).items():
            matrix[target, state] = chance
    return matrix


@cache
def flow(component, length):
    """The matrix of a stretch of time in which no test begins or ends."""
    repair_rate = mpmath.mpf(component.repair_rate)
    bad_restart = mpmath.mpf(component.bad_restart)
    rates = {
        (UP, DOWN): mpmath.mpf(component.rate),
        (UP_IN_TEST, DOWN_IN_TEST): mpmath.mpf(component.rate_in_test),
        (IN_REPAIR, UP): repair_rate * (1 - bad_restart),
        (IN_REPAIR, DOWN): repair_rate * bad_restart,
    }
    generator = mpmath.zeros(len(STATES))
    for (state, target), rate in rates.items():
        generator[target, state] += rate
        generator[state, state] -= rate
    return mpmath.expm(generator * length)


@mpmath.workdps(DIGITS)
def unavailability(component, time, once_found=IN_REPAIR):
    """A test passes over a component in repair. What is due just at `time` has not yet happened."""
    shock = mpmath.mpf(component.failure_at_test)
    detection = mpmath.mpf(component.detection)
    begin = jumps({UP: {UP_IN_TEST: 1 - shock, DOWN_IN_TEST: shock}, DOWN: {DOWN_IN_TEST: 1}})
    end = jumps({UP_IN_TEST: {UP: 1}, DOWN_IN_TEST: {once_found: detection, DOWN: 1 - detection}})
    instants = []
    for start in range(component.first_test, time, component.period):
        instants.append((start, begin))
        if start + component.duration < time:
            instants.append((start + component.duration, end))
    chances = mpmath.matrix([int(state == UP) for state in STATES])
    now = 0
    for instant, jump in instants:
        chances = jump * (flow(component, instant - now) * chances)
        now = instant
    chances = flow(component, time - now) * chances
    if component.is_available_in_test:
        return 1 - chances[UP] - chances[UP_IN_TEST]
    return 1 - chances[UP]


@pytest.fixture
def model(write):
    def model(*arguments):
        return ss.read_model(write(tree(refs("a"), {"a": ("periodic-test", *arguments, T)})))

    return model


def agrees(got, expected):
    return float(got) == pytest.approx(float(expected), rel=1e-14, abs=1e-25)


# With the first test at 50: before it, at it, and in the periods after 1, 2, 3, 6 and 14 tests.
TIMES = [20, 50, 60, 200, 365, 390, 700, 1700, 4000]
AT_A_LATER_TEST = 650


@pytest.mark.parametrize("component", [Component(), Component(first_test=0, period=70)])
def test_four_arguments_renew_at_each_test(model, component):
    tested = model(component.rate, component.period, component.first_test)
    formula = tested.unreliability(Symbol("t"))
    for time in [*TIMES, AT_A_LATER_TEST]:
        expected = unavailability(component, time, once_found=UP)
        assert agrees(tested.unreliability(time), expected)
        assert agrees(formula.subs("t", time).evalf(DIGITS), expected)


@pytest.mark.parametrize(
    "component",
    [
        Component(),
        Component(repair_rate="0.002"),
        Component(repair_rate="0.0005", first_test=700),
        Component(repair_rate="0"),
        Component(rate="0"),
    ],
)
def test_five_arguments_start_a_repair(model, component):
    tested = model(component.rate, component.repair_rate, component.period, component.first_test)
    formula = tested.unreliability(Symbol("t"))
    for time in [*TIMES, AT_A_LATER_TEST]:
        expected = unavailability(component, time)
        assert agrees(tested.unreliability(time), expected)
        assert agrees(formula.subs("t", time).evalf(DIGITS), expected)


IMPERFECT = Component(
    rate_in_test="0.007", failure_at_test="0.03", duration=40, detection="0.8", bad_restart="0.1"
)


@pytest.mark.parametrize(
    "component",
    [
        IMPERFECT,
        IMPERFECT._replace(is_available_in_test=False),
        IMPERFECT._replace(repair_rate="0.002", is_available_in_test=False),
        IMPERFECT._replace(duration=0),
        IMPERFECT._replace(duration=300),
        IMPERFECT._replace(detection="0"),
    ],
)
def test_eleven_arguments_make_tests_and_repairs_imperfect(model, component):
    tested = model(*component)
    for time in TIMES:
        assert agrees(tested.unreliability(time), unavailability(component, time))
