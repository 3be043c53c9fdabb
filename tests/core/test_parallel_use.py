import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import oracle
import pytest
from running import capped, needs_linux

import sigsym as ss

FAMILIES = [[[1, 2], [2, k], [k, 4, 5], [1, 5]] for k in (1, 3, 4, 5, 6)] * 4


@pytest.mark.parametrize("start", ["threads", *multiprocessing.get_all_start_methods()])
def test_pools(start):
    systems = [ss.System.from_path_sets(sets, 6) for sets in FAMILIES]
    systems[0].signature()  # the engine has run in the parent before any fork
    context = None if start == "threads" else multiprocessing.get_context(start)
    with ProcessPoolExecutor(2, context) if context else ThreadPoolExecutor(8) as pool:
        counts = list(pool.map(ss.System.path_counts, systems, timeout=100))
    assert counts == [oracle.path_counts(oracle.phi_of(sets), 6) for sets in FAMILIES]


@pytest.mark.slow
@needs_linux
def test_thousands_of_systems_leak_neither_memory_nor_threads():
    code = """
import gc, random, time
def status():
    gc.collect()
    time.sleep(0.3)
    lines = dict(line.split(":") for line in open("/proc/self/status"))
    return int(lines["VmRSS"].split()[0]), int(lines["Threads"])
rng = random.Random(0)
for i in range(6000):
    ss.System.from_path_sets([rng.sample(range(6), 3) for _ in range(4)]).signature()
    if i == 1000:
        before = status()
after = status()
print(after[0] - before[0], after[1] - before[1])
"""
    kilobytes, threads = map(int, capped(code).split())
    assert kilobytes < 4000 and threads <= 0
