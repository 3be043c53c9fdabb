"""Run every benchmark. Answers are checked against the peer's before any time is reported."""

import argparse
from importlib import import_module
from pathlib import Path

import networkx as nx

import sigsym as ss

NEED_MODELS = ["fault_trees", "models", "networks"]
PARTS = ["algebra", "grids", *NEED_MODELS, "scaling", "lifetimes", "families", "dependence"]
PARTS += ["prediction", "estimation"]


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
    for late in "building.wiring", "folding.limbs":
        import_module(f"sigsym.diagram.{late}")
    for name in options.only:
        run = import_module(name).run
        if name == "estimation" and options.models:
            run(next(options.models.rglob("nus9601.xml"), None))
        elif name not in NEED_MODELS:
            run()
        elif options.models:
            run(options.models)


if __name__ == "__main__":
    main()
