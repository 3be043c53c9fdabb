import math

import pytest

import sigsym as ss

MAIN = """*Saphire 8.2.9
PLANT, COOLING =
* COOLING, No water
COOLING   OR   TANK-1 TRAINS
TRAINS    3/4  A B
          CONT C
TRAINS    CONT POWER
POWER     TRAN
^EOS
"""
POWER = "PLANT, POWER =\nPOWER OR GRID TRAINS\nTRAINS AND D1 D2\n^EOS\n"
SUPPLY = ss.System("GRID (D1 | D2)")
SYSTEM = ss.series(["TANK-1", ss.k_out_of_n(2, ["A", "B", "C", SUPPLY])])


@pytest.mark.parametrize(
    "text",
    [
        MAIN + POWER,
        (POWER + MAIN).replace("\n", "\r\n").encode("utf-16"),
        (MAIN + POWER).replace("^EOS\n", "").replace("   ", "\t"),
        MAIN.replace("OR", "or").replace("TRAN\n", "tran\n").replace("1 TRAINS", "1 trains")
        + POWER,
        MAIN.replace("POWER     TRAN\n", "") + POWER,
        MAIN.replace("TRAN\n", "TRAN AC\n") + POWER.replace("POWER =", "AC="),
    ],
)
def test_spellings(write, text):
    assert ss.read(write(text)) == SYSTEM


def test_several_trees_and_files(write):
    paths = [write(MAIN, "a.FTL"), write(POWER, "b.ftl")]
    assert ss.read(paths) == SYSTEM
    assert ss.read(paths, top="power") == SUPPLY
    other = write(POWER + "PLANT, FIRE =\nF1 AND X Y\n^EOS")
    assert ss.read(other, top="FIRE") == ss.System("X | Y")
    with pytest.raises(ss.InvalidInputError, match=r"several top gates \('POWER', 'F1'\)"):
        ss.read(other)


def test_negations_and_constants(write):
    path = write("P, T =\nT OR G H <FALSE>\nG AND A /FLAG <TRUE>\nH NOR N FLAG\nN NAND B C\n")
    assert ss.read(path, given={"FLAG": True}) == ss.System("A (B | C)")
    with pytest.raises(ss.InvalidInputError, match="negates 'FLAG'"):
        ss.read(path)


@pytest.mark.parametrize("row", ["T,OR,a,G", 'T,OR,"a, G"', "T;OR;a G;;", '"T"\t"OR"\t"a"\t"G"'])
def test_a_table_of_gates_is_read_on_request(write, row):
    path = write(f"Gate,Type,Inputs\n{row}\nG,AND,b,c\n", "gates.csv")
    assert ss.read(path, format="saphire") == ss.System("a (b | c)")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MAIN, "line 8: the transfer 'POWER'.*pass the file"),
        (MAIN.replace("3/4", "3/5") + POWER, "line 5: the 3/5 gate 'TRAINS' has 4 inputs"),
        (MAIN.replace("3/4", "TBL") + POWER, "type 'TBL'"),
        (POWER.replace("D1 D2", "D1,Diesel 2"), "'Diesel 2' may be one input or several"),
        (POWER.replace("D1", '"Diesel 1"'), "'Diesel 1' may be one input or several"),
        (POWER.replace("D2", "D2 # both diesels"), "'#' cannot be an input"),
        (POWER + POWER, "line 5: the tree 'POWER' is there twice"),
        (POWER + "G OR A B", r"line 5.*follows \^EOS"),
        (POWER.replace("D2", "POWER"), "cycle, POWER -> TRAINS -> POWER"),
        (POWER.replace("TRAINS AND", "POWER AND"), "already defined"),
        (POWER.replace("TRAINS\n", ""), "'AND' cannot be an input"),
        (POWER.replace("TRAINS AND", "OTHER CONT"), "continues no gate"),
        (MAIN + POWER + "P, X =\nX OR COOLING TRAINS", "several trees have a gate 'TRAINS'"),
    ],
)
def test_faults(write, text, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.read(write(text))


COLUMNS = "* Name ,FdT,UdC ,UdT, UdValue, Prob, Lambda, Tau, Mission, Init,PF, UdValue2, Calc. Prob"


def event(name, kind, result, probability=0, rate=0, mission=0):
    numbers = ", ".join(f"{value:.3E}" for value in (0, probability, rate, 0, mission))
    return f"{name}   , {kind},  ,  , {numbers},  ,  , 0.000E+000, {result}, Y, RANDOM, CD, PLANT"


def model_with(write, *rows, columns=COLUMNS):
    events = write("\n".join(["*Saphire 8.2.9", "PLANT   =", columns, *rows]), "plant.BEI")
    return ss.read_model([write("PLANT, T =\nT OR A G\nG AND B C\n^EOS", "plant.FTL"), events])


A = event("a", 1, "1.000E-002", probability=0.01)
B = event("B", 3, "2.311E-001", probability=1, rate=3e-5, mission=8760)
C = event("C", "C", "2.500E-001", probability=1)


@pytest.mark.parametrize("columns", [COLUMNS, ""])
def test_the_numbers_of_basic_events(write, columns):
    model = model_with(write, A, B, C, A, event("IE", "N", "2.700E+001"), columns=columns)
    expected = 1 - 0.99 * (1 - 0.25 * -math.expm1(-3e-5 * 8760))
    assert float(model.unreliability()) == pytest.approx(expected, rel=1e-14)
    assert model.description.endswith(
        "1 event at the file's own mission time; "
        '1 event from the column "Calc. Prob", which has four digits'
    )


def test_flags_and_an_event_without_a_mission_time(write):
    model = model_with(write, event("A", "F", 0), event("B", 3, "", rate=0.5), event("C", "T", 1))
    assert model.fixed == {"A": True, "C": False}
    assert float(model.lifetime().mean()) == 2


def test_parameters_are_checked_against_the_files_own_result(write):
    with pytest.warns(UserWarning, match=r"'B' \(line 5\) do not give the value"):
        model = model_with(write, A, B.replace("2.311E", "2.411E"), C)
    assert model == model_with(write, A, B, C)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([A, B], "no probability for 'C'"),
        ([A, B, C, C.replace("2.5", "3.5")], r"line 6.*another row \(.*line 7\)"),
        ([A, B, event("C", "I", 0)], r"type I \(ignore\)"),
        ([A, B, event("C", 7, "")], 'needs the column "Calc. Prob"'),
        ([A, B, event("C", "N", "2.700E+001")], "above 1"),
        ([A, B, "C, 1, 0.5"], "line 6: .* is not the row of a basic event"),
    ],
)
def test_faults_in_the_numbers(write, rows, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        model_with(write, *rows).unreliability()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"PLANT =\n{COLUMNS}\n{A}", "basic events and no tree"),
        ("PLANT, LOSP, IE =\n^TOPS\nECS CCS\n^LOGIC\n+1 +2\n-2\n^EOS", "line 2: .* an event tree"),
        ("PLANT, T =\nT OR A G\nG PAND B C\n^EOS", r"'G' is a dynamic gate \(PAND\)"),
    ],
)
def test_what_is_no_static_tree_is_refused_by_name(write, text, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.read_model(write(text))
