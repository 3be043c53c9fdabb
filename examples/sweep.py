"""One sweep over many designs: with threads, with processes, and on a local Dask cluster.

Systems and results are picklable, so any executor with a `map` will do.
"""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from sympy.stats import Exponential

import sigsym as ss


def mean_life(system):
    return system.lifetime(Exponential("T", 1)).mean()


def report(name, designs, means):
    """The longest-lived design that uses at most three minimal path sets."""
    lean = [
        pair for pair in zip(means, designs, strict=True) if len(pair[1].minimal_path_sets()) <= 3
    ]
    mean, best = max(lean, key=lambda pair: pair[0])
    print(f"{name}: {best.structure_function()} lives {mean} on average")


def main():
    designs = ss.coherent_systems(5)
    with ThreadPoolExecutor(2) as pool:
        report("threads", designs, list(pool.map(mean_life, designs)))
    with ProcessPoolExecutor(2) as pool:
        report("processes", designs, list(pool.map(mean_life, designs, chunksize=20)))
    try:
        from distributed import Client
    except ImportError:
        print("Dask: not installed; pip install distributed")
        return
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        report("Dask", designs, client.gather(client.map(mean_life, designs)))


if __name__ == "__main__":
    main()
