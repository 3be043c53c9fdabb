"""The command's `--format open-psa` and `--reliability`."""

import pytest
from running import ROOT

import sigsym as ss
from sigsym.cli.main import main

LINKS = "source,target,p\n1,2,0.9\n2,3,0.8\n1,3,0.7\n"


def written(capsys, write, *arguments):
    assert main([*map(str, arguments), "--format", "open-psa"]) == 0
    return write(capsys.readouterr().out, "written.xml")


def test_a_formula_a_tree_and_a_network(capsys, write):
    assert ss.read(written(capsys, write, "x1 (x2 | x3)")) == ss.System("x1 (x2 | x3)")
    tree = ROOT / "examples/models/feedwater.xml"
    assert ss.read_model(written(capsys, write, tree)) == ss.read_model(tree)
    links = write(LINKS)
    back = ss.read_model(written(capsys, write, links, "--reliability", "p"))
    assert back == ss.read_model(links, reliability="p")


def test_a_networks_probability(capsys, write):
    assert main([str(write(LINKS)), "--terminals", "1", "3", "--reliability", "p"]) == 0
    assert "0.084" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LINKS, "--reliability q", "as in --reliability p"),
        (LINKS, "--format open-psa --time 1", "leave out --time"),
        ("toplevel a; a mean=0 stddev=1;", "--format open-psa", "cannot hold a lognormal law"),
    ],
)
def test_refusals(capsys, write, text, options, message):
    assert main([str(write(text)), *options.split()]) == 2
    assert message in capsys.readouterr().err
