import json

import pytest
from running import ROOT, python

import sigsym as ss
from sigsym.cli.main import main

BRIDGE = "x1 x4 | x2 x5 | x1 x3 x5 | x2 x3 x4"
RING = str(ROOT / "examples/models/ring.gml")


@pytest.fixture
def output(capsys):
    def output(*arguments):
        assert main([*map(str, arguments)]) == 0
        return capsys.readouterr().out

    return output


def test_as_a_module():
    assert "signature      = (0, 1/5, 3/5, 1/5, 0)" in python("-m", "sigsym", BRIDGE).stdout
    assert python("-m", "sigsym", "--version").stdout == f"sigsym {ss.__version__}\n"
    assert "--terminals" in python("-m", "sigsym", "--help").stdout
    narrow = python("-m", "sigsym", BRIDGE, "--derive", "dual", PYTHONIOENCODING="ascii")
    assert "x1 x2 ∐ x4 x5" in narrow.stdout


def test_json(output):
    assert json.loads(output(BRIDGE, "--format", "json")) == {
        "read_as": "a formula",
        "n": 5,
        "components": [1, 2, 3, 4, 5],
        "reliability_polynomial": "2*x**5 - 5*x**4 + 2*x**3 + 2*x**2",
        "signature": ["0", "1/5", "3/5", "1/5", "0"],
        "tail_signature": ["1", "1", "4/5", "1/5", "0", "0"],
        "domination": ["0", "2", "2", "-5", "2"],
        "path_counts": ["0", "0", "2", "8", "5", "1"],
    }


def test_latex_and_derivations(output):
    assert r"\mathbf{d} &= (0, 2, 2, -5, 2)" in output(BRIDGE, "--format", "latex")
    working = [BRIDGE, "--derive", "signature", "--method", "reflection"]
    assert "(R^4 h')(x+1) = 4 x + 18 x^2 + 4 x^3" in output(*working)
    assert r"4\,x + 18\,x^{2} + 4\,x^{3}" in output(*working, "--format", "latex")


def test_files_say_how_they_were_read(output, write):
    text = output(RING, "--terminals", "North", "South")
    assert "terminals: 'North', 'South'; failing: links" in text and "(0, 0, 2, 8, 5, 1)" in text
    assert "(0, 2, 1)" in output(RING, "--terminals", "North,South", "--failing", "nodes")
    assert output(write("1 2\n3")).startswith("Read as path sets (2 sets)")
    assert output(write("1 2\n3"), "--read-as", "cut_sets", "--components", 4).startswith(
        "Read as cut sets (2 sets)\n4 components"
    )
    assert "header: line 1" in output(write("cut sets\n1 2\n3"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["x1 |\n| x2"], "line 2, column 1"),
        ([BRIDGE, "--method", "magic"], "'reflection'"),
        ([BRIDGE, "--format", "yaml"], "--help"),
        ([], "required"),
        (["absent.xml"], "absent.xml: cannot be read"),
        (["x1", "x2"], "quotes"),
        ([RING, "--top", "g"], "--top does not apply"),
    ],
)
def test_a_refusal_is_one_line(capsys, arguments, message):
    assert main(arguments) == 2
    captured = capsys.readouterr()
    assert captured.out == "" and captured.err.count("\n") == 1 and message in captured.err
