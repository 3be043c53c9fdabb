import random
from functools import reduce

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import ROOT

import sigsym as ss

A, B, C = (f'<basic-event name="{name}"/>' for name in "abc")


def model(*definitions):
    return (
        '<opsa-mef>\n<define-fault-tree name="T">\n'
        + "\n".join(definitions)
        + "\n</define-fault-tree></opsa-mef>"
    )


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_the_example_tree(write, encoding):
    text = (ROOT / "examples/models/cooling.xml").read_text().replace("tank", "Behälter")
    text = text.replace('"1.0"', f'"1.0" encoding="{encoding.removesuffix("-sig")}"')
    trains = [ss.System(t) for t in ("pumpA bus1", "pumpB bus2", "pumpC (bus1 | bus2)")]
    assert ss.read(write(text.encode(encoding), "TREE.XML")) == ss.series(
        ["Behälter", ss.k_out_of_n(2, trains)]
    )


MEANINGS = {
    "and": all,
    "or": any,
    'atleast min="2"': lambda v: sum(v) >= 2,
    'cardinality min="1" max="2"': lambda v: 1 <= sum(v) <= 2,
    "nand": lambda v: not all(v),
    "nor": lambda v: not any(v),
    "xor": lambda v: sum(v) % 2 == 1,
    "iff": lambda v: reduce(lambda a, b: a == b, v),
    "not": lambda v: not v[0],
    "imply": lambda v: not v[0] or v[1],
}


def random_formula(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        name = rng.choice("abcd")
        return f'<event name="{name}"/>', lambda failed: name in failed
    tag = rng.choice([*MEANINGS, *["and", "or"] * 6])
    parts = [
        random_formula(rng, depth - 1)
        for _ in range({"not": 1, "imply": 2}.get(tag, rng.randint(2, 3)))
    ]
    text = f"<{tag}>{''.join(text for text, _ in parts)}</{tag.split()[0]}>"
    return text, lambda failed: MEANINGS[tag]([f(failed) for _, f in parts])


@given(st.integers(0, 10**9))
def test_random_trees_are_right_or_refused_as_not_monotone(tmp_path_factory, seed):
    path, rng = tmp_path_factory.getbasetemp() / "random.xml", random.Random(seed)
    for _ in range(5):
        text, occurs = random_formula(rng, 3)
        path.write_text(model(gate("top", text)))
        events = frozenset(name for name in "abcd" if f'"{name}"' in text)
        works = {a: not occurs(events - a) for a in oracle.subsets(events)}
        if works[frozenset()] < works[events] and all(
            works[a] <= works[a | {e}] for a in works for e in events
        ):
            system = ss.read(path)
            assert set(system.components) == events
            assert {a: system.works(a) for a in works} == works
        else:
            with pytest.raises(
                ss.InvalidInputError, match=r"random.xml, line 3.*(monotone|always)"
            ):
                ss.read(path)


def test_house_events_keep_their_events_as_irrelevant_components(write):
    formula = f'<or>{A}<and><event name="off"/>{B}</and><and><house-event name="on"/>{C}</and></or>'
    on = '<define-house-event name="on"><label/><constant value="true"/></define-house-event>'
    text = model(gate("top", formula), on, '<define-house-event name="off"/>')
    assert ss.read(write(text)) == ss.System("a c", ["a", "b", "c"])


def test_private_names_over_several_files(write):
    part = '<define-component name="{}" role="private">{}<define-basic-event name="a"/>'
    part += "</define-component>"
    parts = [part.format(name, gate("g", f"<or>{A}{B}</or>")) for name in "LR"]
    top = gate("top", '<and><gate name="T.L.g"/><event name="T.R.g" type="gate"/></and>')
    paths = [
        write(model(*parts), "parts.xml"),
        write(model(top).replace('"T"', '"Main"'), "top.xml"),
    ]
    assert ss.read(paths) == ss.System('b ("T.L.a" | "T.R.a")')
    assert ss.read(paths[0], top="T.R.g").components == ("T.R.a", "b")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(gate("top", "<or>")), "line 3: malformed XML"),
        ('<!DOCTYPE x [\n<!ENTITY a "aaa">]>' + model(), "line 2: the entity 'a'"),
        (model(gate("top", '<gate name="g"/>')), "line 3: undefined gate 'g'"),
        (
            model(gate("top", '<event name="e"/>'), '<define-basic-event name="a"/>'),
            "undefined event",
        ),
        (
            model(gate("g", '<gate name="h"/>'), gate("h", '<gate name="g"/>')),
            "line 4.*g -> h -> g",
        ),
        (model(gate("g", A), gate("h", B)), r"several top gates \('g', 'h'\).*top="),
        (model(gate("g", A), gate("g", B)), "line 4.*already defined"),
        (
            model(gate("g", A), '<define-CCF-group name="pumps"/>'),
            "line 4: common-cause groups.*pumps",
        ),
        (model(gate("g", A), '<define-substitution name="s"/>'), "line 4: substitutions"),
        (model(gate("g", f"<pand>{A}{B}</pand>")), "<pand> is not supported"),
        (model(gate("g", f'<atleast min="3">{A}{B}</atleast>')), "min is '3'"),
        (model(gate("g", A + B)), "has 2 arguments"),
        (model(gate("g", f"<and>{A}<not>{B}</not></and>")), r"<not>.*works with.*\{\}.*\{b\}"),
        ("<html/>", "root is <html>"),
    ],
)
def test_faults(write, text, message):
    with pytest.raises(ss.InvalidInputError, match=f"tree.xml.*{message}"):
        ss.read(write(text, "tree.xml"))
