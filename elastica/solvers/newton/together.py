"""Run many searches side by side, so that their array work is done on stacks.

A search is written for one problem, as a generator. Where it needs array work it asks for it and waits.
Requests for the same work at the same n are served in one call. A lone search is a stack of one.
"""

from collections import defaultdict
from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Task = Generator[tuple[Callable[[list[Any]], Sequence[Any]], int, Any], Any, Result]

# The matrices of a stack of this many vertices fit in a processor's cache.
_STACK_VERTICES = 3200


def ask(work: Callable[[list[Item]], Sequence[Result]], n: int, item: Item) -> Task[Result]:
    """Wait for `work([item])[0]`. That must not depend on the other items in the list, all of n vertices."""
    return (yield work, n, item)


def run_together(tasks: Sequence[Task[Result]]) -> list[Result]:
    """Return the tasks' results, in order."""
    results: list[Any] = [None] * len(tasks)
    replies: list[tuple[int, Any]] = list(enumerate(results))
    while replies:
        waiting = defaultdict(list)
        for index, reply in replies:
            try:
                work, n, item = tasks[index].send(reply)
            except StopIteration as end:
                results[index] = end.value
            else:
                waiting[work, n].append((index, item))
        replies = []
        for (work, n), requests in waiting.items():
            height = max(1, _STACK_VERTICES // n)
            for first in range(0, len(requests), height):
                indices, items = zip(*requests[first : first + height], strict=True)
                replies += zip(indices, work(list(items)), strict=True)
    return results
