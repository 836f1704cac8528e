"""The feasible region: its axes, its plot, its legend and what it rests on."""

import threading
from collections.abc import Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from dashboards.figures.look import Pointer
from dashboards.figures.region import Marks, RegionPlot
from dashboards.markup import Html, join, label_text, tag
from dashboards.opened import Opened
from dashboards.region import Cut, Region
from dashboards.views.legend import HOLLOW_STAR, STAR, map_legend
from dashboards.views.parts import FULL, WIDE, button, column, html, plot, row
from dashboards.views.visit import Visit
from optimizer.errors import InputError
from optimizer.study.requirements import is_number

REFINERS = ThreadPoolExecutor(2, "map")
"""Thorough maps take their turn here, away from the loop that answers all visitors."""
PATIENCE = 0.35
"""Seconds for which a map must rest before it is refined."""


class MapView:
    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        opened, cut = visit.opened, visit.view.cut
        self.x, self.y = (
            pn.widgets.Select(label=title, groups=_axis_options(opened), value=name, **WIDE)
            for title, name in (("Across", cut.x), ("Up", cut.y))
        )
        options = _contour_options(opened, cut.contours)
        self.contours = pn.widgets.Select(label="Contours", options=options, value=cut.contours, **WIDE)
        self.whole = button("Zoom out", lambda: visit.change_cut(ranges={}), align="end")
        self.plot = RegionPlot(opened.model, Pointer(self.tapped, self.zoomed))
        self.legend = html(css="legend", height=86)
        toolbar = row(self.x, self.y, self.contours, self.whole, css="toolbar")
        self.panel = column(toolbar, plot(self.plot.figure, "map"), self.legend, **FULL)
        self.region: Region | None = None
        self._asked: Cut | None = None
        self._superseded = threading.Event()
        self._refining = False
        self.x.param.watch(partial(self._chose_axis, "x", "y"), "value")
        self.y.param.watch(partial(self._chose_axis, "y", "x"), "value")
        self.contours.param.watch(self._chose_contours, "value")

    def _chose_axis(self, this: str, other: str, event: Any) -> None:
        """Choosing the other axis's input swaps the two."""
        cut = self.visit.view.cut
        if event.new != getattr(cut, this):
            swapped = {other: getattr(cut, this)} if event.new == getattr(cut, other) else {}
            self.visit.change_cut(ranges={}, **{this: event.new}, **swapped)

    def _chose_contours(self, event: Any) -> None:
        if event.new != self.visit.view.cut.contours:
            self.visit.change_cut(contours=event.new)

    def refresh(self) -> None:
        cut, region = self.visit.view.cut, self.region
        self.x.value, self.y.value, self.contours.value = cut.x, cut.y, cut.contours
        self.whole.visible = bool(cut.ranges)
        asked = replace(cut, values=cut.held, best=tuple(cut.searched))
        if region is None or asked != self._asked or not self._holds_the_design(region):
            self._superseded.set()
            region = self.visit.opened.quick_map(cut)
            self._asked, document = asked, pn.state.curdoc
            self._refining = bool(
                cut.searched and not region.stored and document and document.session_context
            )
            if self._refining:
                self._superseded = threading.Event()
                REFINERS.submit(self._refine, cut, self._superseded, document)
        self._draw(region)

    def _holds_the_design(self, region: Region) -> bool:
        values = self.visit.values
        return not self.visit.opened.live or all(
            it.name in region.cut.ranges or it.name not in values or it.place(values[it.name]) is not None
            for it in (region.x, region.y)
        )

    def _refine(self, cut: Cut, superseded: threading.Event, document: Any) -> None:
        def give_way() -> None:
            if superseded.is_set() or document.session_context is None:
                raise CancelledError

        def deliver(region: Region | None) -> None:
            if not superseded.is_set() and (region := region or self.region):
                self._refining = False
                self._draw(region)

        superseded.wait(PATIENCE)
        found = None
        with suppress(CancelledError):
            with suppress(InputError):
                give_way()
                found = self.visit.opened.thorough_map(cut, give_way)
            give_way()
            document.add_next_tick_callback(partial(deliver, found))

    def _draw(self, region: Region) -> None:
        if region is not self.region:
            self.plot.show(region)
        self.region, visit = region, self.visit
        opened, design = visit.opened, visit.design()
        held = opened.problem.held
        current = {**held, **(design["derived"] if design else {}), **visit.values}
        pins = tuple({**held, **it} if region.cut.holds(it, held) else {} for it in visit.view.pins)
        if opened.optimum:
            star, in_cut = {**held, **opened.optimum}, region.cut.holds(opened.optimum, held)
            entry = join(STAR, "Optimum") if in_cut else join(HOLLOW_STAR, "Optimum, at other inputs")
        else:
            star, in_cut = region.best() if opened.result.kind in ("grid", "samples") else {}, True
            entry = join(STAR, f"{_goal_text(opened).capitalize()} on this map") if star else Html()
        self.plot.mark(region, Marks(current, star, in_cut, pins))
        self.legend.object = join(self._basis(region), map_legend(region, entry))

    def _basis(self, region: Region) -> Html:
        opened, cut = self.visit.opened, region.cut
        fixed = " or ".join(name for name in (cut.x, cut.y) if name not in opened.problem.varied)
        over = ", ".join(cut.searched)
        texts = [
            "From the stored designs." if region.stored else "Computed from the model.",
            fixed and f"The study did not vary {fixed}.",
            over and f"Each cell has the {_goal_text(opened)} over {over}, or else the nearest miss.",
            region.thinned,
            "Refining…" * self._refining,
            "" if over else f"Click for a design{'; drag to zoom' * opened.live}.",
        ]
        return tag("p", " ".join(filter(None, texts)), class_="small")

    def tapped(self, x: float, y: float) -> None:
        region = self.region
        if region and all(it.edges[0] <= at <= it.edges[-1] for it, at in ((region.x, x), (region.y, y))):
            self.visit.select({**self.visit.values, **(region.inputs_at(x, y) or {})})

    def zoomed(self, box: Mapping[str, float]) -> None:
        if self.region and self.visit.opened.live:
            ranges = dict(self.region.cut.ranges)
            for axis, ends in ((self.region.x, ("x0", "x1")), (self.region.y, ("y0", "y1"))):
                low, high = sorted(axis.values[axis.cell(box[it])] for it in ends)
                if not axis.listed and high - low > 1e-4 * abs(high):
                    ranges[axis.name] = float(low), float(high)
            self.visit.change_cut(ranges=ranges)


def _goal_text(opened: Opened) -> str:
    return f"{'least' if opened.goal.sign > 0 else 'greatest'} {opened.model.find(opened.goal.name).meaning}"


def _axis_options(opened: Opened) -> dict[str, dict[str, str]]:
    groups: dict[str, dict[str, str]] = {"Varied in the study": {}, "Main inputs": {}}
    for name in dict.fromkeys([*opened.movable, opened.home.cut.x, opened.home.cut.y]):
        item = opened.model.input[name]
        group = "Main inputs" if item.main else item.group or "Other inputs"
        group = "Varied in the study" if name in opened.problem.varied else group
        groups.setdefault(group, {})[label_text(item)] = name
    return {group: options for group, options in groups.items() if options}


def _contour_options(opened: Opened, chosen: str) -> dict[str, str]:
    model = opened.model
    outputs = [it.name for it in sorted(model.outputs, key=lambda it: not it.quantity)]
    names = [opened.goal.name, "u_max", *outputs, *opened.problem.varied, *(f"u_{it}" for it in model.check)]
    names = [it for it in names if is_number(model.find(it)) and (opened.live or it in (opened.rows or ()))]
    return {"None": ""} | {label_text(model.find(it)): it for it in [*names, chosen] if it}
