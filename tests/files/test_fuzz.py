"""Mutated input gives a system or a SigsymError. Set SIGSYM_FUZZ_ROUNDS for a longer run."""

import os
import random
import re

import pytest
from running import ROOT

import sigsym as ss

ROUNDS = int(os.environ.get("SIGSYM_FUZZ_ROUNDS", "300"))
SEEDS = {
    "formula": [
        r"\phi(x) = x_{1}\left(x₂ \amalg 'a b'\right) | not !x3^{2} & (1 − (1 - x4)(1-x5))",
        "x1 x2 + x1 x3 - 1.0 x1² x2 x3",
        "{1, 4}, {x_2, 'a'}",
    ],
    "sets.csv": [
        'Cut sets\nid;c1;c2\n1;"a b";2.0\n2;x3;\n# end\n',
        "a,b,c\n1,0,1\n0,1,1\n",
        "P1 = {1, 4}\nP2: [2, 5]\n",
        "from,to,km\ns,1,2.5\n1,t,3\n",
        "s -> a\na -> t\n",
    ],
    "tree.xml": [(ROOT / "examples/models/cooling.xml").read_text()],
    "net.gml": [(ROOT / "examples/models/ring.gml").read_text()],
    "net.graphml": [
        '<graphml><key id="k" attr.name="label"/><graph edgedefault="directed"><node id="a">'
        '<data key="k">A</data></node><node id="b"/><edge source="a" target="b"/></graph></graphml>'
    ],
    "net.json": [
        '{"directed": false, "nodes": [{"id": 1, "name": "a"}, {"id": [2, 3]}],'
        ' "links": [{"source": 1, "target": [2, 3]}]}'
    ],
}
SPLINTERS = [
    *"()[]{}<>\"'\\,;:|&#%$^_-+*/=.!\t\n\r\x00 01²₁ü٣\u2028\ufeff",
    *[
        "9" * 5000,
        "1e999",
        "null",
        "NaN",
        "true",
        "not",
        "xor",
        "->",
        "<not>",
        "&amp;",
        "&#0;",
        "x",
    ],
]
OPTIONS = [{}, {}, {}, {"header": True}, {"header": False}, {"matrix": True}, {"failing": "both"}]


def mutated(rng, text):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(parts) + 1)
        other = rng.randrange(len(parts) + 1)
        new = rng.choice(
            [[], [rng.choice(SPLINTERS)], parts[other : other + rng.choice([1, 1, 9])]]
        )
        parts[start : start + rng.choice([0, 1, 1, 5])] = new
    return "".join(parts)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", SEEDS)
def test_a_system_or_a_refusal(write, name):
    rng, outcomes = random.Random(name), set()
    for _ in range(ROUNDS):
        text = mutated(rng, rng.choice(SEEDS[name]))
        data = text.encode(rng.choice(["utf-8"] * 6 + ["utf-16", "cp1252"]), "ignore")
        options = rng.choice(OPTIONS) if name == "sets.csv" else {}
        try:
            system = ss.System(text) if name == "formula" else ss.read(write(data, name), **options)
            assert sum(system.signature()) == 1 and repr(system) and system._repr_latex_()
            outcomes.add("system")
        except ss.SigsymError as error:
            assert "\n" not in str(error)
            outcomes.add("refusal")
        except Exception as error:
            error.add_note(f"input: {text[:600]!r}, {options}")
            raise
    assert outcomes == {"system", "refusal"}
