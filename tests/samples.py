"""One of each public object, of each stored form."""

import networkx as nx
import sympy
from sympy import stats

import sigsym as ss
from sigsym import RelativeQuality as Q


def public_objects():
    a, bridge = sympy.Symbol("a", positive=True), ss.bridge()
    derivation = bridge.derive("probability_signature", q=Q.symbolic(5))
    return {
        "formula": ss.System(ss.coproduct(a, sympy.Symbol("x_2")), ["50%", 2, "a"]),
        "voting": ss.k_out_of_n(2, 3),
        "network": ss.System.from_graph(nx.complete_graph(4), [0, 1], "both").dual(),
        "function": ss.System.from_function(lambda working: len(working) > 1, 3),
        "weighted": ss.weighted_threshold([3, 2, 1, 1], 4),
        "realized": bridge.signature().realize(),
        "signature": ss.Signature([a, 1 - a]),
        "tail": bridge.tail_signature(),
        "domination": bridge.domination(),
        "counts": bridge.path_counts(),
        "coproduct": ss.series(["50%", ss.parallel([(1, 2), 3])]).structure_function(),
        "symbolic": Q.symbolic(3),
        "exchangeable": Q.exchangeable(["a", "b"]),
        "mapping": Q.from_mapping({(1,): a, (2,): 1 - a}, 2),
        "orderings": Q.from_orderings({(1, 2): "1/3", (2, 1): "2/3"}),
        "samples": Q.from_samples([[1, 2], [2, 2]], ties="share"),
        "weibull": Q.weibull([1, a], 2),
        "independent": Q.independent([stats.Uniform("A", 0, 1), stats.Exponential("B", 1)]),
        "derivation": derivation,
        "step": derivation.steps[1],
        "survival": bridge.survival_signature({"R&D": [1, 2], "b": [3, 4, 5]}),
        "comparison": ss.compare(bridge, ss.series(1)),
        "lifetime": bridge.lifetime(stats.Weibull("T", a, 2)),
        "table": ss.table({"bridge": bridge}),
    }
