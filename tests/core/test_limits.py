import pytest
from running import capped, needs_linux

import sigsym as ss

REFUSALS = """
import itertools, networkx, sympy
jobs = [
    lambda: ss.System("(" * 10**6 + "x1" + ")" * 10**6),
    lambda: ss.series(10**9),
    lambda: ss.series(itertools.count()),
    lambda: ss.System("x1", components=10**9),
    lambda: ss.consecutive_k_out_of_n(3, 10**9),
    lambda: ss.Signature([1]).extend(10**9),
    lambda: ss.Signature(itertools.repeat(0)),
    lambda: ss.reflect(sympy.Symbol("x"), 10**9),
    lambda: ss.System.from_function(any, 40).signature(),
    lambda: ss.parallel(60).reliability_function(),
    lambda: ss.parallel(60).reliability(sympy.symbols("p:60")),
    lambda: ss.multilinear(ss.coproduct(*sympy.symbols("a:60"))),
    lambda: ss.k_out_of_n(50, 100).minimal_path_sets(),
    lambda: ss.consecutive_k_out_of_n(3, 1000).minimal_path_sets(),
    lambda: ss.consecutive_k_out_of_n(3, 1000).signed_dominations(),
    lambda: ss.parallel(40).survival_signature({i: [i] for i in range(1, 41)}),
    lambda: ss.parallel(40).probability_signature(ss.RelativeQuality.symbolic(40)),
    lambda: ss.System.from_graph(networkx.complete_graph(40)).signature(),
    lambda: ss.coherent_systems(7),
]
for number, job in enumerate(jobs):
    try:
        job()
        print(number, "passed")
    except ss.TooLargeError as error:
        assert "limit" in str(error)
print(ss.bridge().signature())
"""


@needs_linux
def test_refusals_under_a_cap_leave_the_interpreter_alive():
    assert capped(REFUSALS) == "(0, 1/5, 3/5, 1/5, 0)\n"


@needs_linux
@pytest.mark.slow
def test_large_families_fit_in_a_gigabyte():
    code = """
from math import comb
assert ss.k_out_of_n(500, 1000).signature().at(501) == 1
assert ss.series(5000).signature().at(1) == 1
assert ss.consecutive_k_out_of_n(3, 1000).signature().at(3) * comb(1000, 3) == 998
print(next(line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line))
"""
    assert int(capped(code)) < 2**20


@needs_linux
@pytest.mark.slow
def test_deep_inputs_do_not_crash(write):
    gate = '<define-gate name="g{}"><{op}><basic-event name="e{}"/><event name="g{}"/></{op}>'
    gate += "</define-gate>"
    gates = "".join(gate.format(i, i % 3, i + 1, op=("or", "and")[i % 2]) for i in range(30_000))
    path = write(f'<opsa-mef><define-fault-tree name="t">{gates}</define-fault-tree></opsa-mef>')
    code = f"""
print(ss.read({str(path)!r}) == ss.System("e0 (e1 | e2)", ["e0", "e1", "e2", "g30000"]))
chain = ss.System.from_path_sets([i, i + 1] for i in range(1, 20000))
print(chain.works({{19998, 19999}}), chain.is_coherent)
opening = "".join(f"x{{i}} {{'|&'[i % 2]}} (" for i in range(9000))
print(ss.System(opening + "a" + ")" * 9000).works({{0}}))
"""
    assert capped(code) == "True\nTrue True\nTrue\n"


def test_the_refusal_gives_the_size_the_limit_and_the_cure():
    with pytest.raises(ss.TooLargeError) as refusal:
        ss.parallel(60).reliability_function()
    assert f"{2**60 - 1:,}" in str(refusal.value)
    assert "200,000" in str(refusal.value) and "sigsym.limits.terms" in str(refusal.value)


def test_a_limit_can_be_raised(limit):
    limit("terms", 6)
    with pytest.raises(ss.TooLargeError):
        ss.parallel(3).reliability_function()
    ss.limits.terms = 7
    try:
        assert len(ss.parallel(3).reliability_function().args) == 7
    finally:
        del ss.limits.terms


@pytest.mark.parametrize(("name", "value"), [("term", 5), ("terms", 0), ("terms", "many")])
def test_a_wrong_limit_is_refused(name, value):
    with pytest.raises(ss.InvalidInputError):
        setattr(ss.limits, name, value)


@pytest.mark.parametrize("name", ["diagram_nodes", "memory"])
def test_a_diagram_past_its_budget(limit, name):
    limit(name, 2000)
    with pytest.raises(ss.TooLargeError, match=name):
        ss.consecutive_k_out_of_n(40, 200).signature()


def test_file_size(write, limit):
    limit("file_size", 10)
    with pytest.raises(ss.TooLargeError, match="20 bytes"):
        ss.read(write("1 2 3 4 5 6 7 8 9 10"))


def test_integers_past_pythons_4300_digits_print():
    small = "1/1" + "0" * 5000
    signature = ss.Signature([small, "9" * 5000 + "/1" + "0" * 5000])
    assert small in str(signature)
    assert len(repr(signature)) + len(signature._repr_latex_()) < 500
    assert "digits" in signature.derive("domination").to_latex()
