"""What version 0.2.0 answered is still answered, and as well. Its answers are no oracle."""

import pytest
from release import answers
from release.questions_0_2 import CASES

RECORDED = answers.load()
# By default every so-many-th quick case runs.
STRIDE, QUICK_SECONDS = 18, 0.4
QUICK = [name for name, case in RECORDED.items() if case["seconds"] < QUICK_SECONDS][::STRIDE]


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in RECORDED],
)
def test_the_answers_of_the_release_stand(name):
    differences, _ = answers.compared(name, CASES[name], RECORDED[name]["answers"])
    assert not differences, "\n".join(differences)


@pytest.mark.parametrize(
    ("old", "new", "is_allowed"),
    [
        ("float 15 0.333333333333333", "exact 20 0.333333333333333333333", True),
        ("float 15 0.333333333333333", "float 15 0.3333333333333", False),
        ("exact 20 0.5", "float 15 0.5", False),
        ("exact 20 0.0", "exact 20 1.0e-40", False),
        ("exact 20 0.5", "exact 20 nan", False),
        ("exact 20 0.5; exact 20 0.5", "exact 20 0.5", False),
        ("integral 11 0.5", "symbolic 20 0.5 0.25", True),
        ("symbolic 20 0.5 0.25", "integral 11 0.5", False),
        ("symbolic 20 0.5 inf", "symbolic 20 0.5 3.0", False),
        ("oo 20 inf", "refusal", False),
        ("refusal", "oo 20 inf", True),
    ],
)
def test_the_rule_of_comparison(old, new, is_allowed):
    assert answers.agrees("any", old, new) == is_allowed


def test_invalid_input_must_stay_refused():
    assert not answers.agrees("invalid/law", "refusal", "exact 20 1.0")
