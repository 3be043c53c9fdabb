"""Chooses the variable order of a module by trial, under a growing budget of nodes.

The order as written gets a small budget, which is enough for most modules. Next the orders are
ranked by cut width, and the favourite gets a larger one. Only then are many orders made, and tried
in rounds until one finishes. The favourite gets the round's whole budget and each rival an eighth,
so the losers together cost about as much as it does; orders that cannot be ranked share alike.
Each round ranks again by how far the trials got, which corrects a wrong favourite. Only counts of
nodes and steps decide, never the clock.
"""

import math
from collections.abc import Callable
from threading import Event
from typing import TypeVar

from sigsym.core.limits import figure, limits, too_large
from sigsym.core.progress import Progress
from sigsym.diagram.building.engine import Trial, start_thread
from sigsym.diagram.building.factoring import factored
from sigsym.diagram.building.variable_orders import CandidateOrders, Order
from sigsym.diagram.model import Module
from sigsym.structure.circuit import Gate

T = TypeVar("T")

_QUICK_BUDGET = 2**13
_COSTLY_BUDGET = 2**17
_GROWTH, _HANDICAP = 4, 8
_ORDERS_AT_THE_LIMIT = 2
# Copying and folding a node cost at least as much as building this many.
_COST_OF_FOLDING = 4
# OxiDD's own node, its tables, and our copy of it, with room for a rival.
_BYTES_PER_NODE = 200
# A module with this few leaves recurses little enough for any thread's stack.
_SHALLOW = 200


def best_trial(gates: dict[int, Gate], root: int) -> Trial:
    """A finished trial, in the best order that a search in proportion to its cost can find."""
    with Progress("trying orders", None) as progress:
        return _Search(gates, root, progress).run()


class _Search:
    def __init__(self, gates: dict[int, Gate], root: int, progress: Progress) -> None:
        self.gates, self.orders, self.progress = gates, CandidateOrders(gates, root), progress
        self.limit, self.most = _largest_budget()
        self.failed: dict[Order, Trial] = {}

    def run(self) -> Trial:
        budget = max(_QUICK_BUDGET, 20 * len(self.gates), 4 * self.orders.uses)
        trial = self._trial(self.orders.first, budget)
        if trial.size is None and not self.orders.can_rank:
            trial = self._rounds(self.orders.plain, budget, _GROWTH, handicap=1)
        elif trial.size is None:
            budget = max(_COSTLY_BUDGET, budget)
            trial = self._trial(self.orders.ranked()[0], budget)
            if trial.size is None:
                orders = self.orders.ranked(is_thorough=True)
                # The orders still come from the gates as written, whose wiring says more.
                self.gates, self.failed = factored(self.gates, self.orders.root), {}
                trial = self._rounds(orders, _GROWTH * budget, _HANDICAP, _HANDICAP)
        return self._smallest(trial)

    def _rounds(self, orders: list[Order], budget: int, growth: int, handicap: int) -> Trial:
        """The first trial to finish. All orders but the first get 1/handicap of the budget."""
        chances = min(_ORDERS_AT_THE_LIMIT, len(orders))
        while True:
            trials = []
            for rank, order in enumerate(orders):
                trial = self._trial(order, budget // handicap if rank else budget)
                if trial.size is not None:
                    return trial
                if not trial.is_last:
                    trials.append(trial)
                elif not (chances := chances - 1):
                    raise too_large(
                        self.limit,
                        f"the decision diagram needs over {figure(self.most)} nodes of about "
                        f"{_BYTES_PER_NODE} bytes in the best orders found",
                    )
            trials.sort(key=lambda trial: -trial.done)
            # Once trials take time, each round leaves out those that got least far.
            keep = len(trials) if budget < _COSTLY_BUDGET else max(2 * len(trials) // 3, 2)
            orders = [trial.order for trial in trials[:keep]]
            budget *= growth

    def _smallest(self, best: Trial) -> Trial:
        """Try rivals while the diagram will cost more to copy and fold than it did to build."""

        def budget() -> int:
            size = best.size or 0
            cost, is_large = _COST_OF_FOLDING * size, size > _QUICK_BUDGET + 2 * self.orders.uses
            return cost if is_large and best.made < cost else 0

        if budget():
            for order in self.orders.rivals(best.order)[:2]:
                if budget():
                    rival = self._trial(order, budget())
                    best = min(best, rival, key=lambda trial: trial.size or math.inf)
        return best

    def _trial(self, order: Order, budget: int) -> Trial:
        """A trial that has been run, or an earlier one that failed on as much."""
        budget = min(budget, self.most)
        if (earlier := self.failed.get(order)) and earlier.capacity >= budget:
            return earlier
        trial = Trial(self.gates, order, budget, is_last=budget == self.most)
        if len(order) <= _SHALLOW and budget < _COSTLY_BUDGET:
            trial.run()
        else:
            _on_thread(trial.run, trial, self.progress)
        self.progress.advance()
        if trial.size is None:
            self.failed[order] = trial
        return trial


def module_of(trial: Trial) -> Module | bool:
    """A finished trial's result. OxiDD recurses while it exports, too."""
    return trial.module() if len(trial.order) <= _SHALLOW else _on_thread(trial.module, trial)


def find_violation(trial: Trial) -> tuple[list[int], int] | None:
    """Run a finished trial's test for monotonicity, with more room whenever it needs that."""
    limit, most = _largest_budget()
    while True:
        try:
            return _on_thread(trial.violation, trial)
        except MemoryError:
            if trial.capacity == most:
                cause = f"the test for monotonicity needs over {figure(most)} nodes"
                raise too_large(limit, cause) from None
        trial = Trial(trial.gates, trial.order, min(trial.capacity * _GROWTH, most), is_last=True)
        _on_thread(trial.run, trial)


def _largest_budget() -> tuple[str, int]:
    """The limit that binds first, and the nodes that it allows."""
    limit = "memory" if limits.memory < limits.diagram_nodes * _BYTES_PER_NODE else "diagram_nodes"
    return limit, min(limits.memory // _BYTES_PER_NODE, limits.diagram_nodes, 2**31 - 1)


def _on_thread(job: Callable[[], T], trial: Trial, progress: Progress | None = None) -> T:
    """Run a trial's job on a deep stack, while this thread stays free to hear Ctrl-C."""
    # A `join` that Ctrl-C interrupts can take a running thread for a finished one.
    results, errors, finished = [], [], Event()

    def work() -> None:
        try:
            results.append(job())
        except BaseException as error:
            errors.append(error)
        finished.set()

    try:
        thread = start_thread(work, len(trial.order))
        while not finished.wait(0.1):
            if progress:
                progress.advance(0)
    finally:
        trial.is_cancelled = not finished.is_set()
    thread.join()
    if errors:
        raise errors[0]
    return results[0]
