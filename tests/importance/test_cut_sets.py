"""The smallest minimal sets and the likeliest cut sets."""

import json
import math
import random
from fractions import Fraction

import networkx as nx
import oracle
import pytest
import sympy
from running import ROOT

import sigsym as ss
from sigsym.cli.main import main


def random_tree(draw, labels):
    """A formula and its function, with votes, modules, and labels that are used twice."""
    if len(labels) == 1:
        return f"x{labels[0]}", lambda working: labels[0] in working
    cuts = sorted(draw.sample(range(1, len(labels)), draw.randint(1, min(3, len(labels) - 1))))
    groups = [labels[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    parts = [random_tree(draw, group) for group in groups]
    if draw.random() < 0.5:  # the parts become the inputs of a tangled module
        paths = [draw.sample(parts, 2) for _ in range(3)]
        text = " | ".join(f"({a}) & ({b})" for (a, _), (b, _) in paths)
        return text, lambda working: any(f(working) and g(working) for (_, f), (_, g) in paths)
    k = draw.randint(1, len(parts))
    text = f"atleast({k}, {', '.join(text for text, _ in parts)})"
    return text, lambda working: sum(f(working) for _, f in parts) >= k


def in_order(sets):
    return sorted(sets, key=lambda members: (len(members), sorted(members)))


@pytest.mark.parametrize("seed", range(40))
def test_against_enumeration(seed):
    draw, n = random.Random(seed), 9
    text, phi = random_tree(draw, [1, *draw.sample(range(1, n + 1), n)][seed % 2 :])
    system, everyone = ss.System(text, n), frozenset(range(1, n + 1))
    paths = in_order(oracle.minimal_sets(phi, n))
    cuts = in_order(oracle.minimal_sets(lambda failed: not phi(everyone - failed), n))
    for order in range(n + 2):
        assert system.minimal_path_sets(order) == [s for s in paths if len(s) <= order]
        assert system.minimal_cut_sets(max_order=order) == [s for s in cuts if len(s) <= order]

    p = {i: Fraction(draw.choice([0, 1, 4, 6, 6, 7, 8]), 8) for i in everyone}
    chances = {cut: math.prod(1 - p[i] for i in cut) for cut in cuts}
    ranked = system.likeliest_cut_sets(p, 10**9)
    assert len(ranked) == len(cuts) and dict(ranked) == chances
    keys = [(-chance, len(cut) if chance else 0) for cut, chance in ranked]
    assert keys == sorted(keys)
    for count in range(4):
        assert system.likeliest_cut_sets(p, count) == ranked[:count]
    assert [cut for cut, _ in system.likeliest_cut_sets("1/2", len(cuts))] == cuts


def test_the_karate_club_has_too_many_cut_sets_to_list():
    graph = nx.karate_club_graph()
    system = ss.System.from_graph(graph)
    with pytest.raises(ss.TooLargeError, match=r"max_order=k.*likeliest_cut_sets"):
        system.minimal_cut_sets()
    stars = [graph.edges(node) for node, degree in graph.degree if degree <= 2]
    small = system.minimal_cut_sets(max_order=2)
    assert {frozenset(map(frozenset, cut)) for cut in small} == {
        frozenset(map(frozenset, star)) for star in stars
    }
    likeliest = system.likeliest_cut_sets(0.9)
    assert [cut for cut, _ in likeliest] == small[:10]
    assert [str(chance) for _, chance in likeliest[:2]] == [
        "0.100000000000000",
        "0.0100000000000000",
    ]


def test_a_module_lists_only_the_sets_that_the_whole_needs():
    pairs = " ".join(f"(a{i} | b{i})" for i in range(40))  # 2^40 path sets of 40 members
    system = ss.System(f"c d (e | {pairs})")
    assert system.minimal_path_sets(41) == [{"c", "d", "e"}]
    with pytest.raises(ss.TooLargeError, match=r"1,099,511,627,777 minimal path.*lower max_order"):
        system.minimal_path_sets(42)


def test_a_large_vote():
    system = ss.k_out_of_n(1000, 2000)
    assert system.minimal_path_sets(999) == []
    with pytest.raises(ss.TooLargeError, match="at least about"):
        system.minimal_path_sets(1000)
    first, second = (cut for cut, _ in system.likeliest_cut_sets("1/2", 2))
    assert first == set(range(1, 1002)) and first ^ second == {1001, 1002}


def test_probabilities_that_doubles_cannot_tell_apart():
    tiny, system = sympy.Rational(1, 10**400), ss.series(3)
    p = [1 - tiny, 1 - tiny - tiny / 10**30, sympy.exp(-tiny / 2)]
    assert [cut for cut, _ in system.likeliest_cut_sets(p)] == [{2}, {1}, {3}]


def test_only_a_common_reliability_may_be_symbolic():
    x, system = sympy.Symbol("x"), ss.System("x1 (x2 | x3)")
    assert system.likeliest_cut_sets(x) == [({1}, 1 - x), ({2, 3}, (1 - x) ** 2)]
    with pytest.raises(ss.InvalidInputError, match="cannot be ranked with the reliability x"):
        system.likeliest_cut_sets([x, 0.5, 0.5])


@pytest.mark.parametrize("bad", [-1, 1.5, True, "many"])
def test_bad_sizes(bad):
    with pytest.raises(ss.InvalidInputError, match="max_order"):
        ss.bridge().minimal_cut_sets(bad)
    with pytest.raises(ss.InvalidInputError, match="count"):
        ss.bridge().likeliest_cut_sets(0.9, bad)


def test_limits(monkeypatch):
    monkeypatch.setenv("SIGSYM_LIMIT_SETS", "3")
    assert len(ss.bridge().minimal_cut_sets(2)) == 2
    with pytest.raises(ss.TooLargeError, match="4 sets are asked for"):
        ss.bridge().likeliest_cut_sets(0.9, 4)
    monkeypatch.setenv("SIGSYM_LIMIT_MEMORY", "100000")
    with pytest.raises(ss.TooLargeError, match="ranking the sets"):
        ss.k_out_of_n(500, 1000).likeliest_cut_sets(0.9, 3)


def test_the_command(capsys):
    tree = str(ROOT / "examples/models/feedwater.xml")
    assert main([tree, "--time", "24", "--cut-sets", "2", "--format", "json"]) == 0
    first, second = json.loads(capsys.readouterr().out)["cut_sets"]
    assert first["components"] == ["[pumpA pumpB]", "turbine"]
    assert second == {"components": ["tank"], "probability": "1.00000000000000e-6"}

    assert main(["x1 (x2 | x3)", "--cut-sets", "5"]) == 0
    assert capsys.readouterr().out.endswith("cut set  order\n{1}      1\n{2, 3}   2\n")
    for wrong, message in [(["0"], "from 1 up"), (["1", "--estimate"], "not go with --cut-sets")]:
        assert main(["x1 x2", "--cut-sets", *wrong]) == 2
        assert message in capsys.readouterr().err
