"""The order of a sweep, and the merging of its states. Sizes are counts, so they are stable."""

import random

import networkx as nx
import numpy as np
import oracle
import pytest

import sigsym as ss
from sigsym.diagram.sweeping import layers, node_order


def layers_of(system):
    return [module.layers for module in system._diagram.modules]


@pytest.mark.parametrize("corners", [[(0, 0), (8, 8)], [(0, 8), (8, 0)]])
def test_a_one_way_grid_is_swept_along_its_arcs(corners, limit):
    limit("diagram_nodes", 200_000)  # across them it has a million nodes
    grid = nx.grid_2d_graph(9, 9)
    steps = nx.shortest_path_length(grid, corners[0])
    arcs = nx.DiGraph([sorted(link, key=steps.get) for link in grid.edges])
    counts = ss.System.from_graph(arcs, corners).path_counts()
    assert counts[15:17] == (0, 12870)  # the shortest paths: 16 choose 8


@pytest.mark.parametrize("seed", range(30))
def test_dense_directed_networks_against_enumeration(seed):
    draw = random.Random(seed)
    failing = ["links", "nodes", "both"][seed % 3]
    n, m = {"links": (6, 11), "nodes": (11, 36), "both": (5, 8)}[failing]
    while True:
        graph = nx.gnm_random_graph(n, m, draw, directed=True)
        terminals = list(range(draw.choice([2, 2, 3])))
        graph.remove_edges_from([(0, 1), (2, 1)])
        if set(terminals[1:]) <= nx.descendants(graph, 0):
            break
    system = ss.System.from_graph(graph, terminals, failing)
    parts = set(system.components)

    def phi(working):
        failed, reached = parts - working, [0]
        for u in reached:
            reached += [v for v in graph[u] if v not in reached and not {v, (u, v)} & failed]
        return set(terminals) <= set(reached)

    assert set(system.minimal_path_sets()) == oracle.minimal_sets(phi, system.components)


def test_clashing_hashes_and_long_keys_give_the_same_diagram(monkeypatch):
    def grid():
        return ss.System.from_graph(nx.grid_2d_graph(3, 4), [(0, 0), (2, 3)])

    expected = layers_of(grid())
    monkeypatch.setattr(layers, "_multipliers", lambda count: np.zeros(count, np.uint64))
    monkeypatch.setattr(layers, "_KEY_BITS", 0)
    assert layers_of(grid()) == expected


@pytest.mark.parametrize("cell", [np.uint8, np.uint32, np.uint64, object])
def test_states_that_differ_only_in_their_highest_bits_are_merged(cell):
    shift = 70 if cell is object else np.iinfo(cell).bits - 3
    columns = [(a << shift, b << shift) for a in range(8) for b in range(8)] * 3
    states = np.array(columns, cell).T
    distinct, targets = layers.merged(states, np.full(len(columns), layers.OPEN, np.intc))
    assert distinct.shape == (2, 64) and (distinct[:, targets - 2] == states).all()


@pytest.mark.parametrize("directed", [False, True])
def test_few_failing_nodes_get_a_short_search_however_dense_the_links(directed, monkeypatch):
    beams, run = [], node_order._BeamSearch.run
    monkeypatch.setattr(node_order._BeamSearch, "run", lambda s, b: beams.append(b) or run(s, b))
    graph = nx.gnp_random_graph(20, 0.5, 1, directed)
    graph.remove_edges_from([(0, 19)])
    system = ss.System.from_graph(graph, [0, 19], "nodes")
    relays = {node for node in graph[0] if 19 in graph[node]}
    assert system.path_counts()[1] == len(relays) and beams == [2]
