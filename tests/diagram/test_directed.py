import random

import networkx as nx
import oracle
import pytest
from sympy import Rational

import sigsym as ss
from sigsym.diagram.building.compile import compile_structure
from sigsym.diagram.folding.polynomial import polynomial
from sigsym.diagram.sweeping.directed import reachability
from sigsym.diagram.sweeping.schedule import schedule
from sigsym.structure.opposite_arcs import with_arcs_paired


def mostly_two_way(rng):
    """A system on a ring with chords, of which a few are one-way, doubled or perfect."""
    size = rng.randint(4, 6)
    links = [(i, (i + 1) % size) for i in range(size)]
    graph = nx.MultiDiGraph(links + [(v, u) for u, v in links])
    for _ in range(rng.randint(1, 4)):
        u, v = rng.sample(range(size), 2)
        graph.add_edges_from([(u, v), (v, u)][: 1 + (rng.random() < 0.7)])
    terminals = rng.sample(range(size), rng.choice([2, 2, 3, size]))
    perfect = (
        terminals + [arc for arc in graph.edges if arc[0] != terminals[0]][: rng.randint(0, 2)]
    )
    return ss.System.from_graph(graph, terminals, rng.choice(["links", "both"]), perfect)


def paired_polynomial(system):
    return polynomial(compile_structure(with_arcs_paired(system._structure)))


@pytest.mark.parametrize("seed", range(60))
def test_pairing_keeps_h_wherever_the_network_stands(seed):
    rng = random.Random(seed)
    network = mostly_two_way(rng)
    a, b = rng.sample(network.components, 2)
    for system in [
        network,
        network.dual(),
        network | ss.series([a]),
        network.compose({a: ss.parallel(["spare", "other"])}),
        network.compose({a: ss.series([b])}),
    ]:
        assert paired_polynomial(system) == polynomial(system._diagram)


def test_a_two_way_grid_needs_no_directed_sweep(limit):
    limit("diagram_nodes", 50_000)
    grid, ends = nx.grid_2d_graph(6, 6), [(0, 0), (5, 5)]
    expected = polynomial(ss.System.from_graph(grid, ends)._diagram)
    assert paired_polynomial(ss.System.from_graph(grid.to_directed(), ends)) == expected + [0] * 60


def test_opposite_arcs_stay_apart_for_every_other_question():
    arcs = [("s", "a"), ("s", "b"), ("a", "b"), ("b", "a"), ("a", "t"), ("b", "t")]
    system = ss.System.from_graph(nx.DiGraph(arcs), ["s", "t"])
    paths = [{arcs[i] for i in path} for path in [(0, 4), (1, 5), (0, 2, 5), (1, 3, 4)]]
    p = {arc: Rational(1, i) for i, arc in enumerate(arcs, 2)}
    assert system.reliability_polynomial() == ss.bridge().reliability_polynomial()
    assert system.reliability(p) == oracle.reliability(oracle.phi_of(paths), p)
    assert set(system.minimal_path_sets()) == set(map(frozenset, paths))


@pytest.mark.parametrize("terminals", [[0, 7], [0, 3, 6, 9], None])
def test_the_directed_sweep_agrees_with_the_undirected_one(terminals):
    graph = nx.petersen_graph()
    plain, directed = (ss.System.from_graph(g, terminals) for g in (graph, graph.to_directed()))
    assert polynomial(directed._diagram) == polynomial(plain._diagram) + [0] * 15


@pytest.mark.parametrize("width", [9, 17, 33, 64, 65])
def test_masks_of_every_length(width):
    graph = nx.petersen_graph().to_directed()
    arcs = [(u, v, i) for i, (u, v) in enumerate(graph.edges)]
    steps, needed = schedule([None] * 10, arcs, [0, 7, 8], directed=True)
    shift = width - needed
    highest = [
        step._replace(
            slot=step.slot + shift, other=None if step.other is None else step.other + shift
        )
        for step in steps
    ]
    modules = reachability(steps, needed, [0, 7, 8]), reachability(highest, width, [0, 7, 8])
    assert modules[0].layers == modules[1].layers


def test_a_directed_sweep_past_its_limit_is_refused(limit):
    limit("memory", 10**6)
    system = ss.System.from_graph(nx.grid_2d_graph(8, 8).to_directed(), [(0, 0), (7, 7)])
    with pytest.raises(ss.TooLargeError, match="the sweep needs"):
        system.minimal_path_sets()


@pytest.mark.parametrize("seed", range(4))
def test_runs_of_perfect_links_between_failing_nodes(seed):
    graph = nx.gnp_random_graph(9, 0.4, seed, directed=True)
    graph.remove_edges_from([(0, 7), (0, 8)])
    counts = [0] * 7
    for working in oracle.subsets(range(1, 7)):
        counts[len(working)] += {7, 8} <= nx.descendants(graph.subgraph({0, 7, 8, *working}), 0)
    assert list(ss.System.from_graph(graph, [0, 7, 8], "nodes").path_counts()) == counts
