"""Runs code in a fresh interpreter, or LaTeX through pdflatex."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's process limits")


def python(*arguments, cwd=ROOT, timeout=120, **environment):
    """The finished process. The time limit only catches a hang."""
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONUTF8": "1"} | environment,
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
    )


def capped(code, gigabytes=4):
    """The output of code that runs under a cap on its address space."""
    cap = f"import resource; resource.setrlimit(resource.RLIMIT_AS, ({gigabytes} * 2**30,) * 2)\n"
    result = python("-c", cap + "import sigsym as ss\n" + code)
    assert result.returncode == 0, result.stderr
    return result.stdout


def compile_tex(source, folder):
    """Compile a document, and fail on any error, overfull box or missing glyph."""
    (folder / "test.tex").write_text(source, "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "test"]
    result = subprocess.run(command, cwd=folder, capture_output=True, timeout=120)
    log = (folder / "test.log").read_text("latin-1")
    assert result.returncode == 0, log[-1500:]
    assert [line for line in log.splitlines() if "Overfull" in line or "Missing char" in line] == []
