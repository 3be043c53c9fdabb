import csv
from itertools import product
from math import comb

import oracle
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

import sigsym as ss


def test_importance_of_the_bridge():
    assert [*ss.bridge().barlow_proschan().values()] == [Rational(k, 30) for k in (7, 7, 2, 7, 7)]
    assert ss.bridge().birnbaum()[3] == Rational(1, 8)
    p = sympy.Symbol("p")
    assert ss.bridge().birnbaum(p)[3] == sympy.expand(2 * p**2 * (1 - p) ** 2)
    assert ss.k_out_of_n(3, 5).birnbaum(p)[1] == sympy.expand(6 * p**2 * (1 - p) ** 2)


@given(oracle.path_families(), st.lists(st.fractions(0, 1, max_denominator=5), min_size=6))
def test_birnbaum_is_the_pivotal_difference(family, values):
    n, paths = family
    p, phi = dict(enumerate(values[:n], 1)), oracle.phi_of(paths)
    system = ss.System.from_path_sets(paths, n)
    expected = {
        i: oracle.reliability(phi, p | {i: 1}) - oracle.reliability(phi, p | {i: 0}) for i in p
    }
    assert system.birnbaum(p) == expected
    floats = system.birnbaum({i: float(value) for i, value in p.items()})
    assert [*map(float, floats.values())] == pytest.approx(
        [*map(float, expected.values())], rel=1e-14, abs=0
    )
    assert system.reliability(p) == oracle.reliability(phi, p) == 1 - system.unreliability(p)


@given(oracle.path_families(7), st.lists(st.sampled_from("cab"), min_size=7))
def test_survival_signature(family, letters):
    n, paths = family
    types = {}
    for i in range(1, n + 1):
        types.setdefault(letters[i - 1], []).append(i)
    table, phi = ss.System.from_path_sets(paths, n).survival_signature(types), oracle.phi_of(paths)
    for cell in product(*(range(len(members) + 1) for members in types.values())):
        states = [
            a for a in oracle.subsets(n) if cell == tuple(len(a & set(m)) for m in types.values())
        ]
        assert table[cell] == Rational(sum(map(phi, states)), len(states))
    for p in (
        {"a": Rational(1, 3), "b": 1, "c": Rational(3, 4)},
        {t: sympy.Symbol(t) for t in "abc"},
    ):
        expected = oracle.reliability(phi, {i: p[letters[i - 1]] for i in range(1, n + 1)})
        assert table.reliability({name: p[name] for name in types}) == sympy.expand(expected)


def test_survival_rows():
    table = ss.bridge().survival_signature({"=outer": [1, 2, 4, 5], "middle": [3]})
    frame = pd.DataFrame(table.rows())
    assert frame.shape == (10, 3) and frame.iloc[5].tolist() == [2, 1, Rational(2, 3)]
    rows = list(csv.reader(table.to_csv().splitlines()))
    assert rows[0][0] == "'=outer" and rows[6][:3] == ["2", "1", "2/3"]


@given(oracle.path_families(3), oracle.path_families(3), oracle.path_families(3))
def test_compose_and_extend(outer, first, second):
    (n, paths), phi = outer, oracle.phi_of(outer[1])
    system = ss.System.from_path_sets(paths, n + 1)
    inner = {1: (10, *first), n + 1: (20, *second)}
    modules = {
        i: ss.System.from_path_sets([[c + at for c in p] for p in sets], range(at + 1, at + m + 1))
        for i, (at, m, sets) in inner.items()
    }
    labels = [*range(2, n + 1), *(c for module in modules.values() for c in module.components)]

    def whole(a):
        return phi(
            a | {i for i, (at, _, s) in inner.items() if oracle.phi_of(s)({c - at for c in a})}
        )

    assert system.compose(modules).path_counts() == oracle.path_counts(whole, labels)
    signature = system.compose({i: module.signature() for i, module in modules.items()})
    assert type(signature) is ss.Signature
    assert signature.path_counts() == oracle.path_counts(whole, labels)
    assert system.signature().extend(6).path_counts() == oracle.path_counts(phi, 6)


def test_compose_with_symbols():
    a = sympy.Symbol("a")
    assert ss.series(2).compose({1: ss.Signature([a, 1 - a])}) == (
        (1 + 2 * a) / 3,
        (2 - 2 * a) / 3,
        0,
    )


def monotone_tables(n):
    if n == 0:
        return [(0,), (1,)]
    halves = monotone_tables(n - 1)
    return [low + high for low in halves for high in halves if all(map(int.__le__, low, high))]


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5])
def test_realizable_is_exactly_what_enumeration_finds(n):
    tables = [table for table in monotone_tables(n) if table[0] < table[-1]]
    found = {
        tuple(sum(v for m, v in enumerate(t) if m.bit_count() == k) for k in range(n + 1))
        for t in tables
    }
    for middle in product(*(range(comb(n, k) + 1) for k in range(1, n))):
        counts = (0, *middle, 1)
        if all(counts[k] * (n - k) <= counts[k + 1] * (k + 1) for k in range(n)):
            signature = ss.PathCounts(counts).signature()
            assert signature.is_realizable() == (counts in found)
            if counts in found:
                assert oracle.path_counts(signature.realize().works, n) == counts


def test_realize_a_large_signature():
    signature = ss.consecutive_k_out_of_n(3, 60).signature()
    assert signature.realize().signature() == signature


@pytest.mark.parametrize(
    ("n", "systems", "signatures"),
    [
        (1, 1, 1),
        (2, 2, 2),
        (3, 5, 5),
        (4, 20, 17),
        (5, 180, 79),
        pytest.param(6, 16143, 520, marks=pytest.mark.slow),
    ],
)
def test_coherent_systems(n, systems, signatures):
    found = ss.coherent_systems(n)
    assert len(found) == systems and all(system.is_coherent and system.n == n for system in found)
    assert len({system.signature() for system in found}) == signatures


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            lambda: ss.series(3).survival_signature({"a": [1, 2], "b": [2, 3]}),
            "component 2 is in both",
        ),
        (lambda: ss.series(3).survival_signature({"a": [1, 2]}), "component 3 has no type"),
        (lambda: ss.series(2).survival_signature({"a": [1, 2]})[3], "up to"),
        (
            lambda: ss.series(["a", "b", "c"]).compose(
                {"a": ss.series(2), "b": ss.series(1), "c": ss.Signature([1])}
            ),
            "share component 1",
        ),
        (lambda: ss.Signature(["1/3", "2/3"]).realize(), "4/3 path sets of size 1"),
        (lambda: ss.Signature(["1/3", "1/3", 0, "1/3"]).realize(), "size 1"),
        (lambda: ss.PathCounts([0, 1, 2, 1]).signature().dual().extend(2), "from 3 up"),
        (lambda: ss.PathCounts([0, 2, 2, 1]).signature().realize(), "size 2.*size 1.*Kruskal"),
        (lambda: ss.bridge().reliability(1.5), "between 0 and 1"),
        (lambda: ss.bridge().reliability({1: 1}), "2, 3, 4, 5 has no value"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        make()
