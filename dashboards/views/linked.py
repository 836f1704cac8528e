"""Parallel coordinates, the Pareto front and the table of designs, on one selection."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import panel as pn

from dashboards import states
from dashboards.address import Interval
from dashboards.axes import shown
from dashboards.figures.look import Pointer
from dashboards.figures.parallel import Parallel
from dashboards.figures.pareto import ParetoPlot, mark_colours
from dashboards.markup import Html, join, label_text, tag, unit_text
from dashboards.selection import Designs, Numbers, Selection, to_the_pixel
from dashboards.views.legend import STAR, key_list, state_entries
from dashboards.views.listing import listing
from dashboards.views.parts import CROSS, FULL, WIDE, Clickable, action, column, html, plot, row
from dashboards.views.visit import Visit
from optimizer.results.export.xlsx import MOST_ROWS
from optimizer.text import number_text


class LinkedView:
    selection: Selection

    def __init__(self, visit: Visit) -> None:
        assert visit.opened.designs
        self.visit, self.designs = visit, visit.opened.designs
        designs = self.designs
        self.passing = pn.widgets.Checkbox(
            label="Passing only", margin=0, align="center", css_classes=["switch"]
        )
        self.status = Clickable({"clear": self._clear}, "selection", align="center")
        self.table = Clickable({"sort": self._sort, "row": lambda it: self._open(int(it))}, "listing")
        self.basis = html(css="legend", height=62)
        options = {label_text(designs.model.find(name)): name for name in designs.measures}
        self.pair = [pn.widgets.Select(label=it, options=options, **WIDE) for it in ("Across", "Up")]
        self.parallel: Parallel | None = None
        self.pareto: ParetoPlot | None = None
        upper, lower = [], [column(self.table, css="scrolls", **FULL)]
        if len(designs.scales) > 1:
            self.parallel = Parallel(designs, Pointer(self._tapped_line, self.brushed))
            upper.append(plot(self.parallel.figure, "parallel"))
        if designs.usual_pair:
            self.pareto = ParetoPlot(designs, Pointer(self._tapped_dot, self._boxed_dots))
            axes = row(*self.pair, css="toolbar tight")
            lower.insert(0, column(axes, plot(self.pareto.figure, "pareto"), css="front", **FULL))
        self.panel = column(
            row(self.passing, self.status, css="toolbar"),
            *upper,
            row(*lower, css="lower", **FULL),
            self.basis,
            css="linked" + " of-front" * (designs.rows.result.kind == "front"),
            **FULL,
        )
        self._selected_by: Any = None
        self._following = False
        self.passing.param.watch(self._switched, "value")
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
        self.visit.change(brushes={key: it for key, it in self.visit.view.brushes.items() if key != name})

    def _sort(self, name: str) -> None:
        self.visit.change(sort=f"-{name}" if name and name == self.visit.view.sort else name)

    def _open(self, number: int | None) -> None:
        """The optimum opens as it is printed."""
        rows = self.designs.rows
        if number is not None and 0 <= number < rows.count:
            self.visit.select_stored({} if number in rows.optimum else rows.inputs(number))

    def brushed(self, box: Mapping[str, float]) -> None:
        assert self.parallel
        scale = self.parallel.scale_near((box["x0"] + box["x1"]) / 2)
        self._brush({scale.name: scale.interval(*sorted((box["y0"], box["y1"])))})

    def _boxed_dots(self, box: Mapping[str, float]) -> None:
        assert self.pareto
        lengths = zip("xy", self.pareto.lengths, strict=True)
        ends = (sorted(to_the_pixel(box[axis + end], length) for end in "01") for axis, length in lengths)
        self._brush({name: (low, high) for name, (low, high) in zip(self._pair, ends, strict=True)})

    def _brush(self, intervals: Mapping[str, Interval]) -> None:
        brushes = {**self.visit.view.brushes, **{name: it for name, it in intervals.items() if it[0] < it[1]}}
        self.visit.change(brushes={name: it for name, it in brushes.items() if it != (-np.inf, np.inf)})

    def _tapped_line(self, x: float, y: float) -> None:
        assert self.parallel
        self._open(self.parallel.line_near(x, y, self.selection.drawn))

    def _tapped_dot(self, x: float, y: float) -> None:
        assert self.pareto
        self._open(self.pareto.dot_near(x, y, self.selection))

    def refresh(self) -> None:
        view = self.visit.view
        if self._selected_by != (wanted := (view.brushes, view.passing_only, view.sort, self._pair)):
            self.selection, self._selected_by = self.designs.select(*wanted), wanted
        self._following = True
        self.passing.value = view.passing_only
        for select, name in zip(self.pair, self._pair, strict=False):
            select.value = name
        self._following = False
        current = self._current_row()
        if self.parallel:
            self.parallel.show(self.selection, current, view.brushes)
        if self.pareto:
            self.pareto.show(self._pair, self.selection, current, brushed=bool(view.brushes))
        self.status.fill(self._status())
        self.table.fill(listing(self.designs, self.selection, view.sort, current))
        self.basis.object = self._basis()

    def _current_row(self) -> Numbers:
        """The design on show, if it is stored."""
        opened, rows, values = self.visit.opened, self.designs.rows, self.visit.values
        if opened.moved(values):
            return rows.optimum[:0]
        return rows.optimum if values == opened.optimum else rows.find(values)

    def _status(self) -> Html:
        visit, count = self.visit, self.selection.count
        counted = tag("b", f"{count:,}"), f" of {self.designs.rows.count:,} designs, "
        passing = tag("b", f"{self.selection.passing:,}"), " passing"
        brushes = [
            action(f"{brush_text(self.designs, name, ends)} {CROSS}", "clear", name, "chip", title="Remove")
            for name, ends in visit.view.brushes.items()
        ]
        links = (
            tag("a", f"↓ {label}", href=visit.address(f"download/{form}"), download="", class_="button")
            for form, label, most in (("csv", "CSV", np.inf), ("xlsx", "Excel", MOST_ROWS))
            if 0 < count < most
        )
        chips = tag("div", brushes or tag("small", "Drag along an axis to select"), class_="chips")
        return tag("div", tag("span", counted, passing, class_="count"), chips, links, class_="line")

    def _basis(self) -> Html:
        rows, selection = self.designs.rows, self.selection
        found, counts = np.unique(rows.states[selection.drawn], return_counts=True)
        order = found[np.argsort(-counts)].tolist()
        senses = ", ".join(f"{'least' if self.designs.sign(it) > 0 else 'most'} {it}" for it in self._pair)
        marks = [join(tag("i", class_="swatch on-front"), f"Front of {senses}")] * bool(len(selection.front))
        marks += [join(STAR, "Optimum")] * len(rows.optimum)
        texts = []
        if len(selection.drawn) < selection.count:
            texts.append(
                f"The plots draw {len(selection.drawn):,}, with the front and any optimum; "
                "counts and downloads use all."
            )
        if rows.result.summary.get("stored_all") is False:
            evaluated = rows.result.summary["evaluated"]
            texts.append(f"Stored are the best of {evaluated:,} searched, and a sample.")
        keys = [
            it._replace(colour=own)
            for it, own in zip(states.keys(self.designs.model), mark_colours(self.designs), strict=True)
        ]
        entries = state_entries(self.designs.model, {it: keys[it] for it in order})
        return join(tag("p", " ".join(texts), class_="small") if texts else None, key_list(*marks, *entries))


def brush_text(designs: Designs, name: str, ends: Interval) -> str:
    scale, item = designs.scales.get(name), designs.model.find(name)
    if scale and scale.codes is not None:
        words = [shown(designs.model.input[name], it) for it in scale.codes if ends[0] <= it <= ends[1]]
        return f"{name}: {', '.join(words) if len(words) < 3 else f'{words[0]} to {words[-1]}'}"
    low, high = (number_text(it, 5) for it in ends)
    text = f"≤ {high}" if np.isinf(ends[0]) else f"≥ {low}" if np.isinf(ends[1]) else f"{low} to {high}"
    return f"{name} {text} {unit_text(item.unit)}".rstrip()
