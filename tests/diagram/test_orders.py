import random
import tempfile
import threading
from functools import reduce
from operator import and_, or_

import pytest
import sympy

import sigsym as ss
from sigsym.diagram.building import copying, order_search
from sigsym.diagram.building.engine import Trial
from sigsym.diagram.building.factoring import factored
from sigsym.diagram.building.variable_orders import CandidateOrders
from sigsym.structure.circuit import AND, COMPONENT, OR, Gate, post_order

x = sympy.Symbol("x")


def hazards(flags, trains):
    """Works if some train does; a train needs, for each hazard, its absence or its own guard."""
    return ss.parallel(
        [
            ss.series([ss.parallel([f"flag{f}", f"guard{t}_{f}"]) for f in range(flags)])
            for t in range(trains)
        ]
    )


def pairs(count):
    """Gates for (a1 | a2 | ...) & (a1 b1 | a2 b2 | ...), and its worst and best orders."""
    gates = {i: Gate(COMPONENT, (), i) for i in range(2 * count)}
    gates |= {2 * count + i: Gate(AND, (i, count + i)) for i in range(count)}
    top = 3 * count
    gates[top], gates[top + 1] = (Gate(OR, tuple(range(i, i + count))) for i in (0, 2 * count))
    gates[top + 2] = Gate(AND, (top, top + 1))
    return gates, tuple(range(2 * count)), tuple(j for i in range(count) for j in (i, count + i))


@pytest.fixture
def trials(monkeypatch):
    seen, run = [], Trial.run
    monkeypatch.setattr(Trial, "run", lambda trial: (seen.append(trial), run(trial))[1])
    return seen


def test_hazard_flags_stay_with_their_events(limit):
    """Train by train, as any depth-first walk goes, the diagram has over 2^40 nodes."""
    limit("diagram_nodes", 200_000)
    # By inclusion and exclusion over the trains that work.
    terms = [(-1) ** (j + 1) * sympy.binomial(3, j) * (x + (1 - x) * x**j) ** 40 for j in (1, 2, 3)]
    expected = sum(sympy.Poly(term) for term in terms)
    assert hazards(40, 3).reliability_polynomial() == expected.as_expr()


def test_losing_orders_cost_little(trials):
    assert hazards(40, 3).is_coherent
    assert sum(trial.capacity for trial in trials if trial.size is None) < 20_000


def test_the_search_is_repeatable_and_leaves_the_random_state_alone():
    gates, _, _ = pairs(20)
    state = random.getstate()
    first, second = (CandidateOrders(gates, max(gates)).ranked(is_thorough=True) for _ in range(2))
    assert first == second and random.getstate() == state
    assert all(sorted(order) == list(range(40)) for order in first)


def test_a_wrong_favourite_is_overtaken(monkeypatch):
    gates, worst, best = pairs(24)
    monkeypatch.setattr(CandidateOrders, "ranked", lambda *_, **__: [worst, best])
    monkeypatch.setattr(order_search, "_COSTLY_BUDGET", 2**13)
    assert order_search.best_trial(gates, max(gates)).order == best


def test_a_hopeless_module_gets_the_whole_limit_twice_and_no_more(limit, trials):
    limit("diagram_nodes", 140_000)
    rng = random.Random(1)
    system = ss.System.from_path_sets(rng.sample(range(120), 4) for _ in range(240))
    with pytest.raises(ss.TooLargeError, match="over 140,000 nodes"):
        system.signature()
    assert [trial.capacity for trial in trials].count(140_000) == 2


@pytest.mark.parametrize("has_folder", [True, False])
def test_copying_through_a_file_or_for_want_of_one(monkeypatch, tmp_path, has_folder):
    monkeypatch.setattr(copying, "_FEWEST_NODES_EXPORTED", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path if has_folder else tmp_path / "none"))
    # Component 3 is absorbed, so one level of the diagram is empty.
    paths = [{1, 2}, {1, 2, 3}, {2, 4}, {3, 4, 5, 6}, {4, 5}, {1, 5, 6}]
    system = ss.System.from_path_sets(paths)
    assert sorted(map(sorted, system.minimal_path_sets())) == [[1, 2], [1, 5, 6], [2, 4], [4, 5]]
    assert ss.System("a | a b").minimal_path_sets() == [{"a"}]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("most_bytes", [0, 100, 5000])
def test_a_file_that_is_cut_short_is_not_believed(monkeypatch, most_bytes):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(copying, "_FEWEST_NODES_EXPORTED", 0)
    system = ss.System.from_cut_sets([i, i + 1] for i in range(299))
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, before[1]))
    try:
        counts = system.path_counts()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert counts[::-1] == tuple(sympy.binomial(301 - j, j) for j in range(301))


def test_a_deep_diagram_is_built_and_copied_from_a_thread_with_a_small_stack():
    system, found = ss.System.from_cut_sets([i, i + 1] for i in range(6000)), []
    thread = threading.Thread(target=lambda: found.append(system.is_coherent))
    before = threading.stack_size(2**18)
    try:
        thread.start()
    finally:
        threading.stack_size(before)
    thread.join()
    assert found == [True]


def truth_table(gates):
    """The last gate's value in all 64 states of the leaves 0 to 5, as bits."""
    values = {}
    for number, (kind, args, _) in gates.items():
        if kind == COMPONENT:
            values[number] = sum((state >> number & 1) << state for state in range(64))
        else:
            values[number] = reduce(and_ if kind == AND else or_, map(values.get, args))
    return values[number]


def test_factoring_keeps_the_function_and_uses_shared_gates_less():
    rng, saved = random.Random(0), 0
    for _ in range(300):
        gates = {i: Gate(COMPONENT, (), i) for i in range(6)}
        inner, outer = rng.sample([AND, OR], 2)
        for kind, count, below in [(outer, 4, range(6)), (inner, 6, range(4, 10))]:
            for _ in range(count):
                gates[len(gates)] = Gate(kind, tuple(rng.sample(below, rng.randint(1, 3))))
        gates[16] = Gate(outer, tuple(range(10, 15)))
        gates[17] = Gate(rng.choice([AND, OR]), (16, rng.randrange(10, 16)))
        gates = {number: gates[number] for number in post_order(17, lambda g, s=gates: s[g].args)}
        result = factored(gates, 17)
        assert truth_table(result) == truth_table(gates)
        before, after = (
            sum(6 <= arg < 10 for gate in side.values() for arg in gate.args)
            for side in (gates, result)
        )
        saved += before - after
    assert saved > 300
