"""Parallel coordinates, the Pareto front and the table of designs, on one selection."""

from collections.abc import Mapping
from typing import Any

import holoviews as hv
import numpy as np
import panel as pn

from dashboards import states
from dashboards.address import Interval
from dashboards.axes import shown
from dashboards.figures.look import Pointer
from dashboards.figures.parallel import Parallel
from dashboards.figures.pareto import extents, mark_colours, pareto_figure, places
from dashboards.markup import Html, join, label_text, tag, unit_text
from dashboards.selection import OPEN, Designs, Numbers, thinned
from dashboards.views.parts import FULL, WIDE, Clickable, action, column, html, row, swatch
from dashboards.views.visit import Visit
from optimizer.results.export.xlsx import MOST_ROWS
from optimizer.text import number_text, utilisation_text

MOST_LISTED = 100
MOST_OTHERS = 300
"""Unselected designs that are drawn, in grey."""
INPUT_DIGITS = 5


class LinkedView:
    def __init__(self, visit: Visit) -> None:
        assert visit.opened.designs
        self.visit, self.designs = visit, visit.opened.designs
        designs, rows = self.designs, self.designs.rows
        self.passing = pn.widgets.Checkbox(
            label="Passing only", margin=0, align="center", css_classes=["switch"]
        )
        self.passing.param.watch(self._switched, "value")
        self.status = Clickable({"clear": self._clear}, "selection", align="center")
        self.table = Clickable({"sort": self._sort, "row": lambda it: self._open(int(it))}, "listing")
        self.basis = html(css="legend")
        self.parallel = (
            Parallel(designs, Pointer(self._tapped_line, self.brushed)) if len(designs.scales) > 1 else None
        )
        options = {label_text(designs.model.find(name)): name for name in designs.measures}
        self.pair = [pn.widgets.Select(label=it, options=options, **WIDE) for it in ("Across", "Up")]
        self.plot = pn.pane.HoloViews(linked_axes=False, **FULL)
        front = column(row(*self.pair, css="toolbar tight"), self.plot, css="front", **FULL)
        lines = (
            [column(pn.pane.Bokeh(self.parallel.figure, **FULL), css="parallel", **FULL)]
            if self.parallel
            else []
        )
        self.panel = column(
            row(self.passing, self.status, css="toolbar"),
            *lines,
            row(
                *[front] * bool(designs.usual_pair),
                column(self.table, css="scrolls", **FULL),
                css="lower",
                **FULL,
            ),
            self.basis,
            css="linked",
            **FULL,
        )
        self._sample = thinned(np.arange(rows.count), MOST_OTHERS)
        self._selection: Any = None
        self._pipe: Any = None
        self._drawn_pair: tuple[str, ...] = ()
        self._following = False
        for select in self.pair:
            select.param.watch(self._chose_pair, "value")

    @property
    def _pair(self) -> tuple[str, ...]:
        return self.designs.usual_pair and (self.visit.view.pair or self.designs.usual_pair)

    def _switched(self, event: Any) -> None:
        if not self._following:
            self.visit.change(passing_only=event.new)

    def _chose_pair(self, _event: Any) -> None:
        """Choosing the other axis's number swaps the two."""
        if not self._following:
            x, y = (it.value for it in self.pair)
            self.visit.change(pair=(x, y) if x != y else self._pair[::-1])

    def _clear(self, name: str) -> None:
        self.visit.change(
            brushes={key: it for key, it in self.visit.view.brushes.items() if name and key != name}
        )

    def _sort(self, name: str) -> None:
        self.visit.change(sort=f"-{name}" if name and name == self.visit.view.sort else name)

    def _open(self, number: int | None) -> None:
        rows = self.designs.rows
        if number is None or not 0 <= number < rows.count:
            return
        is_optimum = self.visit.opened.optimum and number in rows.answers
        self.visit.select_stored({} if is_optimum else rows.inputs(number))

    def brushed(self, box: Mapping[str, float]) -> None:
        assert self.parallel
        scale = self.parallel.scale_near((box["x0"] + box["x1"]) / 2)
        self._brush({scale.name: scale.interval(*sorted((box["y0"], box["y1"])))})

    def _boxed_points(self, box: Mapping[str, float]) -> None:
        ends = (sorted(float(f"{box[axis + end]:.5g}") for end in "01") for axis in "xy")
        self._brush({name: (low, high) for name, (low, high) in zip(self._pair, ends, strict=True)})

    def _brush(self, intervals: Mapping[str, Interval]) -> None:
        brushes = {**self.visit.view.brushes, **{name: it for name, it in intervals.items() if it[0] < it[1]}}
        self.visit.change(brushes={name: it for name, it in brushes.items() if it != (-OPEN, OPEN)})

    def _tapped_line(self, x: float, y: float) -> None:
        assert self.parallel
        self._open(self.parallel.line_near(x, y, self.drawn))

    def _tapped_point(self, x: float, y: float) -> None:
        """The front wins over a dot beneath it."""
        numbers = np.concatenate([self.front, self.drawn])
        sizes = np.ptp(extents(self.designs, self._pair, np.concatenate([self.others, numbers])), axis=1)
        xs, ys = places(self.designs, self._pair, numbers)
        away = np.nan_to_num(np.hypot((xs - x) / sizes[0], (ys - y) / sizes[1]), nan=np.inf)
        away[: len(self.front)] -= 0.015
        if np.any(away < 0.04):
            self._open(int(numbers[np.argmin(away)]))

    def _select(self) -> None:
        view, designs, rows = self.visit.view, self.designs, self.designs.rows
        inside = designs.selected(view.brushes, view.passing_only)
        numbers, passing = np.flatnonzero(inside), np.flatnonzero(inside & rows.passing)
        self.count, self.count_passing = len(numbers), len(passing)
        self.front = designs.front(self._pair) if self._pair else numbers[:0]
        kept = np.concatenate([rows.answers, self.front])
        self.drawn = np.unique(np.concatenate([thinned(numbers), kept[inside[kept]]]))
        self.others = self._sample[
            ~inside[self._sample] & (rows.passing[self._sample] | (not view.passing_only))
        ]
        self.listed = designs.first(numbers, view.sort, MOST_LISTED)

    def refresh(self) -> None:
        view = self.visit.view
        if self._selection != (wanted := (view.brushes, view.passing_only, view.sort, self._pair)):
            self._select()
            self._selection = wanted
        current = self._current_row()
        self._following = True
        self.passing.value = view.passing_only
        for select, name in zip(self.pair, self._pair, strict=False):
            select.value = name
        self._following = False
        shared = {"others": self.others, "drawn": self.drawn, "current": current}
        if self.parallel:
            self.parallel.show(**shared, brushes=view.brushes)
        if self._pair:
            pointer = Pointer(self._tapped_point, self._boxed_points)
            figure = pareto_figure(self.designs, self._pair, pointer, front=self.front, **shared)
            if self._drawn_pair == self._pair:
                self._pipe.send(figure)
            else:
                self._pipe, self._drawn_pair = hv.streams.Pipe(figure), self._pair
                self.plot.object = hv.DynamicMap(lambda data: data, streams=[self._pipe])
        self.status.show(self._status())
        self.table.show(listing(self.designs, self.listed, view.sort, current, self.count))
        self.basis.object = self._basis()

    def _current_row(self) -> Numbers:
        """The design on show, if it is stored."""
        opened, rows, values = self.visit.opened, self.designs.rows, self.visit.values
        if opened.moved(values):
            return rows.answers[:0]
        return rows.answers if values == opened.optimum else rows.find(values)

    def _status(self) -> Html:
        visit, total = self.visit, self.designs.rows.count
        counted = join(
            tag("b", f"{self.count:,}"),
            f" of {total:,} designs, ",
            tag("b", f"{self.count_passing:,}"),
            " passing",
        )
        brushes = [
            action(
                f"{brush_text(self.designs, name, ends)} ×", "clear", name, "chip", title="Remove this brush"
            )
            for name, ends in visit.view.brushes.items()
        ]
        forms = ["csv", "xlsx"][: 2 if self.count < MOST_ROWS else 1] if self.count else []
        links = (
            tag(
                "a",
                f"↓ {it.upper() if it == 'csv' else 'Excel'}",
                href=visit.address(f"download/{it}"),
                download="",
                class_="button",
            )
            for it in forms
        )
        hint = tag("small", "Drag along an axis to select")
        return tag(
            "div",
            tag("span", counted, class_="count"),
            tag("div", brushes or hint, class_="chips"),
            links,
            class_="line",
        )

    def _basis(self) -> Html:
        designs, rows = self.designs, self.designs.rows
        keys, colours = states.keys(designs.model), mark_colours(designs)
        found, counts = np.unique(rows.states[self.drawn], return_counts=True)
        entries = [
            join(swatch(colours[it]), keys[it].label)
            for it in found[np.argsort(-counts * np.where(found == states.PASSES, 1e9, 1))]
        ]
        entries += [join(tag("i", class_="swatch on-front"), "Pareto front")] * bool(len(self.front))
        entries += [join(tag("i", "★", class_="star solid"), "Optimum")] * bool(self.visit.opened.optimum)
        texts = [
            f"The plots draw {len(self.drawn):,} of the {self.count:,}, the front and any optimum among them. "
            "Counts, sorting and downloads use all." * (len(self.drawn) < self.count),
            f"The result stores its best designs and a sample, of {rows.result.summary['evaluated']:,} evaluated."
            * (rows.result.summary.get("stored_all") is False),
        ]
        return join(
            tag("ul", (tag("li", it) for it in entries), class_="keys"),
            tag("p", " ".join(texts).strip(), class_="small") if any(texts) else None,
        )


def brush_text(designs: Designs, name: str, ends: Interval) -> str:
    scale, item = designs.scales.get(name), designs.model.find(name)
    if scale and scale.codes is not None:
        words = [shown(designs.model.input[name], it) for it in scale.codes if ends[0] <= it <= ends[1]]
        return f"{name}: {', '.join(words) if len(words) < 3 else f'{words[0]} to {words[-1]}'}"
    low, high = (number_text(it, 5) for it in ends)
    text = f"≤ {high}" if ends[0] <= -OPEN else f"≥ {low}" if ends[1] >= OPEN else f"{low} to {high}"
    return f"{name} {text} {unit_text(item.unit)}".rstrip()


def listing(designs: Designs, numbers: Numbers, sort: str, current: Numbers, count: int) -> Html:
    if not len(numbers):
        return tag("p", "No design lies in this selection. Remove a brush above.", class_="empty")
    model, rows, keys, colours = (
        designs.model,
        designs.rows,
        states.keys(designs.model),
        mark_colours(designs),
    )

    def head(name: str, *content: Any, title: str) -> Html:
        order = "descending" if sort == f"-{name}" else "ascending" if sort == name else None
        return tag("th", action(content, "sort", name, "plain", title=title), aria_sort=order)

    def text(name: str, value: Any, state: int) -> str:
        if name == "u_max":  # single precision can round a failing ratio to 1
            return utilisation_text(max(value, 1.0005) if state >= states.FIRST_CHECK else value)
        if name not in model.input or not isinstance(value, float):
            return number_text(value)
        short = number_text(value, INPUT_DIGITS)
        return short if short == number_text(value, 12) else f"≈{short}"

    heads = [head("", "Verdict", title="The best first")]
    for item in map(model.find, designs.columns):
        heads.append(head(item.name, item.name, tag("small", unit_text(item.unit)), title=item.meaning))
    columns = {name: designs.values(name, numbers) for name in designs.columns}
    lines = []
    for at, (number, state) in enumerate(zip(numbers, rows.states[numbers], strict=True)):
        words = keys[state].label
        short = "Fails" if state > states.PASSES else words
        starred = rows.result.kind == "optimum" and number in rows.answers
        verdict = tag("td", swatch(colours[state]), short, " ★" * starred, title=words)
        cells = (tag("td", text(name, values[at], state)) for name, values in columns.items())
        chosen = "chosen" if number in current else None
        lines.append(tag("tr", verdict, cells, data_do="row", data_on=number, tabindex=0, class_=chosen))
    rest = (
        tag("p", f"The first {len(numbers)} of {count:,}.", class_="small") if count > len(numbers) else None
    )
    return join(tag("table", tag("thead", tag("tr", heads)), tag("tbody", lines), class_="rows"), rest)
