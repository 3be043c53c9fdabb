"""Whatever was pickled in formats 2 and 3 opens, is what it was, and can be pickled again."""

import pickle

import numpy as np
import pytest
import sympy
from release.every_kind_0_2 import MAKERS, questions
from running import ROOT

import sigsym as ss

STORED = pickle.loads((ROOT / "tests/data/format-2-every-kind.pickle").read_bytes())
IN_FORMAT_3 = pickle.loads((ROOT / "tests/data/format-3-every-kind.pickle").read_bytes())
REFUSED = "refused"
# Its guarded numbers were printed by SymPy, and are now typeset like all others.
SET_ANEW = {"derivation/mean of a long shape"}
# Release 0.2.0 stored a refusal in place of this number, which a fresh model now has.
READ_ANEW = "model/Galileo with a repair"
ROUND_OFF = 1e-13
SLOW = {"q/floats", "q/SciPy's laws", "q/numeric", "q/in pieces"}
# A later release may word these otherwise, so they need not equal fresh ones.
WORDED = ss.Derivation | ss.Step | Exception


def answers(thing):
    found = []
    for question in questions(thing):
        try:
            found.append(question())
        except ss.SigsymError:
            found.append(REFUSED)
    return found


def agree(first, second):
    """Whether they are equal, but for the form of a number."""
    if first == second:
        return True
    is_number = (isinstance(one, sympy.Expr) and one.is_number for one in (first, second))
    return all(is_number) and abs(sympy.N(first / second) - 1) < ROUND_OFF


def has_equality(thing):
    is_band = isinstance(thing, tuple) and isinstance(thing[0], np.ndarray)
    return not is_band and not isinstance(thing, np.ndarray | Exception)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.slow if name in SLOW else ())
        for name in STORED
        if name != READ_ANEW
    ],
)
def test_it_opens_as_it_was(name):
    old = pickle.loads(STORED[name][0])
    again = pickle.loads(pickle.dumps(old))
    later = pickle.loads(IN_FORMAT_3[name][0])
    fresh = MAKERS[name]()
    for found, wanted in zip(answers(old), answers(fresh), strict=True):
        assert agree(found, wanted)
    assert repr(again) == repr(old)
    for thing, text in ((old, STORED[name][1]), (later, IN_FORMAT_3[name][1])):
        assert isinstance(fresh, type(thing))  # a tuple of results comes back as SymPy's own
        assert repr(thing)
        if isinstance(thing, WORDED):
            assert str(thing) == (str(fresh) if name in SET_ANEW else text)
        elif has_equality(thing):
            assert thing == fresh
    if has_equality(old):
        assert again == old
    if isinstance(old, ss.Derivation):
        assert old.to_latex(names={"h": "R"}) == again.to_latex(names={"h": "R"})


def test_a_model_with_a_stored_refusal_opens_with_it():
    for stored in (STORED, IN_FORMAT_3):
        old = pickle.loads(stored[READ_ANEW][0])
        assert old.system == MAKERS[READ_ANEW]().system
        with pytest.raises(ss.InvalidInputError, match="repair=2' is not supported"):
            old.unreliability(1)


def test_a_method_of_a_class_that_has_moved_opens():
    assert pickle.loads(b"\x80\x04csigsym.files.model\nModel.lifetime\n.") is ss.Model.lifetime
