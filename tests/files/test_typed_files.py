"""Lists as people type them, against the system that each was written to describe.

A line of data/typed-files.jsonl has a file's text, any options, and its minimal cut sets, with a
link written as `a~b`. It also records whether releases 0.1.0 and 0.2.0 got it right, got it wrong
or refused it. A file with a `cure` is not clear. The cure is the option that settles it, or null
if the file itself must be changed.
"""

import json
import warnings

import pytest
from running import ROOT

import sigsym as ss

LINES = (ROOT / "tests/data/typed-files.jsonl").read_text("utf-8").splitlines()
CASES = [json.loads(line) for line in LINES]
TITLE = "Minimal cut sets\n"


def name(label):
    return "~".join(sorted(map(str, label))) if isinstance(label, tuple) else str(label)


def outcome(path, **options):
    """The cut sets, or None for a refusal; and what the reader said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            cuts = ss.read(path, **options).minimal_cut_sets()
        except ss.InvalidInputError as error:
            return None, [str(error)]
    return {frozenset(map(name, cut)) for cut in cuts}, [str(w.message) for w in caught]


def sets(*texts):
    return {frozenset(text.split("/")) for text in texts}


@pytest.mark.parametrize("case", CASES, ids=range(1, len(CASES) + 1))
def test_a_file_is_read_rightly_or_is_asked_about(write, case):
    path, options = write(case["text"]), case.get("options", {})
    meant = set(map(frozenset, case["cut_sets"]))
    found, said = outcome(path, **options)
    if "cure" not in case:
        assert (found, said) == (meant, [])
        return
    assert len(said) == 1
    if "right" in (case["0.1.0"], case["0.2.0"]):
        assert found == meant
    if case["cure"]:
        assert all(f"{option}=" in said[0] for option in case["cure"])
        assert outcome(path, **options | case["cure"]) == (meant, [])


@pytest.mark.parametrize("mark", [",", ";", "\t", "|", "*", " AND ", " × ", "，", "、", "；", "،"])
@pytest.mark.parametrize("form", ["{}", "{{{}}}", "K1 = ［{}］", "{}  1e-6"])
def test_one_separator_holds_for_the_whole_file(write, mark, form):
    lines = [f"6.6 kV bus{mark}Fan（A）", "Power supply", f"train.pump{mark}Pump 2"]
    text = TITLE + "\n".join(form.format(line) for line in lines)
    meant = sets("6.6 kV bus/Fan（A）", "Power supply", "train.pump/Pump 2")
    assert outcome(write(text)) == (meant, [])


@pytest.mark.parametrize(
    ("cuts", "paths"),
    [
        ("最小割集", "最小径集"),
        ("最小割集：", "最小路集："),
        ("最小カットセット", "ミニマルパスセット"),
        ("최소 절단 집합", "최소 경로 집합"),
        ("Minimale Schnitte", "Minimalpfade"),
        ("Coupes minimales", "Chemins minimaux"),
        ("Conjuntos de corte mínimos", "Caminos mínimos"),
        ("Cortes mínimos", "Caminhos mínimos"),
        ("Минимальные сечения", "Минимальные пути"),
    ],
)
def test_titles_in_other_languages(write, cuts, paths):
    for mark in ("", "# "):
        assert outcome(write(f"{mark}{cuts}\nA,B\nC")) == (sets("A/B", "C"), [])
        assert outcome(write(f"{mark}{paths}\nA,B\nC")) == (sets("A/C", "B/C"), [])


@pytest.mark.parametrize(
    ("text", "separator", "meant"),
    [
        ("Pump, main;Pump, spare\nTank, day", ";", ["Pump, main/Pump, spare", "Tank, day"]),
        ("Wear and tear\nLoss of power", ",", ["Wear and tear", "Loss of power"]),
        ("Fan A  Fan B\nPower supply", "  ", ["Fan A/Fan B", "Power supply"]),
        ("a, b\tc\nd", "tab", ["a, b/c", "d"]),
        ("pump fan\ntank", "space", ["pump/fan", "tank"]),
        ("Fan A with Fan B\nBand saw", "with", ["Fan A/Fan B", "Band saw"]),
        ("No,Cut set,Probability\n1,a.p,0.1\n2,b,0.2", ".", ["a/p", "b"]),
        ("X1X10\nX3", "", ["X1/X10", "X3"]),
        ("A*B,C\nD", ",", ["A*B/C", "D"]),
    ],
)
def test_a_stated_separator_is_final(write, text, separator, meant):
    assert outcome(write(TITLE + text), separator=separator) == (sets(*meant), [])


def test_with_all_stated_every_row_is_a_set(write):
    path = write("Anything\nP1,see above\nP2,END\nP3,Total 4\n")
    found = outcome(path, format="cut_sets", header=True, separator=",")
    assert found == (sets("P1/see above", "P2/END", "P3/Total 4"), [])


@pytest.mark.parametrize(("sign", "options"), [(" - ", {}), (" – ", {}), ("/", {"separator": "/"})])
def test_the_ends_of_a_link_may_hold_spaces(write, sign, options):
    path = write(f"North yard{sign}Bay-2 east\nBay-2 east{sign}Mill")
    system = ss.read(path, terminals=["North yard", "Mill"], **options)
    assert set(map(name, system.components)) == {"Bay-2 east~North yard", "Bay-2 east~Mill"}


def test_a_warning_shows_the_first_set(write):
    with pytest.warns(UserWarning, match=r"line 2.*separator=','.*read as \{Tank, rupture\}"):
        ss.read(write(TITLE + "Tank rupture\nPower supply"))


@pytest.mark.parametrize("separator", [3, "\n", '"'])
def test_a_separator_is_text(write, separator):
    with pytest.raises(ss.InvalidInputError, match="the separator is"):
        ss.read(write("a,b"), separator=separator)
