"""Run every benchmark. Answers are checked against the peer's before any time is reported."""

import argparse
from pathlib import Path

import algebra
import fault_trees
import networks
import networkx as nx
import scaling

import sigsym as ss

PARTS = ["algebra", "fault_trees", "networks", "scaling"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "models", nargs="?", type=Path, help="folder of Open-PSA files and networks.json"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    # Load the libraries before anything is timed.
    (ss.System.from_graph(nx.complete_graph(4)) & ss.bridge()).signature()
    ss.read(Path(__file__).parent.parent / "examples/models/cooling.xml")
    if "algebra" in options.only:
        algebra.run()
    for name, part in [("fault_trees", fault_trees), ("networks", networks)]:
        if name in options.only and options.models:
            part.run(options.models)
    if "scaling" in options.only:
        scaling.run()


if __name__ == "__main__":
    main()
