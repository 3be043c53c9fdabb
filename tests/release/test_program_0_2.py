"""A program for version 0.2.0 keeps working."""

import re
from pathlib import Path

from running import ROOT, python

PROGRAM = Path(__file__).parent / "program_0_2.py"
WORD = r"[\w-]+"
DEFAULT_OR_STARRED = r"=[^,)\n]*|\*(args|terms)"


def interface(version):
    """The words of each name of a release, by that name."""
    text = (ROOT / f"tests/data/interface-{version}.txt").read_text("utf-8")
    lines = re.sub(DEFAULT_OR_STARRED, "", text.replace("=(1, 1)", "")).splitlines()
    return {line.split("(")[0]: set(re.findall(WORD, line)) for line in lines}


def test_a_program_for_the_second_release_runs(tmp_path):
    result = python(PROGRAM, cwd=tmp_path)
    assert result.stdout == "all is as it was\n", result.stderr


def test_that_program_uses_every_added_name_parameter_and_flag():
    first = interface("0.1")
    added = set()
    for name, words in interface("0.2").items():
        added |= words - first.get(name, set())
    assert added - set(re.findall(WORD, PROGRAM.read_text("utf-8"))) == set()
