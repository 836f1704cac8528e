"""The feasible region: its axes, its plot, its legend and what it rests on."""

import threading
from collections.abc import Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import holoviews as hv
import numpy as np
import panel as pn

from dashboards import outlines, states
from dashboards.figures.look import Pointer
from dashboards.figures.region import HATCHED, Marks, mark_layers, region_figure, region_layers
from dashboards.markup import Html, join, label_text, tag
from dashboards.region import Cut, Region
from dashboards.views.parts import FULL, WIDE, button, column, html, row, swatch
from dashboards.views.visit import Visit
from optimizer.errors import InputError
from optimizer.models.inputs import Input
from optimizer.results.sampling_wording import percent
from optimizer.study.requirements import is_number

REFINERS = ThreadPoolExecutor(1, "map")
"""Thorough maps take their turn here, away from the loop that answers all visitors."""
PATIENCE = 0.35
"""Seconds for which a map must rest before it is refined."""


class MapView:
    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        opened, cut = visit.opened, visit.view.cut
        inputs = [opened.model.input[name] for name in dict.fromkeys([*opened.movable, cut.x, cut.y])]
        self.x, self.y = (
            pn.widgets.Select(label=title, groups=_grouped(inputs, visit), value=name, **WIDE)
            for title, name in (("Across", cut.x), ("Up", cut.y))
        )
        self.contours = pn.widgets.Select(
            label="Contours", options=_measures(visit), value=cut.contours, **WIDE
        )
        self.whole = button("Zoom out", lambda: visit.change_cut(ranges={}), align="end")
        self.plot = pn.pane.HoloViews(linked_axes=False, min_height=260, **FULL)
        self.legend = html(css="legend steady")
        self.panel = column(
            row(self.x, self.y, self.contours, self.whole, css="toolbar"),
            column(self.plot, css="map", **FULL),
            self.legend,
            **FULL,
        )
        self.region: Region | None = None
        self._asked: Cut | None = None
        self._superseded = threading.Event()
        self._refining = False
        self._layers: list[Any] = []
        self._pipe: Any = None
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
        if region is not None and asked == self._asked and self._holds_the_design(region):
            self._draw(region)
            return
        self._superseded.set()
        self._asked = None
        try:
            region = self.visit.opened.quick_map(cut)
        except InputError:
            self.region, self.plot.object, self.legend.object = None, None, ""
            raise
        self._asked, document = asked, pn.state.curdoc
        self._refining = bool(cut.searched and not region.stored and document and document.session_context)
        if self._refining:
            self._superseded = threading.Event()
            REFINERS.submit(self._refine, cut, self._superseded, document)
        self._draw(region)

    def _holds_the_design(self, region: Region) -> bool:
        values = self.visit.values
        return region.stored or all(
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
        before, self.region = self.region, region
        if region is not before:
            self._layers = region_layers(region)
        marks = self._marks(region)
        figure = region_figure(
            region, self._layers + mark_layers(region, marks), Pointer(self.tapped, self.zoomed)
        )
        if before is None or _tooltips(before) != _tooltips(region):
            self._pipe = hv.streams.Pipe(figure)
            self.plot.object = hv.DynamicMap(lambda data: data, streams=[self._pipe])
        else:
            self._pipe.send(figure)
        self.legend.object = join(legend(region, marks), self._basis(region))

    def _marks(self, region: Region) -> Marks:
        visit, opened = self.visit, self.visit.opened
        held, design = opened.problem.held, visit.design()
        current = {**held, **(design["derived"] if design else {}), **visit.values}
        pins = tuple({**held, **it} if region.cut.holds(it, held) else {} for it in visit.view.pins)
        if opened.optimum:
            optimum = {**held, **opened.optimum}
            return Marks(current, optimum, region.cut.holds(optimum, held), pins)
        return Marks(current, None, pins=pins)

    def _basis(self, region: Region) -> Html:
        opened, cut = self.visit.opened, region.cut
        goal = opened.model.find(opened.goal.name)
        fixed = [name for name in (cut.x, cut.y) if name not in opened.problem.varied]
        texts = [
            "From the stored designs." if region.stored else "Computed from the model.",
            f"The study did not vary {' or '.join(fixed)}." * bool(fixed),
            f"Each cell shows the {'least' if opened.goal.sign > 0 else 'greatest'} {goal.meaning} that passes "
            f"over {', '.join(cut.searched)}, or else the nearest miss." * bool(cut.searched),
            region.thinned,
            "Refining…" if self._refining else "Click for a design" + "; drag to zoom" * opened.live + ".",
        ]
        return tag("p", " ".join(filter(None, texts)), class_="small")

    def tapped(self, x: float, y: float) -> None:
        region = self.region
        if region and all(it.edges[0] <= at <= it.edges[-1] for it, at in ((region.x, x), (region.y, y))):
            found = region.inputs_at(x, y)
            if found is not None:
                self.visit.select({**self.visit.values, **found})

    def zoomed(self, box: Mapping[str, float]) -> None:
        if self.region and self.visit.opened.live:
            ranges = dict(self.region.cut.ranges)
            for axis, ends in ((self.region.x, ("x0", "x1")), (self.region.y, ("y0", "y1"))):
                low, high = sorted(axis.values[axis.cell(box[it])] for it in ends)
                if not axis.listed and high - low > 1e-4 * abs(high):
                    ranges[axis.name] = float(low), float(high)
            self.visit.change_cut(ranges=ranges)


def _tooltips(region: Region) -> tuple[Any, ...]:
    """While these stay, a new map goes into the plot that is there."""
    cut = region.cut
    return cut.x, cut.y, cut.searched, cut.contours


def legend(region: Region, marks: Marks) -> Html:
    entries = [
        join(
            swatch(key.colour, "hatched" * (state in HATCHED)),
            key.label,
            tag("small", percent(float(np.mean(region.states == state)))),
        )
        for state, key in region.legend().items()
    ]
    if not region.passing.any():
        entries.insert(0, tag("b", "Nothing on this map passes", class_="vb-fails"))
    elif not region.passing.all():
        entries.append(
            join(tag("i", class_="swatch edge"), "u = 1" if _ends_at_checks(region) else "Edge of passing")
        )
    if outlines.contours(region):
        entries.append(
            join(tag("i", class_="swatch contour"), label_text(region.model.find(region.cut.contours)))
        )
    if marks.optimum:
        star = tag("i", "★" if marks.optimum_in_cut else "☆", class_="star" + " solid" * marks.optimum_in_cut)
        entries.append(join(star, "Optimum" if marks.optimum_in_cut else "Study's optimum, at other inputs"))
    entries.append(join(tag("i", class_="swatch ring"), "This design"))
    return tag("ul", (tag("li", it) for it in entries), class_="keys")


def _ends_at_checks(region: Region) -> bool:
    return bool(np.all(region.passing | (region.states >= states.FIRST_CHECK)))


def _grouped(inputs: list[Input], visit: Visit) -> dict[str, dict[str, str]]:
    groups: dict[str, dict[str, str]] = {"Varied in the study": {}, "Main inputs": {}}
    for it in inputs:
        varied = it.name in visit.opened.problem.varied
        group = "Varied in the study" if varied else "Main inputs" if it.main else it.group or "Other inputs"
        groups.setdefault(group, {})[label_text(it)] = it.name
    return {group: options for group, options in groups.items() if options}


def _measures(visit: Visit) -> dict[str, str]:
    opened = visit.opened
    model = opened.model
    outputs = [it.name for it in sorted(model.outputs, key=lambda it: not it.quantity)]
    names = [opened.goal.name, "u_max", *outputs, *opened.problem.varied, *(f"u_{it}" for it in model.check)]
    names = [
        it
        for it in names
        if is_number(model.find(it)) and (opened.live or (opened.rows and it in opened.rows))
    ]
    return {"None": ""} | {
        label_text(model.find(it)): it for it in filter(None, [*names, visit.view.cut.contours])
    }
