"""Cut-set reports. The system is POWER in series with PA or two of PB, PC and PD."""

import pytest

import sigsym as ss

CUTS = [["POWER"], ["PA", "PB", "PC"], ["PA", "PB", "PD"], ["PA", "PC", "PD"]]
PROBABILITIES = [1e-2, 1e-6, 1e-6, 1e-6]
TITLE = "Minimal cut sets\n"


def rows(form, sign=" ", cuts=CUTS):
    """A line for each set: i counts them, s is the set, k its order and p its probability."""
    return "".join(
        form.format(i=i, s=sign.join(cut), k=len(cut), p=p, c=100 * p / 0.010003) + "\n"
        for i, (cut, p) in enumerate(zip(cuts, PROBABILITIES, strict=True), 1)
    )


def by_order(heading, form="{s}", sign=" "):
    first, *others = rows(form, sign).splitlines(keepends=True)
    return f"{heading.format(1)}\n{first}\n{heading.format(3)}\n{''.join(others)}"


def cuts_of(system):
    return set(system.minimal_cut_sets())


OPEN_FTA = """Minimal Cut Sets
================

Tree   : plant.fta
Time   : Mon Jan  1 12:00:00 2024

Method : Algebraic

No. of primary events = 5
Minimal cut set order = 1 to 3

Order 1:
    1) POWER

Order 2:

Order 3:
    1) PA PB PC
    2) PA PB
       PD
    3) PA PC PD

Qualitative Importance Analysis:

Order        Number
-----        ------
   1           1
   2           0
   3           3
  ALL          4
"""
REPORTS = [
    OPEN_FTA,
    *(
        TITLE + by_order(heading, form, sign)
        for heading, form, sign in [
            ("Order {}:", "  {i}) {s}", " "),
            ("ORDER {}", "{s}", ", "),
            ("Order = {}", "{i}. {s}", " * "),
            ("--- Order {} ---", "{i} {s}", " "),
            ("Cut sets of order {}:", "{{{s}}}", ", "),
            ("Order {} (some sets):", "{i}) {{ {s} }}", " "),
            ("Order {} cut sets", "({i}) {s} {p:.2e}", " "),
            ("Cut sets with {} events", "{s}", " "),
            ("{}-element cut sets:", "\t{i})\t{s}", " "),
            ("Size {}:", "{s}", "."),
            ("Order {},,", "{s}", ","),
            ("Order {}\nNo\tCut set\tProbability", "{i}\t{s}\t{p}", " "),
        ]
    ),
    by_order("Minimal cut sets of order {}"),
    "First-order cut sets\nPOWER\nThird-order cut sets\nPA PB PC\nPA PB PD\nPA PC PD\n",
    TITLE + rows("Order {k}: {s}"),
    TITLE + rows("Order {k} - {s}"),
    TITLE + "Singles\nPOWER\nOrder III\nPA PB PC\nPA PB PD\nPA PC PD\n",
    TITLE + by_order("Order {}:").replace("\n\n", "\nOrder 2:\n  none\n"),
    TITLE + "Order one\na) POWER\nOrder three\ni. PA PB PC\nii. PA PB PD\niii. PA PC PD\n",
    "Cooling plant\n" + TITLE + rows("{s} {p}"),
    TITLE + "Order 1:\n1 POWER\nOrder 2: none\nOrder 3:\n1 PA PB PC\n2 PA PB PD\n3 PA PC PD\n",
    *(
        TITLE + rows(form, sign)
        for form, sign in [
            ("{s:24}{p:.3e}", " "),
            ("{s} {p:f}", " "),
            ("{p:.2E} {s}", " "),
            ("{i} {p:.2E} {c:.2f}% {s}", " "),
            ("{i:3}  {c:6.2f}  {p:.2E}  {s}", ", "),
            ("{i}  {s}  {p:.2E}  {c:.1f} %", ", "),
            ("{i} {k} {s} {p}", " "),
            ("{s} {k}", " "),
            ("{i} {s}", " "),
            ("{i} {s}", ", "),
            ("{i},{s}", ","),
            ("MCS{i} {s}", " "),
            ("MCS-{i}: {s}", " "),
            ("Cut set #{i}: {s}", ", "),
            ("Cut set {i} (order {k}): {s}", ", "),
            ("{s}, p = {p}", ", "),
            ("{s} +", "*"),
            ("[{i}] {s}", " "),
            ("#{i} {p:.1e} {s}", " "),
            ("[{s}] {p}", ", "),
            ("{s}.", ", "),
            ("{s} (p = {p})", " AND "),
            ("{s}: {p}", " & "),
            ("{s} [{p}]", "*"),
            ("{i}) {s}  Prob={p}", " "),
            ("{{{s}}} {p}", ", "),
            ("{i} {{{s}}}", ", "),
            ("{s}\t{p}", "\t"),
            ("{s};{p:.1E}", ";"),
            ("{s}", "."),
            ("{s}", " . "),
            ("{s}", "&"),
            ("{s}", " ∧ "),
            ("{s} {p}", "."),
        ]
    ),
    TITLE + rows("{s} {p:.2E}").replace(".", ","),
    "No;Cut set;Probability\n" + rows("{i};{s};{p:f}").replace(".", ","),
    *(
        header + "\n" + rows(form, sign)
        for header, form, sign in [
            ("No,Probability,Cut set", "{i},{p:.2E},{s}", ","),
            ("#,Prob/Freq,Total %,Cut Set", "{i},{p},{c:.0f},{s}", ","),
            ("Rank,Cut set,Order,Unavailability", '{i},"{s}",{k},{p}', ", "),
            ("CUT SET,PROBABILITY,% CONTRIBUTION", "{s},{p},{c:.1f}%", "*"),
            ("Cut set,Probability", "{s},{p}", ","),
            ("# cut sets\nrank\torder\tprobability", "{i}\t{k}\t{p}\t{s}", "\t"),
            (",Minimal cut sets", ",{s}", ","),
            ("Probability,Cut set,No", "{p},{s},{i}", " "),
            ("Cut set,Q", "{s},{p}", " "),
            ("Cut set,Prob.,Event 1,Event 2,Event 3", "{i},{p},{s}", ","),
            (",Cut set,Cut set probability", "{i},{s},{p}", " "),
            ("No.  Probability  Cut set\n---  -----------  -------", "{i}  {p}  {s}", " "),
            ("Cut Set No. Order Events", "{i} {k} {s}", " "),
            ("No.  Cut set", "{i})  {s}", " "),
            ("Cut set Probability", "{s} {p}", " "),
            ("| No | Cut set | Probability |\n|---|:--|--:|", "| {i} | {s} | {p} |", ", "),
            ("Cut set report\nFault tree: cooling\nDate: 2024-05-01", "{s} {p}", " "),
            ("Minimal cut sets: cooling", "{i}. {s}", " "),
            ("Minimal cut sets for gate TOP (4)\nNo\tProb\tEvents", "{i}\t{p}\t{s}", "\t"),
            ("Number of cut sets: 4", "{s}", " "),
            ("# cut sets\n# no prob events", "{i} {p} {s}", " "),
        ]
    ),
    "Event 1,Event 2,Event 3,Cut set probability\nPOWER,,,0.01\nPA,PB,PC,1e-06\n"
    "PA,PB,PD,1e-06\nPA,PC,PD,1e-06\n",
    TITLE + rows("{s} {p}") + "Total 1.0003e-02\n",
    TITLE + rows("{s}") + "Top event probability = 0.010003\n4 cut sets\nEnd of report\n",
]


@pytest.mark.parametrize("text", REPORTS)
def test_reports(write, text):
    assert cuts_of(ss.read(write(text))) == set(map(frozenset, CUTS))
    other = write(text.lower().replace("\n", "\r\n").encode("utf-16"))
    assert cuts_of(ss.read(other)) == {frozenset(map(str.lower, cut)) for cut in CUTS}


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("# cut sets", "{s} {p}"),
        ("# cut sets", "{i} {p:.1e} {s}"),
        ("# cut sets", "{i}) {s} {p}"),
        ("No Order Cut set", "{i} {k} {s}"),
        ("Cut set  Order", "{s} {k}"),
        ("No,Cut set,Order,Probability", "{i},{s},{k},{p}"),
    ],
)
def test_numbered_components_stay_apart_from_the_other_numbers(write, header, form):
    cuts = [["5"], ["1", "2", "3"], ["1", "2", "4"], ["1", "3", "4"]]
    system = ss.read(write(f"{header}\n{rows(form, cuts=cuts)}"))
    assert cuts_of(system) == {frozenset(map(int, cut)) for cut in cuts}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (TITLE + rows("{s}", sign).replace("PD", term, 1), "success term")
            for term in ("/PD", "~PD", "¬PD", "!PD", "-PD", "not PD")
            for sign in (" ", ",")
        ),
        (TITLE + "{A, /B}\n{C}", "success term"),
        (TITLE + "A*/B\nC*D", "success term"),
        (TITLE + "A./B\nC.D", "success term"),
        ("A ~B\nC", "line 1.*success term"),
        (by_order("Order {}:"), "line 1.*'Order 1:'.*format='cut_sets'"),
        (rows("{s} {p}"), "line 1.*format='cut_sets'"),
        ("No,Probability,Events\n" + rows("{i},{p},{s}"), "line 1.*format='cut_sets'"),
        (TITLE + "Order 1:\nA\nOrder 2:\nB C D\n", "line 5"),
        (TITLE + "Order 1: 1\nOrder 2: 0\nOrder 3: 3\n", "line 3.*order"),
        (TITLE + "1) A\n2) B C\n   D\n3) E F\n", "line 4"),
        (TITLE + "1 A\n2 B C\n  D\n3 E F\n", "line 2"),
        (TITLE + "1 0.1 A\n2 0.01 B C\n  D\n", "line 2"),
        (TITLE + "A 0.1 B 0.2\nC 0.3\n", "line 2.*no component"),
        (TITLE + rows("{s}") + "Total: 7 cut sets\n", "line 6.*4 sets"),
        ("Cut sets\nA,B\nC\nCut sets of train 2\nD,E\nF\n", "line 4"),
        ("Cut sets\nTop event: A\nX Y\nTop event: B\nX Z\n", "line 4.*one list"),
        ("Cut set,Probability\n1,2,0.1\n3,0.2\n4,5\n", "line 4|line 2"),
        ("No,Cut set,Description\n1,A,pump fails\n2,B C,both fail\n", "'Description'"),
        ("No,Order,Cut set\n1,1,A\n2,3,B C\n", "line 3.*order"),
        (TITLE + "A.B.C\nB.NOT A.D", "success term"),
        (TITLE + rows("C{i} {s}"), "name of its set"),
        ("# path sets\nA,<0.01\nB,C\n", "no component"),
        ("# failure sets\n" + rows("{s}"), "format="),
        ("gate T = A or G1;\ngate G1 = atleast 2 (B, C, D);\n", "brackets"),
        (TITLE + "A+B\nC+D\n", "not one label"),
        ("Cut sets\nA,1.1\nB,1.2\n", "no component"),
        ("TOP = POWER or PA and PB", "line 1.*dual"),
        ("T: POWER G1\nG1: PA G2 G3\nG2: PB PC\n", "adjacency"),
        ("pumps are needed for cooling\nand so is the valve\n", "line"),
        ("name: plant\nparts:\n  - pump\n  - valve\n", "line"),
    ],
)
def test_what_is_no_list_of_sets_is_refused(write, text, message):
    with pytest.raises(ss.InvalidInputError, match=f"model.txt.*({message})"):
        ss.read(write(text))


@pytest.mark.parametrize(
    "name",
    [
        "cutsets.txt",
        "mincuts.txt",
        "cut_list.txt",
        "Plant_Cut_Sets.csv",
        "MinimalCutSets.txt",
        "cuts2.txt",
        "plant.mcs",
    ],
)
def test_a_file_named_as_cut_sets_is_not_path_sets(write, name):
    plain = write(rows("{s}"), name)
    with pytest.raises(ss.InvalidInputError, match=r"named for cut sets.*format='cut_sets'"):
        ss.read(plain)
    assert ss.read(plain, format="path_sets") == ss.System.from_path_sets(CUTS)
    assert ss.read(write("# path sets\n" + rows("{s}"), name)) == ss.System.from_path_sets(CUTS)
    for text in (rows("{s} {p}"), by_order("Order {}"), "No,Prob,Events\n" + rows("{i},{p},{s}")):
        assert cuts_of(ss.read(write(text, name))) == set(map(frozenset, CUTS))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TITLE + "A 97\nB C 2\nD E 1\n", "line 2.*number 97"),
        (TITLE + rows("{s} {p}") + "Result 1.0003e-02\n", "line 6"),
        ("Cut sets: cooling\n" + rows("{s}"), "line 1.*header=True"),
        (TITLE + rows("{s}", "-"), "line 3.*separator='-'"),
        *((TITLE + f"A {p}\nB C {p}", "line 2") for p in ("1.0D-02", "1E-2/yr", "1/100", "10^-2")),
        (TITLE + "A B'\nB C", "line 2"),
        (TITLE + "a.p\nb.v", "may be a product"),
        (TITLE + "1.2.3\n1.2.4", "may be a product"),
        (TITLE + rows("{s}", "/"), "may be a product"),
        ("A&B\nC&D", "may be a product"),
        (TITLE + "A\nB, C,\n  D\nE, F\n", "line 4"),
        (TITLE + "A\nB C\n    D\nB E\n    D\n", "line 4"),
        (TITLE + rows("{s}\n", "\n"), "line 4"),
        (TITLE + "Cooling plant\n" + rows("{s}"), "line 2"),
        ("S series POWER G1\nG1 parallel PA PB", "line 1.*unlike"),
        (TITLE + "train.pump\ntrain.valve\n", "line 2.*separator='.'"),
        ("TOP O POWER G1\nG1 A PA G2\nG2 2 PB PC PD\n", "line 1.*unlike"),
        ("TOP POWER G1\nG1 PA G2\nG2 PB PC PD\n", "line 1.*unlike"),
        ("4\n1 4\n2 5\n1 3 5\n2 3 4\n", "line 1.*#"),
        ("5 4\n1 4\n2 5\n1 3 5\n2 3 4\n", "line 1.*header=True"),
    ],
)
def test_what_may_be_no_list_of_sets_gets_one_warning(write, text, message):
    with pytest.warns(UserWarning, match=f"model.txt.*({message})") as caught:
        ss.read(write(text))
    assert len(caught) == 1


def test_dots_may_belong_to_a_name(write):
    path = write(TITLE + "train.pump\ntrain.valve\n")
    assert ss.read(path, header=False).components == ("train.pump", "train.valve")
    assert ss.read(path, components=["train", "pump", "valve"]) == ss.System("train | pump valve")
    assert ss.read(write(TITLE + "Order 1\nA.B\nA.C\n")).components == ("A.B", "A.C")
    assert ss.read(write("a.pump\nb.pump\n", "shortcuts.txt")) == ss.parallel(["a.pump", "b.pump"])


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("", "a.p\nb.v"),
        ("", "R&D\nI&C"),
        ("", "PA,PB\nOperator error\nPA,PC,PD"),
        ("", "PA,PB\nbypass\nPA,PC,PD"),
        (TITLE, "R&D\nAT&T\nOps"),
        (TITLE, "10.0.0.1\n10.0.0.2"),
        (TITLE, "N+1\nUPS"),
        (TITLE, "A,A'\nB,B'\nC"),
    ],
)
def test_names_with_signs_or_spaces_stay_whole(write, title, text):
    system = ss.read(write(title + text))
    found = system.minimal_cut_sets() if title else system.minimal_path_sets()
    assert set(found) == {frozenset(line.split(",")) for line in text.split("\n")}


@pytest.mark.parametrize(
    "remark", ["Second train", "Page 2", "continued", "END", "checked with care", "see the log"]
)
@pytest.mark.parametrize("title", ["", TITLE])
def test_a_remark_among_the_sets_is_no_set(write, title, remark):
    with pytest.warns(UserWarning, match=f"line .: '{remark}'"):
        ss.read(write(f"{title}PA PB\nPA PC PD\n{remark}\nPB PD\n"))


def test_given_states(write):
    path = write(TITLE + rows("{s}"))
    assert ss.read(path, given={"POWER": True, "PA": False}) == ss.k_out_of_n(2, ["PB", "PC", "PD"])
    with pytest.raises(ss.InvalidInputError, match=r"model\.txt.*always fails"):
        ss.read(path, given={"POWER": False})
    negated = write("a b | c !flag")
    assert ss.read(negated, given={"flag": False}) == ss.System("a b | c")
    with pytest.raises(ss.InvalidInputError, match=r"model\.txt.*monotone"):
        ss.read(negated)
