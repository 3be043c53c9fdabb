import sys
from math import comb, exp

import networkx as nx
import pytest
from matplotlib import pyplot
from sympy import Symbol, stats

import sigsym as ss

LIFE = ss.parallel(2).lifetime(stats.Exponential("T", 1))
TABLE = ss.System("x1 (x2 | x3)").survival_signature({"$a": [1], "b": [2, 3]})
PICTURES = {
    ss.plot_signature: {"$_{": ss.bridge(), "_b": ss.series(2).signature()},
    ss.plot_reliability: [ss.bridge(), ss.series(1)],
    ss.plot_survival: LIFE,
    ss.plot_hazard: {"a": LIFE},
    ss.plot_survival_signature: TABLE,
    ss.plot_block_diagram: ss.series(["$^$", ss.k_out_of_n(2, [6, 7, ss.bridge()])]),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("plot", PICTURES)
def test_each_takes_axes_and_saves_as_pdf(tmp_path, plot):
    figure, ax = pyplot.subplots()
    assert plot(PICTURES[plot], ax=ax) is ax
    assert plot is ss.plot_block_diagram or (ax.get_xlabel() and ax.get_ylabel())
    figure.savefig(tmp_path / "picture.pdf")
    assert (tmp_path / "picture.pdf").read_bytes().startswith(b"%PDF")


def test_the_curve_of_a_thousand_components_is_accurate():
    points = ss.plot_reliability(ss.k_out_of_n(990, 1000)).lines[0].get_xydata()
    for x, y in points[points[:, 0] > 0.9]:
        assert y == pytest.approx(
            sum(comb(1000, j) * (1 - x) ** j * x ** (1000 - j) for j in range(11))
        )


def test_lifetime_curves_and_the_heat_map():
    for t, y in ss.plot_hazard(LIFE, until=2).lines[0].get_xydata():
        assert y == pytest.approx(2 * (1 - exp(-t)) / (2 - exp(-t)))
    for t, y in ss.plot_survival(LIFE).lines[0].get_xydata():
        assert y == pytest.approx(2 * exp(-t) - exp(-2 * t))
    assert ss.plot_survival_signature(TABLE).images[0].get_array().tolist() == [
        [0, 0, 0],
        [0, 1, 1],
    ]


def test_a_network_is_drawn_by_its_path_sets():
    network = ss.System.from_graph(nx.complete_graph(4), [0, 1])
    assert len(ss.plot_block_diagram(network).patches) == 1 + 2 * 2 + 2 * 3


def test_refusals(monkeypatch):
    with pytest.raises(ss.InvalidInputError, match="subs"):
        ss.plot_signature(ss.Signature([Symbol("a"), 1 - Symbol("a")]))
    with pytest.raises(ss.TooLargeError, match="200 blocks"):
        ss.plot_block_diagram(ss.series(500))
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ss.SigsymError, match="pip install matplotlib"):
        ss.plot_signature(ss.bridge())
