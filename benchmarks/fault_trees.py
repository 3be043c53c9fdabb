"""From file to exact signature, against SCRAM's one float probability."""

import math
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from measure import isolated, timed, verdict

import sigsym as ss

PATIENCE = 20


def scram(path):
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.xml")
        command = ["scram", "--bdd", "--probability", "true", "-l", "1", path, "-o", report]
        _, seconds = timed(lambda: subprocess.run(command, check=True, timeout=PATIENCE))
        return float(
            ElementTree.parse(report).find(".//sum-of-products").get("probability")
        ), seconds


def signature(path):
    system = ss.read(path)
    system.signature()
    return system


def top_probability(system, path):
    events = ElementTree.parse(path).iter("define-basic-event")
    failing = {event.get("name"): float(event.find("float").get("value")) for event in events}
    if len(set(failing.values())) == 1:  # then the signature itself is what gets checked
        return system.signature().dual().reliability_polynomial(max(failing.values()))
    return system.dual().reliability({name: failing[name] for name in system.components})


def measured(path):
    try:
        system, seconds = timed(signature, path)
    except ss.SigsymError as error:
        return str(error)
    return system.n, seconds, float(top_probability(system, path))


def run(folder):
    paths = [path for path in sorted(folder.rglob("*.xml")) if "<opsa-mef" in path.read_text()]
    if not paths or not shutil.which("scram"):
        print("Fault trees: skipped; they need Open-PSA files and the scram command\n")
        return
    totals = [0.0, 0.0]
    for path in paths:
        try:
            expected, their_time = scram(path)
        except subprocess.SubprocessError:
            print(f"{path.stem:12} left out: SCRAM gives no answer in {PATIENCE} s")
            continue
        result, _, peak = isolated(measured, path)
        if isinstance(result, str):
            print(f"{path.stem:12} left out: refused (...{result[-50:]})")
            continue
        n, our_time, probability = result
        assert math.isclose(probability, expected, rel_tol=1e-5), path
        print(
            f"{path.stem:12} n = {n:4} {our_time:6.2f} s {peak:5.0f} MB   SCRAM {their_time:5.2f} s"
        )
        totals = [totals[0] + our_time, totals[1] + their_time]
    ours, theirs = totals
    print(f"Fault trees in all: {ours:.2f} s; SCRAM {theirs:.2f} s")
    verdict("times SCRAM's time", ours / theirs, "at most 3", ours <= 3 * theirs)
