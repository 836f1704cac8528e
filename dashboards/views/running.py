"""A visitor's run: its progress, the way to cancel it, and the step to its result."""

from collections.abc import Callable
from typing import Any

import panel as pn

from dashboards.address import link
from dashboards.markup import capitalised, join, tag
from dashboards.server.runs import Run, Runs
from dashboards.views.parts import AddressBar, button, column, html, notice, row
from optimizer.errors import InputError

PERIOD = 250
"""Milliseconds between two looks at the run."""


class Running:
    """Each page has one run at a time."""

    def __init__(self, runs: Runs, ended: Callable[[], None] = lambda: None) -> None:
        self.runs, self._ended = runs, ended
        self.run: Run | None = None
        self.status = html(css="run-status")
        self.cancel = button("Cancel", self._cancel, align="center", visible=False)
        self.address = AddressBar()
        self.panel = column(row(self.status, self.cancel, css="toolbar bare"), self.address, css="running")
        self._timer: Any = None

    def start(self, launch: Callable[[], Run]) -> None:
        if self.run:
            return
        try:
            self.run = launch()
        except (InputError, OSError) as error:
            self.tell(f"Not run: {self.runs.folder.plain(error)}", "bad")
            return
        self.cancel.visible, self.panel.css_classes = True, ["running", "busy"]
        self._timer = pn.state.add_periodic_callback(self._look, PERIOD)
        self._look()

    def tell(self, text: str, tone: str) -> None:
        self.status.object = notice(text, tone=tone)

    def _cancel(self) -> None:
        if self.run:
            self.run.stop()

    def _look(self) -> None:
        if (run := self.run) is None:
            return
        if not run.finished:
            bar = tag("progress", value=f"{run.share:.3f}" if run.share else None, aria_label="Progress")
            share = f", {100 * run.share:.0f} %" if run.share else "…"
            self.status.object = tag(
                "div", tag("b", run.title), join(capitalised(run.stage), share), bar, class_="run"
            )
            return
        self._timer.stop()
        self.run, self.cancel.visible, self.panel.css_classes = None, False, ["running"]
        if run.error:
            self.tell(f"The run stopped: {self.runs.folder.plain(InputError(run.error))}", "caution")
            self._ended()
        else:
            self.tell("Finished. Opening the result…", "plain")
            self.address.goto = link(result=run.result)
