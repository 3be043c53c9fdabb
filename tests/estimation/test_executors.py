import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pytest

import sigsym as ss
from sigsym.estimation import executors


def test_one_seed_gives_one_result(monkeypatch):
    graph = nx.grid_2d_graph(3, 4)
    system = ss.System.from_graph(graph, [(0, 0), (2, 3)], "nodes", ())
    types = {"a": list(graph)[:5], "b": list(graph)[5:]}
    here = system.estimate_survival_signature(types, 30_000, 7)
    monkeypatch.setattr(executors, "_MOST_UNDER_WAY", 2)
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(1, get_context("spawn"))):
        with pool:
            assert system.estimate_survival_signature(types, 30_000, 7, executor=pool) == here


def test_chunks_differ():
    one, two = (ss.bridge().estimate_signature(count * 8192, 1).value for count in (1, 2))
    assert one != two


def test_what_an_executor_cannot_do():
    system = ss.System.from_function(lambda up: len(up) > 3, 30)
    with ProcessPoolExecutor(1) as pool, pytest.raises(ss.InvalidInputError, match="top level"):
        system.estimate_signature(executor=pool)
    with pytest.raises(ss.InvalidInputError, match="running"):
        ss.bridge().estimate_signature(executor=pool)


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    home, mark = os.getpid(), tmp_path / "lost"

    def phi(up):
        # The first worker to be some way into its second chunk dies there.
        if os.getpid() != home:
            worker = distributed.get_worker()
            worker.calls = getattr(worker, "calls", 0) + 1
            if worker.calls == 7000:
                try:
                    mark.touch(exist_ok=False)
                except FileExistsError:
                    pass
                else:
                    os._exit(1)
        return (1 in up or 2 in up) and len(up) > 8

    system = ss.System.from_function(phi, 24)
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        there = system.estimate_signature(8000, seed=3, executor=client)
    assert mark.exists() and there.value == system.estimate_signature(8000, seed=3).value
