import copy
import pickle

import networkx as nx
import numpy as np
import pytest
import sympy
from IPython.core.formatters import DisplayFormatter
from running import compile_tex, needs_tex, python
from samples import public_objects
from sympy.abc import x, y

import sigsym as ss
from sigsym.core.escape import for_pdflatex
from sigsym.typeset.environments import standalone

OBJECTS = public_objects()


@pytest.mark.parametrize("name", OBJECTS)
def test_immutable_comparable_picklable_and_typeset(name):
    thing = OBJECTS[name]
    for twin in (pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing)):
        assert twin == thing and hash(twin) == hash(thing) and repr(twin) == repr(thing)
    assert DisplayFormatter().format(thing)[0]["text/latex"].startswith(r"$\displaystyle ")
    if name != "coproduct":
        with pytest.raises(AttributeError):
            thing.n = 3


@pytest.mark.slow
def test_init_printing_changes_nothing():
    code = """
import sys; sys.path.insert(0, "tests")
from IPython.core.interactiveshell import InteractiveShell
import samples, sympy
shell = InteractiveShell.instance()
things = [thing for name, thing in samples.public_objects().items() if name != "coproduct"]
before = [shell.display_formatter.format(thing) for thing in things]
sympy.init_printing(use_latex="mathjax", ip=shell)
print(before == [shell.display_formatter.format(thing) for thing in things])
"""
    assert python("-c", code).stdout == "True\n"


@needs_tex
def test_the_displays_are_valid_latex(tmp_path):
    body = "\n".join(rf"\setbox0\hbox{{{thing._repr_latex_()}}}" for thing in OBJECTS.values())
    compile_tex(standalone(for_pdflatex(body) + " done"), tmp_path)


def test_showing_a_large_object_is_short_and_computes_nothing():
    systems = [ss.System.from_graph(nx.grid_2d_graph(30, 30)), ss.k_out_of_n(2500, 5000)]
    large = ss.consecutive_k_out_of_n(3, 400)
    table = large.survival_signature({"a": range(1, 11), "b": range(11, 401)})
    for thing in (*systems, large.signature(), large.derive("signature"), table):
        assert all(len(text) < 40_000 for text in DisplayFormatter().format(thing)[0].values())
    assert all("_diagram" not in vars(system) for system in systems)


def test_a_vector_is_a_sequence():
    v = ss.bridge().domination()
    assert (len(v), v[1], v[-1], v[1:3], v.at(4), v.n) == (5, 2, 2, (2, 2), -5, 5)
    assert tuple(v) == v == (0, 2, 2, -5, 2) and hash(v) == hash((0, 2, 2, -5, 2))
    assert sympy.Matrix(v) == sympy.Matrix([0, 2, 2, -5, 2])
    assert np.array(v, float).tolist() == [0, 2, 2, -5, 2]
    assert sympy.latex(v) == "(0, 2, 2, -5, 2)"
    assert v.generating_function(y) == v.reliability_polynomial().subs(x, y)
    assert ss.Domination.from_polynomial(sympy.Poly(v.reliability_polynomial(y)), 5) == v


def test_operators():
    assert ss.reflect(y * x + 1, 3) == y * x**2 + x**3
    assert ss.reflect(y * x + 1, 1, y) == x + y
    assert ss.multilinear((x + y) ** 3) == x + y + 6 * x * y
    d = {frozenset("a"): x, frozenset("ab"): 1 - x}
    phi = ss.inverse_mobius_transform(d)
    assert phi == {frozenset("a"): x, frozenset("ab"): 1}
    assert ss.mobius_transform(phi) == d
    with pytest.raises(ss.InvalidInputError, match="degree 3"):
        ss.reflect(x**3, 2)
