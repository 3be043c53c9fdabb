"""The layout that docs/architecture.md describes."""

import ast
from collections import Counter
from graphlib import TopologicalSorter

from running import ROOT

PLACES = """_stored core calculus structure diagram typeset drawing conversions laws lifetimes
dependence survival synthesis orders importance vectors estimation system families models files
plots cli __main__""".split()  # noqa: SIM905
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "sigsym").rglob("*.py")
    if path.stem not in ("__init__", "_older_pickles")
}


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


IMPORTS = {name: set(imported(tree)) for name, tree in MODULES.items()}


def test_imports_point_one_way():
    for name, others in IMPORTS.items():
        for other in others & MODULES.keys():
            assert PLACES.index(other.split(".")[1]) <= PLACES.index(name.split(".")[1]), name


def test_no_files_import_each_other_in_a_circle():
    graph = {name: others & MODULES.keys() for name, others in IMPORTS.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_a_law_goes_from_reading_to_checking_to_evaluating():
    stages = ["sigsym.laws.reading.", "sigsym.laws.checks", "sigsym.laws.evaluation."]
    reading, checks, evaluation = stages
    forbidden = {reading: (checks, evaluation), checks: (reading,), evaluation: (reading, checks)}
    for stage, others in forbidden.items():
        for name in (name for name in IMPORTS if name.startswith(stage)):
            assert not [other for other in IMPORTS[name] if other.startswith(others)], name


def test_no_two_classes_share_a_name():
    nodes = (node for tree in MODULES.values() for node in ast.walk(tree))
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_nothing_calls_the_searches_of_sympy_that_may_never_end():
    for name, tree in MODULES.items():
        calls = {ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
        assert not calls & {"sympy.limit", "sympy.integrate", "sys.setprofile"}, name


def test_only_the_diagram_knows_its_engine():
    users = [name for name, others in IMPORTS.items() if any(o.startswith("oxidd") for o in others)]
    assert users and all(name.startswith("sigsym.diagram.") for name in users)
