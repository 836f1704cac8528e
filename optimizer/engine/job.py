"""What a kind of study promises before it starts, and what it gets to work with."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from optimizer.engine.runner import Runner
from optimizer.errors import InputError
from optimizer.results.destination import Destination
from optimizer.study.problem import Problem

MOST_DESIGNS = 2_000_000_000

Task = TypeVar("Task")
Answer = TypeVar("Answer")


class Progress:
    """Hears how a run is getting on. This one stays silent."""

    def note(self, text: str) -> None:
        pass

    def stage(self, label: str, total: int, done: int = 0) -> None:
        """A stage of `total` steps begins."""

    def advance(self, steps: int = 1) -> None:
        pass


@dataclass(frozen=True)
class Job:
    problem: Problem
    runner: Runner
    progress: Progress
    destination: Destination

    @property
    def silent(self) -> "Job":
        """For work that is not a step of the current stage."""
        return replace(self, progress=Progress())

    def each(
        self,
        work: Callable[[Problem, Task], Answer],
        tasks: Iterable[Task],
        consume: Callable[[Task, Answer], None],
    ) -> None:
        """Run `work(problem, task)` on dask. `consume` runs here, for one answer at a time, in any order."""

        def counted(task: Task, answer: Answer) -> None:
            consume(task, answer)
            self.progress.advance()

        self.runner.each(work, self.problem, tasks, counted)


@dataclass(frozen=True)
class Plan:
    """Making a plan refuses what cannot be done, before anything is written."""

    kind: str
    """The result's kind, which says how it is laid out and shown."""
    announcement: str
    solve: Callable[[Job], dict[str, Any]]
    """Fills `job.destination.store`, and returns the summary with `evaluated` and `feasible`."""
    size: int = 0
    """Bytes that the result is expected to take, where that matters."""


def refuse_too_many(count: int, cure: str) -> None:
    if count > MOST_DESIGNS:
        raise InputError(f"this study has {count:,} designs, and the limit is {MOST_DESIGNS:,}. {cure}")
