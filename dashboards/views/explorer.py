"""The page of one result: the inputs on the left, a view in the middle, and the design on the right."""

from collections.abc import Callable
from typing import Any, Protocol

import panel as pn

from dashboards.address import Query, link
from dashboards.markup import Html, join, tag
from dashboards.opened import Opened
from dashboards.typed import typed_text
from dashboards.views.answer import AnswerView, headline
from dashboards.views.charts import ChartsView, EvidenceView, charts_title, has_evidence
from dashboards.views.controls import Controls
from dashboards.views.design import CompareView, DesignPanel, DesignView
from dashboards.views.linked import LinkedView
from dashboards.views.map import MapView
from dashboards.views.parts import FULL, AddressBar, Clickable, action, column, html, notice
from dashboards.views.shell import frame
from dashboards.views.visit import Visit
from optimizer.results.wording import setting

WITH_INPUTS = ("map", "design", "compare")
"""The views that follow the sliders."""


class Tab(Protocol):
    panel: Any

    def refresh(self) -> None: ...


def tabs_of(opened: Opened) -> dict[str, tuple[str, Callable[[Visit], Tab]]]:
    """Each view that has something to show, with its title. The result opens with the first."""
    kind, charts = opened.result.kind, charts_title(opened.result)
    has_design = opened.live or opened.rows is not None or opened.design(opened.home.cut.values) is not None
    every: dict[str, tuple[Any, str, Callable[[Visit], Tab]]] = {
        "map": (opened.has_map, "Map", MapView),
        "designs": (opened.designs and kind != "local", "All designs", LinkedView),
        "charts": (charts, charts, ChartsView),
        "answer": (True, "Answer", AnswerView),
        "design": (has_design, "Drawings and values" if opened.live else "Values", DesignView),
        "compare": (has_design, "Compare", CompareView),
        "evidence": (has_evidence(opened), "Tests", EvidenceView),
    }
    first = "designs" if kind == "front" else "map" if kind in ("grid", "samples", "optimum") else "charts"
    order = sorted(every, key=lambda name: name != first)
    return {name: every[name][1:] for name in order if every[name][0]}


class Explorer:
    """A view is built when it is first shown, and redrawn only while it is."""

    def __init__(self, opened: Opened, query: Query) -> None:
        self.visit = Visit(opened, query)
        self.tabs = tabs_of(opened)
        self.views: dict[str, Tab] = {}
        self.address = AddressBar()
        self.actions = html(sizing_mode=None, css="actions")
        self.top = Clickable(
            {"tab": lambda it: self.visit.change(tab=it), "reset": lambda _: self.visit.reset()}
        )
        self.stage = column(css="stage", **FULL)
        self.inputs = column()
        self.controls: Controls | None = None
        self.design = DesignPanel(self.visit)
        self.visit.listen(self._refresh_view)
        self.visit.listen(lambda: self.design.refresh(inputs_shown=self.inputs.visible))
        self.visit.listen(self._refresh_controls)
        self.visit.listen(self._refresh_frame)

    @property
    def tab(self) -> str:
        return self.visit.view.tab if self.visit.view.tab in self.tabs else next(iter(self.tabs))

    def _refresh_controls(self) -> None:
        if self.controls:
            self.controls.refresh()
        elif self.inputs.visible:
            self.controls = Controls(self.visit)
            self.inputs.append(self.controls.panel)

    def _refresh_view(self) -> None:
        self.inputs.visible = self.tab in WITH_INPUTS and bool(self.visit.opened.movable)
        for name, view in self.views.items():
            view.panel.visible = name == self.tab
        view = self.views.get(self.tab) or self.tabs[self.tab][1](self.visit)
        try:
            view.refresh()
        except Exception:  # what it showed before must not stand for this view
            view.panel.visible = False
            raise
        if self.tab not in self.views:
            self.views[self.tab] = view
            self.stage.append(view.panel)

    def _refresh_frame(self) -> None:
        visit, opened = self.visit, self.visit.opened
        self.address.shown = visit.address()
        change = tag("a", "Change the study", href=link(page="form", result=opened.name), class_="button")
        self.actions.object = tag(
            "nav",
            change if opened.live else None,
            tag(
                "a",
                "↓ Study file",
                href=link("download/study", result=opened.name),
                download="",
                class_="button",
            ),
            tag("a", "↓ Report", href=visit.address("download/report"), download="", class_="button primary"),
        )
        pins = tag("i", len(visit.view.pins), class_="pin") if visit.view.pins else None
        tabs = (
            action(
                join(title, pins if name == "compare" else None),
                "tab",
                name,
                "tab",
                role="tab",
                aria_selected=str(name == self.tab).lower(),
            )
            for name, (title, _) in self.tabs.items()
        )
        self.top.fill(self._banner(), tag("div", tabs, role="tablist", class_="tabs"), self._notices())

    def _banner(self) -> Html:
        """The study's answer, or else that the view has left the study. Both take the same room."""
        opened = self.visit.opened
        held, moved = opened.problem.held, opened.moved(self.visit.values)
        if not moved or self.tab not in WITH_INPUTS:
            return headline(opened)
        changes = "; ".join(
            f"{setting(opened.model, name, value)} in place of {typed_text(held[name]) or 'none'}"
            for name, value in moved.items()
        )
        text = tag("span", tag("b", "Differs from the stored study: "), changes, title=changes)
        return tag("div", text, action("Back to the study", "reset", css="plain"), class_="headline differs")

    def _notices(self) -> Html:
        visit, opened = self.visit, self.visit.opened
        changed = (
            "The model no longer gives the stored numbers. The map and the design are computed afresh; the "
            "answer, charts and table of designs are the stored ones. Run the study again."
        )
        return join(
            notice(visit.trouble.replace(str(opened.result.path), opened.name), tone="bad"),
            notice(changed * opened.model_changed, tone="bad"),
            notice(" ".join(visit.complaints[:3])),
            notice(opened.why_not_live and ("Stored designs only. ", opened.why_not_live), tone="plain"),
        )

    def page(self) -> pn.Template:
        return frame(
            self.visit.opened.result.title,
            "explorer",
            self.actions,
            left=self.inputs,
            middle=column(self.top, self.stage, self.address, **FULL),
            right=self.design.panel,
        )
