"""Running tasks on dask's threads, in this process."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from threading import Lock
from typing import Any, Protocol

MOST_THREADS = 4
"""Beyond this, threads mostly wait for each other: use worker processes."""
TASKS_PER_GRAPH = 512

Work = Callable[[Any, Any], Any]
Consume = Callable[[Any, Any], None]


class Runner(Protocol):
    def each(self, work: Work, shared: Any, tasks: Iterable[Any], consume: Consume) -> None:
        """Call `consume(task, work(shared, task))` for every task. Few answers are held at any time."""


class Threads:
    def each(self, work: Work, shared: Any, tasks: Iterable[Any], consume: Consume) -> None:
        from dask.system import CPU_COUNT
        from dask.threaded import get

        lock = Lock()

        def run(task: Any) -> None:
            answer = work(shared, task)
            with lock:
                consume(task, answer)

        waiting = iter(tasks)
        # Leaving the pool waits for running tasks, so that after Ctrl-C they are still stored.
        with ThreadPoolExecutor(min(CPU_COUNT, MOST_THREADS)) as pool:
            while batch := list(islice(waiting, TASKS_PER_GRAPH)):
                graph = {("task", at): (partial(run, task),) for at, task in enumerate(batch)}
                get(graph, list(graph), pool=pool)
