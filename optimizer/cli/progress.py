"""A run's progress on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console

from optimizer.cli.terminal import note
from optimizer.engine.job import Progress


class _Bar(Progress):
    """Where standard error is no terminal, a long stage prints a line for each tenth in place of a bar."""

    def __init__(self) -> None:
        console = Console(stderr=True)
        self.bar = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeRemainingColumn(),
            console=console,
            transient=True,
            redirect_stdout=False,
            disable=not console.is_terminal,
        )
        self.task = self.bar.add_task("", visible=False)

    def note(self, text: str) -> None:
        note(text)

    def stage(self, label: str, total: int, done: int = 0) -> None:
        self.bar.reset(self.task, total=total, completed=done, description=label, visible=True)
        self.bar.start()

    def advance(self, steps: int = 1) -> None:
        task = self.bar.tasks[0]
        before = task.percentage
        self.bar.advance(self.task, steps)
        if self.bar.disable and (task.elapsed or 0) > 2 and task.percentage // 10 > before // 10:
            note(f"{task.description}: {task.percentage:.0f} %")


@contextmanager
def progress_bar() -> Iterator[Progress]:
    shown = _Bar()
    try:
        yield shown
    finally:
        if not shown.bar.disable:
            shown.bar.stop()
