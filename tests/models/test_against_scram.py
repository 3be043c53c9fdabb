"""Random models against SCRAM, which prints six digits. Skipped where it is not installed."""

import doctest
import random
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from open_psa_text import T, define, group, refs, tree, xml
from running import ROOT

import sigsym as ss

pytestmark = pytest.mark.skipif(not shutil.which("scram"), reason="needs the scram command")


def scram(path, time):
    """The probability of each top gate."""
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", "-l", "1"]
    done = subprocess.run([*command, "--mission-time", str(time), path], capture_output=True)
    assert done.returncode == 0, done.stderr
    results = ElementTree.fromstring(done.stdout).iter("sum-of-products")
    return {result.get("name"): float(result.get("probability")) for result in results}


def expressions(rng):
    """One of each operation, law and deviate but the histogram, which SCRAM defines otherwise."""

    def x(low=0.1, high=0.45):
        return round(rng.uniform(low, high), rng.choice([2, 9])) or high

    def rate():
        return float(f"{10 ** rng.uniform(-5, -2):.4g}")

    def truth():
        return rng.choice(["lt", "gt", "leq", "geq", "eq", "df"]), *rng.choices([1, 2], k=2)

    def tests():
        return rng.choice([100, 120.0, x(50, 700)]), rng.choice([0, 200, x(1, 1500)])

    same = rate()
    # SCRAM asks that a function's whole range lie within [0, 1].
    functions = ["abs", "acos", "asin", "atan", "cos", "sin", "sinh", "tan", "tanh", "sqrt"]
    yield from (("div", ("add", (name, x()), 2), 6) for name in functions)
    yield from ((name, x(), x()) for name in ("add", "mul", "min", "max", "mean", "pow"))
    yield from (("div", (name, x(1.5, 2.5)), 20) for name in ("cosh", "exp", "log", "log10"))
    yield from (("div", (name, x(1, 9)), 11.0) for name in ("ceil", "floor"))
    yield from [("neg", -x()), ("sub", 1, x(), x()), ("div", 1, ("pi",), 2)]
    yield "div", ("mod", rng.randint(1, 99), 7), 9.0
    for condition in truth(), ("not", truth()), ("and", truth(), True), ("or", truth(), truth()):
        yield "ite", condition, x(), x()
    yield "switch", ("case", truth(), x()), ("case", ("gt", T, 900), x()), x()
    yield "exponential", rate(), T
    yield "GLM", x(), rate(), rng.choice([0, rate()]), T
    yield "Weibull", x(500, 5000), x(0.5, 3), rng.choice([0, x(1, 1500)]), T
    yield "periodic-test", rate(), *tests(), T
    for repair in rate(), same, 0.5:
        yield "periodic-test", same, repair, *tests(), T
        for is_available in True, False:
            test = x(0, 0.1), x(1, 45), is_available, x(0.5, 1), x(0, 0.1)
            yield "periodic-test", same, rate(), repair, *tests(), *test, T
    yield from [("uniform-deviate", x(), 0.5), ("normal-deviate", x(), 0.01)]
    yield from [("lognormal-deviate", rate(), 3, 0.95), ("lognormal-deviate", -x(4, 6), x())]
    yield "exponential", ("gamma-deviate", x(1, 3), rate() / 100), T
    yield "exponential", ("div", ("beta-deviate", x(1, 3), x(2, 9)), 1000), T


SEEDS = [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 30))]


@pytest.mark.parametrize("seed", SEEDS)
def test_each_expression(write, seed):
    rng = random.Random(seed)
    events = {f"e{i}": expression for i, expression in enumerate(expressions(rng))}
    gates = [define("gate", f"g{name}", refs(name)) for name in events]
    path, time = write(tree(("or", refs(*events)), events, *gates)), rng.choice([1000, 1210, 8760])
    expected, model = scram(path, time), ss.read_model(path, top="top")
    got = {name: 1 - p for name, p in model.reliabilities(time).items()}
    got |= {name: not works for name, works in model.fixed.items()}
    for name, expression in events.items():
        assert float(got[name]) == pytest.approx(expected[f"g{name}"], rel=1e-5), xml(expression)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("model", ["beta-factor", "MGL", "alpha-factor", "phi-factor"])
def test_each_common_cause_model(write, model, seed):
    rng = random.Random(seed)
    members = "abcde"[: rng.randint(3, 5)]
    count = {"beta-factor": 1, "MGL": rng.randint(1, len(members) - 1)}.get(model, len(members))
    factors = [rng.randint(1, 19) / 100 for _ in range(count)]
    if model in ("alpha-factor", "phi-factor"):
        factors[0] = round(1 - sum(factors[1:]), 2)
    voting = 'atleast min="2"', refs(*rng.sample(members, 3))
    formula = "or", ("and", refs("z"), refs(members[-1])), voting
    common = group(model, members, ("exponential", rng.randint(1, 99) / 1e5, T), factors)
    path = write(tree(formula, {"z": 0.1}, common))
    expected = scram(path, 500)["top"]
    assert float(ss.read_model(path).unreliability(500)) == pytest.approx(expected, rel=1e-5)


def test_the_file_of_the_engineers_guide():
    guide = (ROOT / "docs/engineer.md").read_text("utf-8").split("## Start from a fault tree")[0]
    source = "".join(re.findall(r"^```pycon\n(.*?)^```", guide, re.S | re.M))
    names = {}
    for example in doctest.DocTestParser().get_examples(source):
        exec(example.source, names)
    (probability,) = scram(names["path"], 720).values()
    assert probability == pytest.approx(float(names["unattended"].unreliability(720)), rel=1e-5)
