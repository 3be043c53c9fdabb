"""Repair, against the Markov chain of all the components together."""

import itertools
import math
import random

import mpmath
import pytest
import sympy
from open_psa_text import T, group, refs, tree
from running import compile_tex, needs_tex
from sympy import Rational, exp, oo
from sympy.stats import Exponential, Gamma, LogNormal, Pareto, Uniform, Weibull

import sigsym as ss

rate, mu, t = sympy.symbols("lambda mu t", positive=True)
S = ss.System("x1 (x2 | x3)")
PAIRS = ss.series([ss.parallel(2)] * 8, disjoint=True)


class Chain:
    """Each component runs through `phases` with these rates, and is then down until repaired."""

    def __init__(self, system, phases, repairs):
        self.states = list(itertools.product(*(range(len(own) + 1) for own in phases)))
        self.moves = []
        for a, state in enumerate(self.states):
            for i, phase in enumerate(state):
                is_down = phase == len(phases[i])
                after = (*state[:i], 0 if is_down else phase + 1, *state[i + 1 :])
                speed = repairs[i] if is_down else phases[i][phase]
                self.moves.append((a, self.states.index(after), speed))
        self.up = [
            system.works(
                c
                for c, k, own in zip(system.components, state, phases, strict=True)
                if k < len(own)
            )
            for state in self.states
        ]
        self.generator = sympy.zeros(len(self.states))
        for a, b, speed in self.moves:
            self.generator[b, a] += speed
            self.generator[a, a] -= speed

    def in_the_long_run(self):
        (shares,) = self.generator.to_DM().to_field().nullspace().to_Matrix().tolist()
        return self._answers([share / sum(shares) for share in shares])

    def at(self, time):
        with mpmath.workdps(40):
            shares = mpmath.expm(mpmath.matrix((self.generator * time).n(40)))[:, 0]
            return self._answers([sympy.Float(share, 40) for share in shares])

    def _answers(self, shares):
        """The availability, the unavailability and the frequency."""
        up, down = (
            sum(share for share, works in zip(shares, self.up, strict=True) if works == wanted)
            for wanted in (True, False)
        )
        failures = (shares[a] * speed for a, b, speed in self.moves if self.up[a] > self.up[b])
        return up, down, sum(failures)


def long_run(model):
    return model.availability(), model.unreliability(oo), model.failure_frequency()


def at(model, time):
    return model.availability(time), model.unreliability(time), model.failure_frequency(time)


def are_close(got, expected, tolerance=1e-14):
    pairs = zip(got, expected, strict=True)
    return all(abs(sympy.N(a, 30) / sympy.N(b, 30) - 1) < tolerance for a, b in pairs)


@pytest.mark.parametrize("seed", range(6))
def test_the_long_run_of_random_systems(seed):
    draw = random.Random(seed)
    sets = [draw.sample(range(1, 5), draw.randint(1, 3)) for _ in range(3)]
    system = ss.System.from_path_sets(sets, 4)
    rates, repairs = ([Rational(draw.randint(1, 30), 7) for _ in range(4)] for _ in range(2))
    model = ss.Model(system, [Exponential("T", own) for own in rates], repairs)
    up, down, frequency = Chain(system, [[own] for own in rates], repairs).in_the_long_run()
    assert long_run(model) == (up, down, frequency)
    assert (model.mean_up_time(), model.mean_down_time()) == (up / frequency, down / frequency)


def test_a_finite_time_with_some_components_not_repaired():
    model = ss.Model(
        S, [Exponential("T", 1), Gamma("T", 2, Rational(1, 3)), Exponential("T", 5)], {1: 4, 3: 2}
    )
    expected = Chain(S, [[1], [3, 3], [5]], [4, 0, 2]).at(Rational(1, 2))
    assert are_close(at(model, "1/2"), expected, 1e-25)
    assert are_close(at(model, 0.5), expected)
    assert are_close([value.subs(t, 0.5) for value in at(model, t)], expected)
    assert at(model, 0) == (1, 0, 1)


def test_in_the_long_run_only_the_mean_life_matters():
    expected = Chain(S, [[2, 2], [1, 3], [5]], [4, 7, 2]).in_the_long_run()
    laws = [
        Gamma("T", 2, Rational(1, 2)),
        Exponential("A", 1) + Exponential("B", 3),
        Uniform("T", 0, Rational(2, 5)),
    ]
    assert long_run(ss.Model(S, laws, [4, 7, 2])) == expected


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (Weibull("T", 1234.5, 1.7654), 1234.5 * math.gamma(1 + 1 / 1.7654)),
        (LogNormal("T", 1, Rational(1, 2)), math.exp(1.125)),
    ],
)
def test_a_mean_life_that_is_a_float(law, mean):
    assert are_close([ss.Model(ss.series(1), law, 2).mean_up_time()], [mean])
    down = ss.Model(ss.parallel(3), law, mu).unreliability(oo)
    assert are_close([sympy.lambdify(mu, down)(1e6)], [(1 + 1e6 * mean) ** -3])


def test_symbols_give_the_factored_fractions():
    model = ss.Model(S, Exponential("T", rate), mu)
    up, down, frequency = Chain(S, [[rate]] * 3, [mu] * 3).in_the_long_run()
    got = (*long_run(model), model.mean_up_time(), model.mean_down_time())
    assert got == tuple(map(sympy.factor, (up, down, frequency, up / frequency, down / frequency)))


def test_a_long_series_and_importances_are_in_lowest_terms():
    rates = sympy.symbols("l:10", positive=True)
    model = ss.Model(ss.series(10), [Exponential("T", own) for own in rates], mu)
    assert model.mean_up_time() == 1 / sum(rates)
    pair = ss.Model(ss.parallel(2), Exponential("T", rate), mu)
    assert pair.importance("risk_achievement_worth", oo)[1] == (rate + mu) / rate


def test_a_large_formula_neither_cancels_nor_underflows():
    down = ss.Model(ss.k_out_of_n(20, 40), Exponential("T", rate), mu).unreliability(oo)
    q = Rational(1, 1001)
    expected = sum(math.comb(40, k) * q**k * (1 - q) ** (40 - k) for k in range(21, 41))
    assert are_close([sympy.lambdify([rate, mu], down)(1e-13, 1e-10)], [expected])


@pytest.mark.parametrize("system", [ss.series(2), ss.parallel(2), S])
def test_small_unavailabilities_keep_their_digits(system):
    tiny, n = Rational(1, 10**12), system.n
    chain = Chain(system, [[tiny]] * n, [1] * n)
    floats = ss.Model(system, Exponential("T", 1e-12), 1)
    symbols = ss.Model(system, Exponential("T", rate), 1)
    for time, expected in (oo, chain.in_the_long_run()), (3, chain.at(3)):
        assert are_close(at(floats, time), expected)
        assert are_close([sympy.lambdify(rate, f)(1e-12) for f in at(symbols, time)], expected)
    assert are_close([sympy.lambdify(t, f)(3.0) for f in at(floats, t)], chain.at(3), 1e-9)


@pytest.mark.parametrize("repair", [None, Rational(1, 8)])
def test_many_different_components_stay_exact(repair):
    rates = [Rational(1, 100 + 7 * i * i) for i in range(16)]
    exact = ss.Model(PAIRS, [Exponential("T", own) for own in rates], repair)
    total = [own + (repair or 0) for own in rates]
    q = [(own / both * (1 - exp(-2 * both))).n(40) for own, both in zip(rates, total, strict=True)]
    pairs = [1 - a * b for a, b in zip(q[::2], q[1::2], strict=True)]
    up = math.prod(pairs)
    slopes = [up / pairs[i // 2] * q[i ^ 1] for i in range(16)]
    frequency = sum(b * own * (1 - x) for b, own, x in zip(slopes, rates, q, strict=True))
    got = at(exact, 2)
    assert not any(value.has(sympy.Float) for value in got)
    assert are_close(got, (up, 1 - up, frequency), 1e-25)
    assert are_close(exact.importance("birnbaum", 2).values(), slopes, 1e-25)


@pytest.mark.parametrize("measure", ["criticality", "fussell_vesely", "risk_reduction_worth"])
def test_nested_importances_agree_with_floats(measure):
    system = ss.System("x1 (x2 | x3 x4) (x5 | x6 | x7)")
    model = ss.Model(system, [Exponential("T", i) for i in range(1, 8)], 9)
    assert are_close(*(model.importance(measure, time).values() for time in (1, 1.0)))


def test_an_exact_formula_that_is_too_long_is_refused():
    model = ss.Model(ss.k_out_of_n(10, 20), [Exponential("T", i) for i in range(1, 21)], 9)
    with pytest.raises(ss.InvalidInputError, match="too long; give a float for the time"):
        model.availability(1)


def test_a_file_with_repair(write):
    events = {"a": ("GLM", 0, 1, 9, T), "b": ("GLM", ("div", 1, 2), 1, 9, T)}
    model = ss.read_model(write(tree(("and", refs("a", "b")), events), "m.xml"))
    assert long_run(model) == Chain(ss.parallel(2), [[1]] * 2, [9] * 2).in_the_long_run()
    assert at(model, 0) == (1, 0, Rational(1, 2))
    assert "2 repaired components, so the top event's probability is an unav" in model.description


def test_a_common_cause_has_its_share_of_the_failures(write):
    shared = group("beta-factor", "ab", ("GLM", 0, 1, 9, T), [("div", 1, 5)])
    model = ss.read_model(write(tree(("and", refs("a", "b")), {}, shared), "m.xml"))
    own, common = Rational(4, 50), Rational(1, 50)
    assert model.availability() == (1 - common) * (1 - own**2)
    # Each event ends at the repair rate, and in the long run it occurs as often as it ends.
    assert model.failure_frequency() == 9 * (common * (1 - own**2) + 2 * own**2 * (1 - common))


def test_a_periodic_test_has_no_long_run(write):
    model = ss.read_model(write(tree(refs("a"), {"a": ("periodic-test", 1, 2, 3, T)}), "m.xml"))
    assert "unavailability" in model.description and model.availability(1) == exp(-1)
    for ask in model.availability, lambda: model.failure_frequency(1):
        with pytest.raises(ss.InvalidInputError, match="'a' has neither a law nor constant rates"):
            ask()


def test_without_repair_the_frequency_is_the_density():
    laws = [Weibull("T", 3, 2), Gamma("T", 2, 1), Uniform("T", 0, 5)]
    model, life = ss.Model(S, laws), S.lifetime(laws)
    assert are_close(at(model, 2), (life.survival(2), 1 - life.survival(2), life.density(2)), 1e-25)
    assert long_run(model) == (0, 1, 0) and "unavailability" not in model.description
    assert ss.Model(S, Weibull("T", 1, Rational(1, 2))).failure_frequency(0) == oo


@pytest.mark.parametrize(
    ("law", "repair", "ask", "message"),
    [
        (Weibull("T", 1, 2), 1, lambda m: m.availability(1), "law Weibull.*exponential.*time=oo"),
        (Pareto("T", 1, 1), 1, ss.Model.availability, "infinite mean"),
        (Exponential("T", 1), 1, ss.Model.lifetime, "it is repaired.*mean_up_time"),
        (Exponential("T", 1), 1, ss.Model.barlow_proschan, "it is repaired"),
        (Exponential("T", 1), 1, ss.Model.unreliability, "time=oo for the long run"),
        (Exponential("T", 1), None, ss.Model.mean_down_time, "give repair rates"),
        (Exponential("T", 1), 1, lambda m: m.derive("mean_up_time", 1), "leave out time="),
    ],
)
def test_refusals(law, repair, ask, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ask(ss.Model(S, law, repair))


def test_the_working():
    model = ss.Model(ss.System("A | W"), Exponential("T", rate), mu)
    for target in "availability", "failure_frequency", "mean_up_time", "mean_down_time":
        working = model.derive(target)
        assert working.result == working.steps[-1].value == getattr(model, target)()
    assert "MDT = (1 - V) / F" in str(working)  # the components have taken A and W
    slopes = [row[1] for row in working.steps[-3].value]
    assert slopes == [rate / (rate + mu)] * 2
    assert model.derive("availability", t).result == model.availability(t)


@needs_tex
def test_the_working_compiles(tmp_path):
    model = ss.Model(ss.bridge(), Exponential("T", rate), mu)
    compile_tex(model.derive("mean_down_time").to_latex(standalone=True), tmp_path)
