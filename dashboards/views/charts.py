"""The figures of a kind of result, and the model against published tests."""

from collections.abc import Callable
from functools import partial
from typing import Any

import holoviews as hv
import panel as pn

from dashboards import design_html as parts
from dashboards.figures.evidence import evidence_figures
from dashboards.figures.figure import Figure
from dashboards.figures.results import result_figures
from dashboards.markup import tag
from dashboards.opened import Opened
from dashboards.shipped import is_shipped
from dashboards.typed import typed_text
from dashboards.views.parts import FULL, WIDE, column, html, notice
from dashboards.views.visit import Visit
from optimizer.evidence.compare import comparisons
from optimizer.models.design import words_of
from optimizer.results.result import Result

TITLES = {"table": "Design table", "sobol": "Sensitivity", "local": "Sensitivity", "scatter": "Scatter"}


def charts_title(result: Result) -> str:
    """Empty if the result has no figures of its own."""
    if not result.complete:
        return ""
    searched = any(it["feasible"] for it in result.summary.get("history", ()))
    return TITLES.get(result.kind, "Search" * searched)


def has_evidence(opened: Opened) -> bool:
    return is_shipped(opened.model) and bool(comparisons(opened.model.name, opened.problem.words))


def gallery(figures: list[Figure], prepare: Callable[[Figure], None] = lambda _: None) -> list[Any]:
    cards = []
    for it in figures:
        prepare(it)
        plot = pn.pane.HoloViews(it.plot, linked_axes=False, **WIDE)
        css = "figure" + " wide" * (it.wide or len(figures) == 1)
        cards.append(column(html(tag("h2", it.title)), plot, html(parts.note(it.caption)), css=css))
    return cards


class ChartsView:
    def __init__(self, visit: Visit) -> None:
        self.visit, result = visit, visit.opened.result
        self.taps: list[Any] = []
        cards = gallery(result_figures(result), self._listen)
        none = html(tag("p", "There is nothing to draw. “Answer” says why.", class_="empty"))
        meaning = html(notice(result.summary.get("meaning"), tone="plain"), css="meaning")
        self.panel = column(meaning, column(*cards or [none], css="figures"), css="scrolls padded", **FULL)

    def _listen(self, figure: Figure) -> None:
        if self.visit.opened.result.kind == "table" and figure.wide:
            cells = figure.plot.get(0)
            self.taps.append(hv.streams.Tap(source=cells, transient=True))
            self.taps[-1].add_subscriber(partial(self.tapped, figure, [it.name for it in cells.kdims]))

    def tapped(self, figure: Figure, names: list[str], x: Any, y: Any) -> None:
        """A cell's answer as it is printed. An empty cell shows its nearest miss."""
        visit, opened = self.visit, self.visit.opened
        wanted = {name: typed_text(it) for name, it in figure.held.items()} | dict(
            zip(names, (x, y), strict=True)
        )
        for cell in opened.result.summary["cells"]:
            if all(typed_text(value) == wanted[name] for name, value in cell["at"].items()):
                if cell["best"]:
                    visit.select_stored(cell["best"]["inputs"])
                else:
                    visit.select_stored(cell["at"])
                    visit.move({}, opened.home.cut.best)

    def refresh(self) -> None:
        """The figures are the stored result's, and stay as they are."""


class EvidenceView:
    """It follows the methods of the design on show."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.cards = column(css="figures")
        self.panel = column(self.cards, css="scrolls padded", **FULL)
        self._words: Any = None

    def refresh(self) -> None:
        opened = self.visit.opened
        words = opened.problem.words | words_of(opened.model, opened.moved(self.visit.values))
        if words != self._words:
            none = html(tag("p", "No published test bears on the methods chosen.", class_="empty"))
            self.cards.objects, self._words = gallery(evidence_figures(opened.model, words)) or [none], words
