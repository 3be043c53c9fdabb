"""What the command says of a tree with repair, and of one that is not monotone."""

import json

import pytest
from open_psa_text import T, refs, tree

from sigsym.cli.main import main

NEGATED = "and", refs("a"), ("not", refs("b"))


@pytest.fixture
def run(capsys, write):
    def run(formula, events, *options):
        status = main([str(write(tree(formula, events), "m.xml")), *options])
        return status, "".join(capsys.readouterr())

    return run


def test_an_unavailability_is_called_so(run):
    repaired = refs("a"), {"a": ("GLM", 0, 1, 9, T)}
    _, text = run(*repaired, "--time", "oo")
    assert "= 0.100000000000000 (in the long run; 1 repaired component" in text
    for format in "text", "latex":
        assert "unavailability" in run(*repaired, "--time", "5", "--format", format)[1]
    assert json.loads(run(*repaired, "--time", "5", "--format", "json")[1])["is_unavailability"]
    assert "--time oo for the long run" in run(*repaired)[1]
    assert "unavailability" not in run(refs("a"), {"a": ("GLM", 0, 1, 0, T)}, "--time", "5")[1]


def test_a_tree_that_is_not_monotone_gets_its_probability(run):
    events = {"a": 0.5, "b": 0.25}
    status, text = run(NEGATED, events)
    assert status == 0 and "top-event probability = 0.375" in text
    assert "no signature: " in text and "negates 'b'" in text and "--given" in text
    for status, text in run(NEGATED, events, "--importance"), run(NEGATED, {}):
        assert status == 2 and "negates 'b'" in text


@pytest.mark.parametrize(
    ("formula", "events", "options"),
    [
        (refs("a"), {"a": ("exp", "-1e900")}, ["--importance"]),
        (("or", refs(*"abcdefghi")), {name: f"q{name}" for name in "abcdefghi"}, ["--time", "1"]),
        (refs("a"), {"a": ("periodic-test", 1, 2, 3, T)}, ["--time", "inf"]),
    ],
)
def test_a_refusal_names_no_python_call(run, formula, events, options):
    status, text = run(formula, events, *options)
    assert status == 2 and "()" not in text and "read_model" not in text
