"""From file to exact signature, against SCRAM's one float probability.

The trees of each subfolder are totalled apart. The folder may have a plant.json, a list of
{"file", "given"}, which names the plant trees and says of each flag whether it works. SCRAM gets
a copy of each tree in which those flags are house events and all else fails with one probability.
A file that is only part of a model, or has common-cause groups, is left out.
"""

import json
import math
import shutil
import subprocess
import tempfile
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from xml.etree import ElementTree

from measure import in_turn, isolated, timed, verdict

import sigsym as ss

PATIENCE, ROUNDS = 10, 3
FAILING = 0.01


def is_plain_tree(path):
    text = path.read_bytes()
    parts = (b"<opsa-mef", b"<define-gate", b"<define-basic-event")
    return all(part in text for part in parts) and b"<define-CCF-group" not in text


def restated(path, given):
    tree = ElementTree.parse(path)
    for element in list(tree.iter()):
        name = element.get("name")
        if element.tag == "define-basic-event":
            element[:] = [ElementTree.Element("float", value=str(FAILING))]
            if name in given:
                element[:] = [ElementTree.Element("constant", value=str(not given[name]).lower())]
        if name in given:
            element.tag = element.tag.replace("basic", "house")
    return tree


def scram(path, given):
    """(probability, seconds), or None if there is no answer in time."""
    with tempfile.TemporaryDirectory() as folder:
        model, report = Path(folder, "model.xml"), Path(folder, "report.xml")
        command = ["scram", "--bdd", "--probability", "true", "-l", "1", model, "-o", report]
        restated(path, given).write(model)
        try:
            # With a pipe to wait on, the end is seen at once; a bare timeout polls for it.
            options = {"check": True, "timeout": PATIENCE, "capture_output": True}
            _, seconds = timed(lambda: subprocess.run(command, **options))
        except subprocess.SubprocessError:
            return None
        result = ElementTree.parse(report).find(".//sum-of-products")
        return float(result.get("probability")), seconds


def measured(case):
    path, given = case
    try:
        signature, seconds = timed(lambda: ss.read(path, given=given or None).signature())
    except ss.SigsymError as error:
        return f"refused (...{str(error)[-50:]})"
    return signature.n, seconds, float(signature.dual().reliability_polynomial(FAILING))


def best_of_rounds(path, given, theirs, ours):
    """Each side's quickest run, where both finish. The sides take turns."""
    for _ in range(ROUNDS - 1):
        theirs = min(theirs, scram(path, given) or theirs, key=itemgetter(1))
        ours = min(ours, isolated(measured, (path, given))[0], key=itemgetter(1))
    return theirs, ours


def compare(path, given):
    """Print one tree's line, and return the two times if both sides finish."""
    theirs = scram(path, given)
    [(ours, _, peak)] = in_turn(measured, [(path, given)], PATIENCE)
    if theirs and isinstance(ours, tuple):
        theirs, ours = best_of_rounds(path, given, theirs, ours)
    peer = f"SCRAM {theirs[1]:5.2f} s" if theirs else f"SCRAM gives no answer in {PATIENCE} s"
    if not isinstance(ours, tuple):
        print(f"{path.stem:12} {ours or f'no answer in {PATIENCE} s'}   {peer}")
        # A tree that only SCRAM finishes in time counts against us.
        return (PATIENCE, theirs[1]) if theirs and ours is None else None
    n, seconds, probability = ours
    assert not theirs or math.isclose(probability, theirs[0], rel_tol=1e-5), path
    print(f"{path.stem:12} n = {n:4} {seconds:6.2f} s {peak:5.0f} MB   {peer}")
    return theirs and (seconds, theirs[1])


def run(folder):
    paths = [path for path in sorted(folder.rglob("*.xml")) if is_plain_tree(path)]
    if not paths or not shutil.which("scram"):
        print("Fault trees: skipped; they need Open-PSA files and the scram command\n")
        return
    listing = folder / "plant.json"
    cases = json.loads(listing.read_text("utf-8")) if listing.exists() else []
    flags = {folder / case["file"]: case["given"] for case in cases}

    def kind(path):
        return path.parent.name, path in flags

    for (name, is_plant), group in groupby(sorted(paths, key=kind), kind):
        times = [pair for path in group if (pair := compare(path, flags.get(path, {})))]
        if times:
            ours, theirs = map(sum, zip(*times, strict=True))
            print(f"{len(times)} trees of {name} in all: {ours:.2f} s; SCRAM {theirs:.2f} s")
            most = 0.25 if is_plant else 0.6
            verdict("times SCRAM's time", ours / theirs, f"at most {most}", ours <= most * theirs)
