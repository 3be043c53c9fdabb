"""Timing, and peak memory, of one job in a process of its own. Needs Linux or macOS."""

import multiprocessing
import resource
import sys
import time


def timed(job, *args):
    """(result, seconds)."""
    start = time.perf_counter()
    result = job(*args)
    return result, time.perf_counter() - start


def isolated(job, *args, patience=None):
    """(result, seconds, peak megabytes); or (None, patience, None) if it is not done by then."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_report, args=(sender, job, args))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(patience) else (None, patience, None)
    finally:
        process.kill()
        process.join()


def verdict(name, ratio, target, is_met):
    print(f"{name}: {ratio:.1f} (target: {target}; {'met' if is_met else 'MISSED'})\n")


def _report(sender, job, args):
    result, seconds = timed(job, *args)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    sender.send((result, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)))
