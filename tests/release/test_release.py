"""The two promises: a program for a release keeps working, and what it stored opens."""

import inspect
import pickle
import pickletools
import re
from pathlib import Path

import pytest
import sympy
from release import stored_0_1, stored_0_2
from running import ROOT, python
from samples import public_objects

import sigsym as ss
from sigsym._stored import HOMES

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((ROOT / "tests/data/format-1-every-kind.pickle").read_bytes())


def test_a_program_for_the_first_release_runs(tmp_path):
    result = python(HERE / "program_0_1.py", cwd=tmp_path)
    assert result.stdout == "all is as it was\n", result.stderr


def test_that_program_uses_every_name_parameter_and_flag():
    words = set(re.findall(r"[\w-]+", (HERE / "program_0_1.py").read_text("utf-8")))
    released = (ROOT / "tests/data/interface-0.1.txt").read_text("utf-8")
    named = set(re.findall(r"[\w-]+", re.sub(r"=[^,)\n]*|\*(args|terms)", "", released)))
    assert named - words == set()


def test_one_object_of_each_class_opens():
    fresh = public_objects()
    for name, thing in pickle.loads((ROOT / "tests/data/format-1.pickle").read_bytes()).items():
        if name in ("derivation", "step"):  # a later release may word its steps otherwise
            assert type(thing) is type(fresh[name]) and "q({1,4})" in repr(thing)
        else:
            assert thing == fresh[name] and thing._repr_latex_()


def test_systems_open(stored):
    for name, system in stored_0_1.systems().items():
        old = stored["systems"][name]
        assert old == system and old.components == system.components, name
        assert old.minimal_path_sets() == system.minimal_path_sets() and repr(old), name


def test_qualities_open(stored):
    system = ss.System("x1 (x2 | x3)")
    for name, q in stored_0_1.qualities().items():
        old = stored["qualities"][name]
        assert old.digits == q.digits and repr(old) == repr(q), name
        for a, b in zip(*map(system.probability_signature, (old, q)), strict=True):
            assert a == b or abs(a - b) < 1e-11, name


def test_lifetimes_open(stored):
    for name, life in stored_0_1.lifetimes().items():
        old = stored["lifetimes"][name]
        for question in ("survival", "hazard"):
            a, b = (getattr(thing, question)(0.5).subs(stored_0_1.RATE, 1) for thing in (old, life))
            assert abs(sympy.N(a - b)) < 1e-13, name
        assert old._repr_latex_() and pickle.loads(pickle.dumps(old)) == old, name


def test_other_results_open(stored):
    for name, thing in stored_0_1.others().items():
        old = stored["others"][name]
        assert abs(sympy.N(old) - sympy.N(thing)) < 1e-14 if name == "guarded sum" else old == thing
    assert stored["others"]["comparison"].stochastic == "<"
    assert isinstance(stored["error"], ss.InvalidInputError)


def test_derivations_open_with_the_working_that_they_had(stored):
    for name, fresh in stored_0_1.derivations().items():
        old, text = stored["derivations"][name]
        assert str(old) == text and old.result == fresh.result and old.to_latex(), name


def modules_named(pickled):
    words = [arg for _, arg, _ in pickletools.genops(pickled) if isinstance(arg, str)]
    return {word.split()[0] for word in words if re.match(r"sigsym(\.|$| )", word)}


def everything():
    """Objects of every kind, and the private classes that results can hold."""
    parts = ("systems", "qualities", "lifetimes", "others", "derivations")
    things = {part: getattr(stored_0_1, part)() for part in parts}
    return things | stored_0_2.objects()


def test_a_pickled_object_names_only_the_loader():
    things = everything()
    del things["others"]["class"], things["others"]["function"]  # Python names their modules
    assert modules_named(pickle.dumps(things)) == {"sigsym._stored"}


class OwnSystem(ss.System):
    """A class that a user might write."""


def test_a_subclass_of_a_user_keeps_its_class():
    copy = pickle.loads(pickle.dumps(OwnSystem("x1 | x2")))
    assert type(copy) is OwnSystem and copy.minimal_cut_sets() == ss.parallel(2).minimal_cut_sets()


@pytest.mark.parametrize("name", [name for name in ss.__all__ if name != "limits"])
def test_the_source_of_each_public_name_is_found(name):
    assert re.search(rf"^(class|def) {name}\b", inspect.getsource(getattr(ss, name)), re.M)


def test_each_stored_class_has_its_home():
    marked = {
        name: ".".join(path.relative_to(ROOT / "sigsym").with_suffix("").parts)
        for path in (ROOT / "sigsym").rglob("*.py")
        for name in re.findall(r"^@stored\nclass (\w+)", path.read_text("utf-8"), re.M)
    }
    assert marked == HOMES


def test_format_2_opens_in_a_fresh_process():
    code = "import pickle; print(len(pickle.load(open('tests/data/format-2.pickle', 'rb'))))"
    assert int(python("-c", code).stdout) == len(stored_0_2.objects())


def test_format_2_opens_whole():
    old = pickle.loads((ROOT / "tests/data/format-2.pickle").read_bytes())
    for name, fresh in stored_0_2.objects().items():
        assert type(old[name]) is type(fresh) and repr(old[name]), name
        assert stored_0_2.answer(old[name]) == stored_0_2.answer(fresh), name
