"""One network in every format, against the same network given to NetworkX directly."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

import sigsym as ss

ARCS = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 5), (4, 5), (5, 2)]
NAMES = dict(enumerate(["Alder", "Birch", "Cedar", "Elm", "Fir"], 1))
GRAPH, DIGRAPH = nx.Graph(ARCS), nx.DiGraph(ARCS)
ARRAY = nx.to_numpy_array(GRAPH, range(1, 6), dtype=int)
ARROWS = nx.to_numpy_array(DIGRAPH, range(1, 6), dtype=int)
FRAME = pd.DataFrame(ARRAY, NAMES.values(), list(NAMES.values()))


def links(form, arcs=ARCS):
    """A line for each link: i counts them, u and v are numbers, and a and b are names."""
    return "".join(
        form.format(i=i, h=i - 1, u=u, v=v, a=NAMES[u], b=NAMES[v]) + "\n"
        for i, (u, v) in enumerate(arcs, 1)
    )


def nodes(form):
    return "".join(form.format(u=u, a=a) + "\n" for u, a in NAMES.items())


def neighbours(graph, sign, mark=" ", name=str):
    return "".join(f"{name(u)}{sign}{mark.join(map(name, graph[u]))}\n" for u in graph)


def table(array, mark=" "):
    return "".join(mark.join(map(str, row)) + "\n" for row in array)


def market(matrix, **options):
    scipy_io.mmwrite(file := io.BytesIO(), matrix, **options)
    return file.getvalue().decode()


def node_link(node, link, **fields):
    return json.dumps(
        {"nodes": [node(u) for u in NAMES], "links": [link(u, v) for u, v in ARCS], **fields}
    )


BOTH_WAYS = ARCS + [arc[::-1] for arc in ARCS]
SNDLIB = "?SNDlib native format; type: network; version: 1.0\n"
UNDIRECTED = [
    # Edge lists
    links("{u} {v}"),
    links("{a}|{b}"),
    links("{a}-{b}"),
    links("{u} - {v}"),
    links("{a} <-> {b}"),
    links("({u}, {v})"),
    str(ARCS),
    links("{i} {u} {v}"),
    links("{h},{u},{v},0.5"),
    links("L{i} {a} {b}"),
    links("e{i}: {a} {b}"),
    links("{u} {v} {i}"),
    "5\n7\n" + links("{u} {v}"),
    "7\n" + links("{u} {v}"),
    "5 7\n" + links("{u} {v} 0.9"),
    "5 7\n" + links("{a} {b}"),
    "5 5 7\n" + links("{u} {v}"),
    "Link From To Cost\n" + links("{i}) {u} {v} 3"),
    "nodes 5\nedges 7\n" + links("{u} {v}"),
    "Length,A,B\n" + links("3,{u},{v}"),
    links("{a},{b},{{}}"),
    "u v\n" + links("{u} {v}"),
    "fbus tbus r\n" + links("{u} {v} 0.1"),
    "EndNodes_1,EndNodes_2,Weight\n" + links("{a},{b},{i}"),
    "edge,i,j\n" + links("{i},{a},{b}"),
    "Network links\nfrom to\n" + links("{a} {b}"),
    "Link,A,B\n" + links("1{i},{u},{v}"),
    ",0,1\n" + links("{h},{u},{v}"),
    '"","V1","V2"\n' + links('"{i}",{u},{v}'),
    '"from" "to"\n' + links('"{i}" {u} {v}'),
    "Link ID From Node To Node Length\n" + links("2{i} {u} {v} 3"),
    "FromNodeId,ToNodeId\n" + links("{a},{b}"),
    "# cost from to\n" + links("3 {u} {v}"),
    "start,end,source,target\n" + links("1990,2020,{a},{b}"),
    "Source,Target,Type\n" + links("{a},{b},Undirected"),
    "from,to,directed\n" + links("{a},{b},FALSE"),
    "# Undirected graph: a.txt\n" + links("{u}\t{v}"),
    "% sym unweighted\n" + links("{u} {v}"),
    "# directed: false\n" + links("{u} {v}"),
    "# traffic is directed through node 2\n" + links("{u} {v}"),
    # Adjacency lists and matrices
    neighbours(GRAPH, ": "),
    neighbours(GRAPH, ":", ", ", NAMES.get),
    neighbours(GRAPH, " "),
    neighbours(DIGRAPH, ": ", " ", NAMES.get),
    "\n".join(nx.generate_adjlist(GRAPH)),
    "Node,Neighbours\n" + neighbours(GRAPH, ",", " ", NAMES.get),
    table(ARRAY),
    table(ARRAY, ""),
    table(ARRAY * 2.5, ";").replace(".", ","),
    table(ARRAY + np.eye(5, dtype=int), "\t"),
    table(np.where(ARRAY, 7, np.inf)),
    table(np.where(ARRAY, "x", ""), ","),
    "5\n" + table(ARRAY),
    "Adjacency matrix\n" + table(ARRAY, ", "),
    str(ARRAY),
    f"A = [\n{table(ARRAY)}];",
    "[" + table(ARRAY, ", ").replace("\n", "; ") + "]",
    "     [,1] [,2] [,3] [,4] [,5]\n" + table([f"[{i},]", *r] for i, r in enumerate(ARRAY, 1)),
    "V1,V2,V3,V4,V5\n" + table(ARRAY, ","),
    str(ARRAY.tolist()),
    FRAME.to_csv(),
    FRAME.to_csv(index=False),
    FRAME.to_csv(header=False),
    FRAME.to_csv(index_label="node", sep=";"),
    FRAME.to_string(),
    FRAME.iloc[::-1].to_csv(),
    FRAME.replace(0, np.nan).to_csv(),
    FRAME.astype(bool).to_csv(),
    pd.DataFrame(ARRAY, range(1, 6), range(1, 6)).to_csv(),
    pd.DataFrame(ARRAY, range(1, 6), range(1, 6)).to_string(),
    pd.DataFrame(ARRAY, range(1, 6), [f"V{i}" for i in range(1, 6)]).to_csv(),
    # Formats with a mark
    "c a\np edge 5 7\n" + links("e {u} {v}") + "c end",
    "P COL 5 14\n" + links("E {u} {v}", BOTH_WAYS),
    "p edge 5 7\nn 1 30\n" + links("e {u} {v} 2", BOTH_WAYS),
    "p tw 5 7\n" + links("{u} {v}"),
    market(ARRAY),
    market(ARRAY, symmetry="general"),
    market(sparse.coo_array(ARRAY * 0.5 + np.eye(5))),
    market(sparse.coo_array(ARRAY), field="pattern", symmetry="general"),
    market(ARROWS - ARROWS.T),
    "\n".join(nx.generate_pajek(nx.relabel_nodes(GRAPH, NAMES))),
    "*Network x\n% c\n*VERTICES 5\n*Arcs\n*EDGES\n" + links("{u} {v} 1 c Blue"),
    "*Vertices 5\n" + nodes('{u} "{a}" 0.1 0.2') + "*Edgeslist\n" + neighbours(DIGRAPH, " "),
    "*Vertices 5\n*Matrix\n" + table(ARRAY) + "*Partition p\n*Vertices 5\n1\n1\n2\n2\n1\n",
    SNDLIB
    + f"META (\n unit = MB\n)\nNODES (\n{nodes('{a} (1.0 -2)')})\n# links\nLINKS (\n"
    + links("L{i} ( {a} {b} ) 0.0 0 0 0 ( 40 1 160 3 )")
    + ")\nDEMANDS (\n)\nADMISSIBLE_PATHS (\n D ( P ( L1 ) )\n)\n",
    '<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes>'
    + nodes('<node id="{a}"/>')
    + "</nodes><links>"
    + links('<link id="{i}"><source>{a}</source><target>{b}</target></link>')
    + "</links></networkStructure><demands><demand><source>Alder</source></demand></demands>"
    "</network>",
    "graph { 1 -- 2 -- 3 -- 5 -- 4 -- 2 -- 5; 1 -- 3 }",
    '/* a\n*/ STRICT Graph "a b"\n{\ngraph [rankdir=LR]; rank=same // c\n'
    + links('"{a}":p:n -- {b} [label=<<b>{i}</b>>, w=1][x="]"]', BOTH_WAYS)
    + "}",
    "graph{subgraph cluster_0{node[shape=box]1--{2 3}}3,2--5;{2}--{3;4}subgraph s{4}--5}",
    "graph {\n" + nodes('n{u} [label="{a}"]') + links("n{u} -- n{v}") + "}",
    "digraph { edge [dir=none]\n" + links("{u} -> {v}") + "}",
    'Creator "igraph" graph [\n'
    + nodes('node [ id {u} name "{a}" ]')
    + links("edge [ source {u} target {v} ]")
    + "]",
    node_link(lambda u: {"name": NAMES[u]}, lambda u, v: {"source": u - 1, "target": v - 1}),
    node_link(lambda u: {"id": NAMES[u]}, lambda u, v: {"source": u - 1, "target": v - 1}),
    node_link(lambda u: {"name": u}, lambda u, v: {"source": u - 1, "target": v - 1}),
    node_link(
        lambda u: {"id": f"n{u}", "name": NAMES[u]},
        lambda u, v: {"source": {"id": f"n{u}"}, "target": {"id": f"n{v}"}},
    ),
    json.dumps([{"source": u, "target": v} for u, v in ARCS]),
]
DIRECTED = [
    links("{u} -> {v}"),
    links("{b} <- {a}"),
    links("{b}←{a}"),
    links("{a} => {b};"),
    links("{u} -> {v}", ARCS[:3]) + links("{v} <-- {u}", ARCS[3:]),
    "# Directed graph (each pair once): a.txt\n# FromNodeId\tToNodeId\n" + links("{u}\t{v}"),
    "% asym unweighted\n" + links("{u} {v}"),
    "# a directed road network\n" + links("{u} {v}"),
    "# directed=True\n" + links("{u} {v}"),
    "directed\n" + links("{a} {b}"),
    "Directed network\nfrom,to\n" + links("{a},{b}"),
    "Id;Type;Source;Target\n" + links("{i};DIRECTED;{a};{b}"),
    "from,to,one_way\n" + links("{a},{b},1"),
    "from,to,direction\n" + links("{b},{a},backward"),
    "from,to,direction\n" + links("{b},{a},<-"),
    links("{a},{b},directed"),
    "# a directed graph\n" + neighbours(DIGRAPH, ": "),
    "# adjacency list\n" + neighbours(DIGRAPH, " -> ", ", ", NAMES.get),
    table(ARROWS),
    market(ARROWS),
    market(sparse.coo_array(ARROWS)),
    "p sp 5 7\n" + links("a {u} {v} 10"),
    "*Vertices 5\n*Arcs\n" + links("{u} {v}") + "*Edges\n",
    "*Vertices 5\n*Arcslist\n" + neighbours(DIGRAPH, " "),
    "digraph { 1 -> {2 3} 2 -> {3 4} {3 4} -> 5 -> 2 }",
    "digraph {\n" + links("{v} -> {u} [dir=back]") + "}",
    "graph [\n"
    + nodes("node [ id {u} ]")
    + links("edge [ source {u} target {v} directed 1 ]")
    + "]",
    node_link(lambda u: u, lambda u, v: {"source": u, "target": v}, directed=True),
    node_link(lambda u: u, lambda u, v: {"source": u, "target": v, "directed": True}),
]


def counts(path, **options):
    ends = (
        ["Alder", "Fir"]
        if "Alder" in path.read_bytes().replace(b"\0", b"").decode("latin-1")
        else [1, 5]
    )
    return ss.read(path, terminals=ends, **options).path_counts()


def expected(graph):
    return ss.System.from_graph(graph, terminals=[1, 5]).path_counts()


@pytest.mark.parametrize("text", UNDIRECTED)
def test_undirected(write, text):
    assert counts(write(text)) == expected(GRAPH)
    assert counts(write(text.replace("\n", "\r\n").encode("utf-16"))) == expected(GRAPH)
    assert counts(write(text), directed=True) != expected(GRAPH)


@pytest.mark.parametrize("text", DIRECTED)
def test_directed(write, text):
    assert counts(write(text)) == expected(DIGRAPH)
    assert counts(write(text), directed=False) == expected(GRAPH)


def test_a_symmetric_matrix_has_an_arc_each_way(write):
    assert counts(write(table(ARRAY)), directed=True) == expected(nx.DiGraph(BOTH_WAYS))


@pytest.mark.parametrize(
    ("text", "message", "cure"),
    [
        (links("{u} -- {v}").replace("--", "->", 1), "line 2.*mixed", {"directed": False}),
        (
            "from,to,type\n" + links("{u},{v},Directed").replace("Di", "Undi", 1),
            "line 3.*mixed",
            {"directed": False},
        ),
        (
            "# directed graph\n# undirected graph\n" + links("{u} {v}"),
            "line 2.*directed=",
            {"directed": False},
        ),
        (
            "*Vertices 5\n*Arcs\n1 2\n*Edges\n" + links("{u} {v}", ARCS[1:]),
            "line 5.*mixed",
            {"directed": False},
        ),
        ("1: 2 3\n2: 1 3 4\n3: 5\n5: 2 4\n", "line 1.*directed=", {"directed": False}),
        ("1 2 3\n2 3 4 5\n3 5\n4 5\n", "adjacency_list", {"format": "adjacency_list"}),
        ("1 -> 2, 3\n2 -> 3, 4, 5\n3 -> 5\n4 -> 5", "line 1.*adjacency_list", None),
        (FRAME.where(np.triu(ARRAY) > 0).to_csv(), "directed=", {"directed": False}),
        ("from,to,dir\n" + links("{u},{v},2"), "line 2.*directed=", {"directed": False}),
        (table(np.where(ARRAY, 3, 999)), "line 1.*nines", None),
        (FRAME.stack().to_csv(header=False), "line 1", None),
        (table(ARRAY[:4]), "square", None),
        (table(nx.incidence_matrix(GRAPH).toarray()), "square", None),
        (table(nx.laplacian_matrix(GRAPH).toarray()), "negative", None),
        (FRAME.rename(index={"Elm": "Oak"}).to_csv(), "other nodes", None),
        (links("{u} -> {v} 0.9"), "line 1", None),
        ("1 2 3\n2 3 4\n3 5\n4 5\n", "line 1.*adjacency_list", None),
        (links("e {u} {v}"), "line 1.*source and target", None),
        (links("{u},{v}") + "Total,7\n", "line 8", None),
        ("1 2 4\n2 3 1\n3 4 1\n4 5 3\n", "line 1.*header=False", None),
        (nodes("{u} {a}") + "#\n" + links("{u} {v}"), "Trivial Graph Format", None),
        ("DL n=5\nformat=edgelist1\ndata:\n" + links("{u} {v}"), "UCINET", None),
        ("\n".join(nx.generate_gexf(GRAPH)), "GEXF", None),
        ("\n".join(nx.generate_multiline_adjlist(GRAPH)), "line", None),
        ("p edge 5 8\n" + links("e {u} {v}"), "line 1.*8 links.*7", None),
        ("p edge 4 7\n" + links("e {u} {v}"), "line 6.*no node", None),
        ("p cnf 5 1\n1 -2 0\n", "no graph", None),
        (market(sparse.coo_array(ARRAY[:4])), "square", None),
        (market(sparse.coo_array(ARROWS)).rsplit("\n", 2)[0], "7 entries.*6", None),
        ("*Vertices 5\n*Edges :1\n1 2\n*Edges :2\n2 5\n", "one relation", None),
        (SNDLIB + "NODES (\n1\n5\n)\nLINKS (\nL ( 1 5 )\n", "cut short", None),
        ("graph { 1 -> 5 }", "expected --", None),
        ("graph { 1 -- 5 }\ngraph { 1 -- 2 }", "line 2.*end of the file", None),
        ("graph { 1 -- 5\n1 -- 2 [style=invis] }", "line 2.*invisible", None),
        ('graph { 1 -- "5 }', "expected a name", None),
    ],
)
def test_what_is_unclear_is_refused(write, text, message, cure):
    with pytest.raises(ss.InvalidInputError, match=f"model.txt.*{message}"):
        counts(write(text))
    if cure:
        assert counts(write(text), **cure) == expected(GRAPH)


@pytest.mark.parametrize(
    "text",
    [
        table(ARRAY),
        table(ARRAY * [[1], [2], [3], [4], [5]] * [1, 2, 3, 4, 5]),
        neighbours(GRAPH, ": "),
        neighbours(GRAPH, " "),
        neighbours(DIGRAPH, ": ", " ", NAMES.get),
        "\n".join(nx.generate_adjlist(GRAPH)),
        "5 7\n" + links("{u} {v} 2{i}"),
    ],
)
def test_a_graph_that_was_not_asked_for_is_not_path_sets(write, text):
    with pytest.raises(ss.InvalidInputError, match=r"format='(adjacency|edges)"):
        ss.read(write(text))


@pytest.mark.parametrize("text", ["1 2 5\n2 3 7\n3 4 9\n4 5 6\n", "1 2 1\n2 3 1\n3 4 1\n4 5 1\n"])
def test_a_weighted_chain_is_not_numbered_links(write, text):
    assert ss.read(write(text), terminals=[1, 5]).components == ((1, 2), (2, 3), (3, 4), (4, 5))


@pytest.mark.parametrize(
    "text",
    [
        "4 3\n1 2\n2 1\n3 1\n",
        "5 4\n1 2\n2 5\n3 4\n4 3\n",
        "3 2 48\n1 3 59\n1 2 55\n",
        "3 1 2\n1 2 3\n2 4 1\n",
        "1 2 1\n2 0 1\n0 1 1\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*is unlike the rows below it")  # where the counts are exact
def test_links_that_are_a_little_like_counts_or_numbers_are_links(write, text):
    rows = [line.split()[:2] for line in text.splitlines()]
    found = ss.read(write(text), terminals=[1, 2]).components
    assert sorted(sorted(link[:2]) for link in found) == sorted(sorted(map(int, r)) for r in rows)


@pytest.mark.parametrize(
    ("text", "message", "cure"),
    [
        ("5 7\n" + links("{u} {v}"), "line 1.*'5 7'.*header=True", {"header": True}),
        ("7 5\n" + links("{u} {v}"), "line 1.*header=True", {"header": True}),
        ("0,1\n" + links("{a},{b}"), "line 1.*header=True", {"header": True}),
        ("5 7\n" + links("{u} {v}") + "1 5\n", "line 1.*header=True", None),
        ("5 6\n" + links("{u} {v}"), "line 1.*header=True", {"header": True}),
        (2 * ("from,to\n" + links("{u},{v}")), "line 9", None),
        (links("{u} {v}") + "second part\n1 5\n", "line 8", None),
        (links("{u} {v}") + "0 0\n", "line 8", None),
    ],
)
def test_what_is_guessed_gets_a_warning(write, text, message, cure):
    with pytest.warns(UserWarning, match=f"model.txt.*{message}.*The first link joins"):
        counts(write(text))
    if cure:
        assert counts(write(text), **cure) == expected(GRAPH)


def test_what_a_file_names_needs_no_option(write):
    everywhere = ss.System.from_graph(GRAPH).path_counts()
    assert ss.read(write(FRAME.to_csv())).path_counts() == everywhere
    assert ss.read(write(neighbours(GRAPH, " "), "a.adjlist")).path_counts() == everywhere
    flow = write("p max 5 7\nn 1 s\nn 5 t\n" + links("a {u} {v} 3"))
    assert ss.read(flow).path_counts() == expected(DIGRAPH)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s hub\nHub t\ns t\n", "'hub' and 'Hub' are read as two nodes"),
        ("s,New York\nNewYork,t\ns,t\n", "'New York' and 'NewYork'"),
        ("graph { s -- N01; N1 -- t; s -- t }", "'N01' and 'N1'"),
        ("s 01\n1 t\n", "'01' and '1' are read as one node"),
        ("s a\na s\na t\nt a\n", "listed both ways"),
        (",s,a,t\ns,0,1,1\na,0,0,1\nt,0,0,0\n", "triangular"),
    ],
)
def test_warnings(write, text, message):
    with pytest.warns(UserWarning, match=message):
        ss.read(write(text), terminals=["s", "t"])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("p edge 999999999999 1\ne 1 2\n", "components"),
        ("*Vertices 999999999999\n*Edges\n1 2\n", "components"),
        ("%%MatrixMarket matrix array real general\n999999999 999999999\n1\n", "components"),
        ("graph {" + "{" * 20_000 + "}" * 20_001, "nesting"),
        ("graph { {%s} -- {%s} }" % ((" ".join(map(str, range(2000))),) * 2), "sets"),
    ],
    ids=range(5),
)
def test_limits(write, text, name):
    with pytest.raises(ss.TooLargeError, match=f"limit {name}"):
        ss.read(write(text))


def test_deep_subgraphs_within_the_limit(write):
    assert ss.read(write("graph {" + "{" * 5000 + "a -- b" + "}" * 5001)).n == 1


def test_two_readings_that_agree_are_read(write):
    triangle = write("1: 2, 3\n2: 1, 3\n3: 1, 2\n")
    assert ss.read(triangle, terminals=[1, 2]).path_counts() == (0, 1, 3, 1)
    with pytest.raises(ss.InvalidInputError, match="an edge list or an adjacency list"):
        ss.read(write("1: 2, 4\n2: 1, 3\n3: 2, 4\n4: 1, 3\n"), terminals=[1, 3])
