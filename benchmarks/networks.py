"""All-terminal path counts, against Graphillion.

The folder's networks.json is a list of {"name", "edges", "terminals", "failing"}; those with
null terminals and failing links are run.
"""

import importlib.util
import json

import networkx as nx
from measure import in_turn, verdict

import sigsym as ss

PATIENCE = 60


def with_sigsym(graph):
    return [int(count) for count in ss.System.from_graph(graph).path_counts()]


def with_graphillion(graph):
    from graphillion import GraphSet

    rank = {node: i for i, node in enumerate(nx.utils.reverse_cuthill_mckee_ordering(graph))}
    links = sorted(graph.edges, key=lambda link: sorted(map(rank.get, link)))
    GraphSet.set_universe(links, traversal="as-is")
    connected = GraphSet.graphs(vertex_groups=[list(graph)])
    return [connected.graph_size(k).len() for k in range(len(links) + 1)]


def run(folder):
    path = folder / "networks.json"
    if not path.exists() or not importlib.util.find_spec("graphillion"):
        print("Networks: skipped; they need networks.json and pip install graphillion\n")
        return
    importlib.import_module("graphillion")  # neither side is timed while it imports
    cases = json.loads(path.read_text("utf-8"))
    graphs = {
        case["name"]: nx.Graph(map(tuple, case["edges"]))
        for case in cases
        if case["terminals"] is None and case["failing"] == "links"
    }
    # One process for each side: Graphillion is far quicker once its tables have grown.
    sides = [in_turn(job, [*graphs.values()], PATIENCE) for job in (with_sigsym, with_graphillion)]
    times, unfinished = [], []
    for name, (ours, our_time, _), (theirs, their_time, _) in zip(graphs, *sides, strict=True):
        assert ours and theirs in (ours, None), name
        (times if theirs else unfinished).append((our_time, their_time))
        peer = f"{their_time:6.3f} s" if theirs else f"stopped after {PATIENCE} s"
        print(f"{name:24} {our_time:6.3f} s   Graphillion {peer}")
    for name, rows in [("that both finish", times), ("in all, at least", times + unfinished)]:
        ours, theirs = map(sum, zip(*rows, strict=True))
        print(f"Networks {name}: {ours:.2f} s; Graphillion {theirs:.2f} s")
        verdict("times as fast", theirs / ours, "at least 10", theirs >= 10 * ours)
