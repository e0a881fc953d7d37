"""Run one function over many items, in parallel, and get the results in order."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import TypeVar

from p4conform.campaign.open_targets import close_targets
from p4conform.campaign.tasks import InternalError, Task, attempt

_T = TypeVar("_T")
_R = TypeVar("_R")


def in_order(
    function: Callable[[_T], _R], items: Sequence[_T], jobs: int, *, isolated: bool = False
) -> Iterator[tuple[_T, _R | InternalError]]:
    """One job runs in this process, unless it starts targets and so has to be `isolated`."""
    if not isolated and (jobs == 1 or len(items) == 1):
        try:
            for item in items:
                yield item, attempt(partial(function, item))
        finally:
            close_targets()
        return

    from p4conform.campaign.workers.pool import Pool

    places: dict[Task, int] = {}
    results: dict[int, _R | InternalError] = {}
    submitted = 0
    with closing(Pool(jobs)) as pool:
        for place, item in enumerate(items):
            while place not in results:
                while submitted < len(items) and pool.has_room():
                    task = partial(function, items[submitted])
                    places[task] = submitted
                    pool.submit(task)
                    submitted += 1
                results.update((places.pop(task), result) for task, result in pool.finished())
            yield item, results.pop(place)
