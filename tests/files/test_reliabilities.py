"""`reliability=`: a network's numbers, from the column or attribute that the user names."""

import json

import networkx as nx
import pytest
from sympy import Rational

import sigsym as ss

LINKS = [(1, 2, 0.9), (2, 3, 0.8), (1, 3, 0.7)]
# The direct link fails, and so does one of the other two.
EXPECTED = pytest.approx(0.3 * (1 - 0.9 * 0.8), rel=1e-14)
GRAPH = nx.Graph((u, v, {"km": 12, "p": p}) for u, v, p in LINKS)


def rows(form):
    return "".join(form.format(u=u, v=v, p=p, i=i) for i, (u, v, p) in enumerate(LINKS, 1))


CSV = "source,target,km,p\n" + rows("{u},{v},12,{p}\n")
FILES = {
    "csv": (CSV, "p"),
    "another case": (CSV, "P"),
    "by number": (CSV, 4),
    "before the ends": ("Link,Up time,From,To\n" + rows("L{i},{p},{u},{v}\n"), "Up time"),
    "from R": ('"from" "to" "p"\n' + rows('"{i}" {u} {v} {p}\n'), "p"),
    "decimal commas": ("from;to;p\n" + rows("{u};{v};{p}\n").replace(".", ","), "p"),
    "percentages": ("from,to,p\n1,2,90%\n2,3,80%\n1,3,70 %\n", "p"),
    "no header": (rows("{u} {v} {p}\n"), 3),
    "NetworkX": ("\n".join(nx.generate_edgelist(GRAPH)), "p"),
    "matrix": ("0 0.9 0.7\n0.9 0 0.8\n0.7 0.8 0\n", "weight"),
    "gml": ("\n".join(nx.generate_gml(GRAPH)), "p"),
    "graphml": ("\n".join(nx.generate_graphml(GRAPH)), "p"),
    "graphml default": (
        '<graphml><key id="d" for="edge" attr.name="p"><default>0.9</default></key><graph>'
        '<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"/>'
        '<edge source="2" target="3"><data key="d">0.8</data></edge>'
        '<edge source="1" target="3"><data key="d">0.7</data></edge></graph></graphml>',
        "p",
    ),
    "json": (json.dumps([{"source": u, "target": v, "p": p} for u, v, p in LINKS]), "p"),
    "dot": ("graph { edge [p=0.9]; 1 -- 2; 2 -- 3 [p=0.8]; { edge [p=0.7]; 1 -- 3 } }", "p"),
    "pajek": ("*Vertices 3\n*Edges\n" + rows("{u} {v} {p}\n"), "weight"),
    "dimacs": ("p edge 3 3\n" + rows("e {u} {v} {p}\n"), "weight"),
    "matrix market": (
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n" + rows("{v} {u} {p}\n"),
        "weight",
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format(write, name):
    text, column = FILES[name]
    model = ss.read_model(write(text), terminals=[1, 3], reliability=column)
    assert float(model.unreliability()) == EXPECTED
    assert model.description.endswith(f"reliabilities from {column!r}")


def test_fractions_are_exact_and_parallel_links_keep_their_own(write):
    path = write("from,to,p\na,b,1/2\nb,a,2/3\nb,c,1\nc,d,\n")
    model = ss.read_model(path, reliability="p", perfect=[("c", "d", 0)])
    assert model.unreliability() == Rational(1, 6)
    assert model.system.n == 3
    given = {("c", "d", 0): True, ("a", "b", 0): False}
    assert ss.read_model(path, reliability="p", given=given).unreliability() == Rational(1, 3)


@pytest.mark.parametrize("kind", ["gml", "graphml", "json", "dot"])
def test_nodes(write, kind):
    graph = nx.Graph([("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")])
    nx.set_node_attributes(graph, {"a": 0.9, "b": 0.8}, "p")
    nodes = [{"id": node, **data} for node, data in graph.nodes(data=True)]
    links = [{"source": u, "target": v} for u, v in graph.edges]
    text = {
        "gml": "\n".join(nx.generate_gml(graph)),
        "graphml": "\n".join(nx.generate_graphml(graph)),
        "json": json.dumps({"nodes": nodes, "links": links}),
        "dot": "graph { node [p=0.9]; s -- a -- t; node [p=0.8]; s -- b -- t; a }",
    }[kind]
    options = {"terminals": ["s", "t"], "reliability": "p"}
    assert float(ss.read_model(write(text), failing="nodes", **options).unreliability()) == 0.02
    with pytest.raises(ss.InvalidInputError, match=r"\('a', 't'\) has no value for 'p'.*perfect="):
        ss.read_model(write(text), failing="both", **options)


def test_the_column_is_never_guessed(write):
    path = write("source,target,km,p,q\n" + rows("{u},{v},12,{p},0.1\n"))
    with pytest.raises(ss.InvalidInputError, match=r"reliability='p'.* stand in 'p', 'q'$"):
        ss.read_model(path).unreliability()
    for column in ("r", 2, True, ["p"]):
        with pytest.raises(ss.InvalidInputError, match=r"stand in 'p', 'q'$"):
            ss.read_model(path, reliability=column)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (CSV, "km", r"line 2: \(1, 2\) has '12' for 'km', which is no reliability"),
        (CSV.replace("0.8", "high"), "p", "line 3: .*'high'"),
        (CSV.replace("0.8", "NA"), "p", r"line 3: \(2, 3\) has no value"),
        (CSV.replace(".", ","), "p", "no column or attribute 'p'"),
        ("from to p km\n1 2 0.9 1\n2 3 1\n1 3 0.7 1\n", "p", "line 3: .* has no value"),
        ("0 0.9 0.7\n0.5 0 0.8\n0.7 0.8 0\n", "weight", "line 2: .*both ends.*directed=True"),
        ("toplevel T; T or a b;", "p", "reliability= does not apply"),
    ],
)
def test_refusals(write, text, column, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.read_model(write(text), reliability=column)
