import pandas as pd
import pytest
from oracle import BRIDGE

import sigsym as ss

CLEAN = "1,4\n2,5\n1,3,5\n2,3,4\n"
NAMED = "Kühler,pump 2\nvalve,R&D #1\n"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ",\xa0"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ";\n\n"),
        "1,4,\n2,5,\n,,\n1,3,5\n2,3,4",
        "1.0,4.0,NaN\n2.0,5.0,\n1.0,3.0,5.0\n2.0,3.0,4.0\n",
        "sep=;\n1,0;4,0\n2;5\n1;3;5\n2;3;4\n",
        '"1","4"\n"2","5"\n"1,3,5"\n"2 3 4"\n',
        "# a bridge\n1,4  # top\n// more\n2,5\n1,3,5\n2,3,4\n",
        "Component 1,Component 2,Component 3\n" + CLEAN,
        "c1,c2,c3\n" + CLEAN,
        "Bridge system, 2024\n\na,b,c\n" + CLEAN,
        "Minimal path sets (bridge)\n" + CLEAN.replace(",", " "),
        "path_set\n" + CLEAN,
        "Path sets\n" + CLEAN.replace(",", " "),
        'ID,Path set\n1,"{1,4}"\n2,"{2,5}"\n3,"[1, 3, 5]"\n4,"(2,3,4)"\n',
        "Path Set No.,Event 1,Event 2,Event 3\n1,1,4\n2,2,5\n3,1,3,5\n4,2,3,4\n",
        "Path #,Event 1,Event 2,Event 3\n1,1,4\n2,2,5\n3,1,3,5\n4,2,3,4\n",
        '"","V1","V2","V3"\n"1",1,4,NA\n"2",2,5,NA\n"3",1,3,5\n"4",2,3,4\n',
        "- 1, 4\n- 2, 5\n- 1, 3, 5\n- 2, 3, 4\n",
        CLEAN.replace("4", "4.000000000000000000e+00"),
        "Values,,\nc1,c2,c3\n" + CLEAN,
        f"```csv\n{CLEAN}```\n",
        "id,c1,c2,c3\n1,1,4\n2,2,5\n3,1,3,5\n4,2,3,4\n",
        'No.,Components\n1,"1,4"\n2,"2,5"\n3,"1,3,5"\n4,"2,3,4"\n',
        pd.DataFrame([[*path, None][:3] for path in BRIDGE]).to_csv(),
        "P1: 1 4\nP2: 2 5\nP3: 1 3 5\nP4: 2 3 4\n",
        "{1, 4}, {2, 5}, {1, 3, 5}, {2, 3, 4}",
        "Path sets:\nP1 = {1, 4}\nP2 = {2, 5}\nP3 = {1,3,5}\nP4 = {2,\n3,4}\n",
        "[[1, 4], [2, 5], [1, 3, 5], [2, 3, 4]]",
        CLEAN.replace("1", "１"),
        "x1 x4\nx2*x5\nx1x3x5\nx_2 x_3 x_4\n",
        "# cut sets\n1 2\n4 5\n1 3 5\n2 3 4\n",
        "Minimal cut sets\n1,2\n4,5\n1,3,5\n2,3,4\n",
        "cut_set\n{1,2}\n{4,5}\n{1,3,5}\n{2,3,4}\n",
        "# the formula\nx1 x4 | x2 x5 |\nx1 x3 x5 | x2 x3 x4\n",
        "x1 and (x4 or x3 x5) or x2 and (x5 or x3 x4)",
    ],
)
def test_the_bridge_as_people_save_it(write, text):
    system = ss.read(write(text, "BRIDGE.CSV"))
    assert system.components == (1, 2, 3, 4, 5)
    assert set(system.minimal_path_sets()) == set(map(frozenset, BRIDGE))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(
    "header", ["", "component 1,component 2\n", "Path sets\n", "Plant\ncomponent 1,component 2\n"]
)
def test_names_in_unicode(write, encoding, header):
    system = ss.read(write((header + NAMED).encode(encoding)))
    assert system == ss.System('Kühler "pump 2" | valve "R&D #1"')


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("Cut sets\nA B\nC D\nE F\n", "(A | B) (C | D) (E | F)"),
        ("# cut sets, plant no. 2\nA*B\nC*D\n", "(A | B) (C | D)"),
        ("# cut sets\nx1x2\n", "x1 | x2"),
        ("A: pump,B: pump\nA: fan,B: fan\n", '"A: pump" "B: pump" | "A: fan" "B: fan"'),
        (
            "Path,Component 1,Component 2\nP1,Comp A,Comp B\nP2,Comp C\n",
            '"Comp A" "Comp B" | "Comp C"',
        ),
        ("event1,event2\nevent3\n", "event1 event2 | event3"),
        ("P1: P2 V1\nP2: P1 V2 V3\nP3: V4\n", "P2 V1 | P1 V2 V3 | V4"),
        ("K1 = {a,b}\nK2 = {a,c}\nK3 = {b,c}\n", "a b | a c | b c"),
        ("V-1\nP-1\nP-2,P-3\n", '"V-1" | "P-1" | "P-2" "P-3"'),
        ("A'*B\nC*D\n", '"A\'" B | C D'),
    ],
)
def test_named_components(write, text, formula):
    assert ss.read(write(text)) == ss.System(formula)


def test_code_pages_are_never_guessed_silently(write):
    with pytest.warns(UserWarning, match="Windows-1252.*Kühler"):
        assert "Kühler" in ss.read(write(NAMED.encode("cp1252"))).components
    path = write("насос,клапан".encode("cp1251"))
    with pytest.raises(ss.InvalidInputError, match=r"line 1.*encoding="):
        ss.read(path)
    assert ss.read(path, encoding="cp1251").components == ("клапан", "насос")


def test_labels_that_nearly_match_get_a_warning(write):
    with pytest.warns(UserWarning, match="'pump' and 'Pump'"):
        assert ss.read(write("pump,valve,tank\nPump,tank\n")).n == 4


MATRIX = "1,0,0,1,0\n0,1,0,0,1\n1,0,1,0,1\n0,1,1,1,0\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MATRIX, "incidence matrix"),
        ("1,2,3,4,5\n" + MATRIX, "incidence matrix"),
        ("a,b,c,d,e\n" + MATRIX, "incidence matrix"),
        ("10010\n01001\n10101\n01110\n", "incidence matrix"),
        ("s 1\ns 2\n1 t\n2 t\n1 2\n", "edge list"),
        ("a,b,3\nb,c,4\nc,a,1\n", "edge list"),
        ("1 2 30\n2 3 45\n1 3 12\n3 4 77\n", "edge list"),
        ("1 2 10\n2 3 10\n1 3 10\n", "edge list"),
        (",0,1\n0,1,2\n1,1,3\n2,2,3\n", "edge list"),
        ("101 1 2\n102 1 3\n103 2 3\n", "edge list"),
        ("1 2 10 ;\n1 3 20 ;\n2 3 15 ;\n", "edge list"),
        ("e1,s,a\ne2,a,t\ne3,s,t\n", "edge list"),
        ("A,B,fibre\nB,C,fibre\nA,C,radio\n", "edge list"),
        ("X,,\n,X,\n,,X\n", "incidence matrix"),
        ("1 2 0.5\n2 3 0.7\n", "edges"),
        (CLEAN + "Total,4\n", "line 5"),
        ("P1,1,4\nP2,2,5\nP3,1,3,5\n", "header=False"),
        ("events,order\n1 2,2\n3,1\n", "column 'order'.*format="),
        ("# path sets\n1 2\n# cut sets\n1\n2\n", "line 3.*format="),
        ("1,4;2,5;1,3,5", "one set to a line"),
        ("{1, 4}, 2, {3}", "outside the sets"),
        ("{1, 4}, {2, 5", "outside the sets"),
        ("{1, 4}, {}", "empty brackets"),
        ("{1, ..., 5}", "dots"),
        ('"a,b\nc\n', "quote"),
        ("#1,#2\n3\n", "label or a comment"),
        ("1,4\n#REF!,3,5\n", "line 2.*spreadsheet"),
        ("component 1,component 2\n", "only a header"),
        ("from,to,km\n", "only a header"),
        ("Cut set,Event 1,Event 2,Comment\n1,A,B,checked\n2,C,D,new\n", "column 'Comment'"),
        ("# cut sets\nx1 x2 | x3 x4\n", "not one label"),
        ("1-4\n2-5\n1-3-5\n", "not one label"),
        ("A - B\nB - C\nA - C\n", "edge list"),
        ("A-B\nB-C\nA-C\n", "edge list"),
        ("# nothing\n", "nothing but comments"),
        ("", "empty"),
        (b"PK\x03\x04", "spreadsheet"),
    ],
)
def test_what_is_ambiguous_is_refused(write, text, message):
    with pytest.raises(ss.InvalidInputError, match=f"(?s)model.txt.*{message}"):
        ss.read(write(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,2\n1,4,\n2,5,\n1,3,5\n", "line 1.*header=True"),
        ("a,b\nb c\na,c,d\n", "line 2"),
        ("Comp1,Comp2\nPump1,Pump2\nValve1,Valve2\n", "header=True"),
        ("V1,V2,V3\npump,valve,NA\nfan,motor,relay\n", "header=True"),
    ],
)
def test_what_is_unlikely_gets_a_warning(write, text, message):
    with pytest.warns(UserWarning, match=f"model.txt.*{message}.*The first set is read as"):
        ss.read(write(text))


def test_options_settle_what_is_ambiguous(write):
    assert ss.read(write(MATRIX), matrix=True) == ss.bridge()
    assert ss.read(write("a,b,c\n1,0,0\n0,1,0\n"), matrix=True) == ss.System(
        "a | b", ["a", "b", "c"]
    )
    assert ss.read(write("a,b,c\nx,,x\nno,yes,yes\n"), matrix=True, header=True) == ss.System(
        "a c | b c"
    )
    pairs = write("1 2\n2 3\n1 3\n")
    assert ss.read(pairs, format="path_sets") == ss.k_out_of_n(2, 3)
    assert ss.read(pairs, format="cut_sets", components=4).n == 4
    assert ss.read(pairs, format="edges").components == ((1, 2), (1, 3), (2, 3))
    counted = write("0,1,2\n1,4,\n2,5,\n1,3,5\n2,3,4\n")
    assert ss.read(counted, header=True) == ss.bridge()
    assert ss.read(counted, header=False).n == 6


NAMED_BRIDGE = "pump,fan\nvalve,motor\npump,link,motor\nvalve,link,fan\n"


@pytest.mark.parametrize("title", ["", "Values,,\n", "Path sets\n"])
@pytest.mark.parametrize("header", ["c1,c2,c3", "c3,c2,c1", "c1,c2,c3,Remarks", "eins,zwei,drei"])
def test_a_row_of_words_that_no_set_shares_is_asked_about(write, title, header):
    path = write(f"{title}{header}\n{NAMED_BRIDGE}")
    with pytest.warns(UserWarning, match="is unlike the rows below it"):
        ss.read(path)
    if "Remarks" not in header:
        assert ss.read(path, header=True) == ss.read(write(NAMED_BRIDGE, "clean.csv"))


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c\nd,e\nd,f\n",
        "pump1,pump2,pump3\npump4,fan\npump4,motor\n",
        "relay,tank\n" + NAMED_BRIDGE,
        "relay\n" + NAMED_BRIDGE,
        "relay,tank,hose\npump,fan\nvalve,motor\n",
        "a,b,out\nb,c,out\na,c,out\n",
        "pump,fan,tank\npump,motor,hose\nvalve,fan,tank\nvalve,motor,hose\n",
        "1,2,3\n2,3,4\n3,4,5\n4,5,1\n5,1,2\n",
        "11,21,31\n11,22,31\n12,21,32\n",
    ],
)
def test_sets_that_are_a_little_like_a_header_or_links_are_sets(write, text):
    rows = [line.split(",") for line in text.split()]
    sets = {frozenset(int(cell) if cell.isdigit() else cell for cell in row) for row in rows}
    assert set(ss.read(write(text)).minimal_path_sets()) == sets


def test_a_missing_file_and_an_option_that_does_not_apply(write, tmp_path):
    with pytest.raises(ss.InvalidInputError, match=r"absent\.csv: cannot be read"):
        ss.read(tmp_path / "absent.csv")
    with pytest.raises(ss.InvalidInputError, match="top= does not apply"):
        ss.read(write(CLEAN), top="g")
