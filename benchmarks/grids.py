"""Corner-to-corner grids, from the graph to the answer, against RePyability's floats.

Each job runs in a process of its own. The jobs take turns, and each is given its median time.
"""

import importlib.util
import math
import statistics

import networkx as nx
from measure import isolated, verdict

import sigsym as ss

ROUNDS = 5
RELIABILITY = 0.9
LARGE, SMALL = nx.grid_2d_graph(10, 10), nx.grid_2d_graph(8, 8)


def ours(grid):
    return ss.System.from_graph(grid, [min(grid), max(grid)])


def theirs(grid):
    from repyability import Network

    links = {link: (*link, 1 - RELIABILITY) for link in grid.edges}
    return Network(links, min(grid), max(grid))


def measured(jobs):
    """Each job's result and its median time, by name."""
    runs = {name: [] for name in jobs}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            runs[name].append(isolated(lambda _, job=job: job(), None))
    results, times = {}, {}
    for name, own in runs.items():
        results[name], _, peak = own[0]
        times[name] = statistics.median(seconds for _, seconds, _ in own)
        print(f"{name:44} {times[name]:6.3f} s {peak:5.0f} MB")
    return results, times


def judge(name, ratio, most):
    verdict(name, ratio, f"at most {most}", ratio <= most)


def against_repyability():
    if not importlib.util.find_spec("repyability"):
        print("Grids: skipped; they need pip install repyability\n")
        return
    small = nx.grid_2d_graph(3, 3)
    theirs(small).sf(), ours(small).birnbaum(RELIABILITY)  # neither side is timed while it imports
    print("The 10 x 10 grid")
    results, times = measured(
        {
            "reliability": lambda: ours(LARGE).reliability(RELIABILITY),
            "RePyability's reliability": lambda: theirs(LARGE).sf(),
            "Birnbaum": lambda: dict(ours(LARGE).birnbaum(RELIABILITY)),
            "RePyability's Birnbaum": lambda: theirs(LARGE).birnbaum_importance(),
            "signature": lambda: ours(LARGE).signature(),
        }
    )
    expected = results["RePyability's reliability"]
    for found in results["reliability"], results["signature"].reliability_polynomial(RELIABILITY):
        assert math.isclose(found, expected, rel_tol=1e-12)
    for link, value in results["RePyability's Birnbaum"].items():
        assert math.isclose(results["Birnbaum"][link], value, rel_tol=1e-6), link
    one_float = times["RePyability's reliability"]
    judge("reliability, times RePyability's time", times["reliability"] / one_float, 0.75)
    judge("Birnbaum, likewise", times["Birnbaum"] / times["RePyability's Birnbaum"], 0.75)
    judge("exact signature, times RePyability's one float", times["signature"] / one_float, 2)


def barlow_proschan():
    print("The 8 x 8 grid")
    results, times = measured(
        {
            "signature": lambda: ours(SMALL).signature(),
            "Barlow-Proschan": lambda: dict(ours(SMALL).barlow_proschan()),
        }
    )
    assert sum(results["Barlow-Proschan"].values()) == 1
    judge("Barlow-Proschan, times the signature", times["Barlow-Proschan"] / times["signature"], 5)


def run():
    against_repyability()
    barlow_proschan()
