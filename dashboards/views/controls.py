"""The inputs of the design on show: a slider or a list for each, and whether it is "best over all"."""

import math
from functools import partial
from html import escape
from typing import Any

import panel as pn

from dashboards.axes import evenly_stepped, round_step, span
from dashboards.markup import capitalised, join, label_text, tag
from dashboards.typed import read_value, typed_text
from dashboards.views.parts import WIDE, Folded, button, column, html, row
from dashboards.views.visit import Visit
from optimizer.errors import InputError
from optimizer.models.design import words_of
from optimizer.models.inputs import Input, Number, Word, applies
from optimizer.study.problem import Problem
from optimizer.text import number_text

SLIDER_STEPS = 80


class Control:
    def __init__(self, visit: Visit, item: Input) -> None:
        self.visit, self.item = visit, item
        opened = visit.opened
        self._following = False
        about = {"label": label_text(item), "description": escape(item.help) or None, "margin": 0}
        self.slider: Any = None
        if isinstance(item, Word):
            words = item.choices if opened.live else opened.problem.words[item.name]
            options = {f"({item.default_text})": ""} if item.default is None and opened.live else {}
            self.field: Any = pn.widgets.Select(options=options | {it: it for it in words}, **about)
        else:
            assert isinstance(item, Number)
            self.field = pn.widgets.TextInput(**about)
            low, high, step = slider_range(opened.problem, item, self._used(), live=opened.live)
            self._usual_ends = low, high
            self.slider = pn.widgets.FloatSlider(
                start=low, end=high, step=step, show_value=False, **WIDE | {"margin": (0, 10, 0, 0)}
            )
            self.slider.param.watch(self._slid, "value")
        self.field.param.update(
            sizing_mode="stretch_width", css_classes=["value", "listed" if self.slider is None else "typed"]
        )
        self.field.param.watch(self._typed, "value")
        self.best = pn.widgets.Checkbox(
            label="best", css_classes=["best"], margin=0, align="center" if self.slider else "end"
        )
        self.best.disabled = not opened.live and item.name in opened.home.cut.best
        self.best.param.watch(self._ticked, "value")
        self.mistake = html(css="mistake", visible=False)
        self.kind = ["control", "word" if self.slider is None else "number", f"input-{item.name}"]
        parts = (self.field, self.slider, self.best, self.mistake)
        self.panel = column(*(it for it in parts if it is not None))

    def _used(self) -> Any:
        """The value as given, or else as the model derived it."""
        name, design = self.item.name, self.visit.design()
        value = self.visit.values.get(name, self.visit.opened.problem.held.get(name))
        return design["derived"].get(name) if value is None and design else value

    def _slid(self, event: Any) -> None:
        if not self._following:
            self._typed_in(f"{event.new:.10g}")

    def _typed(self, event: Any) -> None:
        if not self._following:
            self._typed_in(event.new)

    def _typed_in(self, text: str) -> None:
        """An empty field gives the input its study's value back."""
        name, opened = self.item.name, self.visit.opened
        try:
            usual = opened.home.cut.values.get(name, opened.problem.held.get(name))
            value = read_value(self.item, text) if text.strip() else usual
        except InputError as error:
            self.mistake.param.update(object=join(capitalised(str(error))), visible=True)
            return
        self.visit.move({name: value}, tuple(it for it in self.visit.view.cut.best if it != name))
        if hint := isinstance(self.item, Number) and value is not None and self.item.unit_hint(value):
            self.mistake.param.update(object=join(hint), visible=True)

    def _ticked(self, event: Any) -> None:
        if not self._following:
            others = tuple(it for it in self.visit.view.cut.best if it != self.item.name)
            self.visit.move({}, (*others, self.item.name) if event.new else others)

    def follow(self, words: dict[str, list[str]]) -> None:
        name, visit = self.item.name, self.visit
        given, used = visit.values.get(name, visit.opened.problem.held.get(name)), self._used()
        self._following = True
        try:
            self.field.value, self.best.value = typed_text(given), name in visit.view.cut.best
            if self.slider is not None:
                self.field.placeholder = "none" if used is None else number_text(used)
                if used is not None:
                    low, high = self._usual_ends
                    if not low <= used <= high:
                        low, high = min(self.slider.start, used), max(self.slider.end, used)
                    self.slider.param.update(value=used, start=low, end=high)
        finally:
            self._following = False
        self.mistake.visible = False
        marks = ["moved"] * (name in visit.opened.moved(visit.values)) + ["searched"] * self.best.value
        acts = marks or name in visit.opened.problem.varied or applies(self.item.when, words)
        self.panel.css_classes = self.kind + (marks if acts else ["hidden"])


def slider_range(
    problem: Problem, item: Number, value: float | None, *, live: bool
) -> tuple[float, float, float]:
    """Round ends round the study's range and the typical one. The study's own steps are kept."""
    low, high = span(problem, item, value)
    variable = problem.varied.get(item.name)
    if live and item.typical:
        low, high = min(low, item.typical[0]), max(high, item.typical[1])
    origin, step = 0.0, round_step((high - low) / SLIDER_STEPS)
    if variable and variable.discrete and evenly_stepped(variable.grid) and len(variable.grid) > 8:
        origin, step = variable.low, float(f"{variable.grid[1] - variable.low:.10g}")
    step = math.ceil(step) if item.whole else step
    first, last = math.floor((low - origin) / step + 1e-9), math.ceil((high - origin) / step - 1e-9)
    return origin + first * step, origin + last * step, step


class Controls:
    """The study's own inputs first, then the model's main ones, then the rest by group."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.controls: dict[str, Control] = {}
        opened = visit.opened
        problem, inputs = opened.problem, [opened.model.input[name] for name in opened.movable]
        named = {*problem.fixed, *visit.values, opened.home.cut.x, opened.home.cut.y}
        varied = [it for it in inputs if it.name in problem.varied]
        first = [it for it in inputs if it not in varied and (it.main or it.name in named)]
        groups: dict[str, list[Input]] = {}
        for item in (it for it in inputs if it not in varied and it not in first):
            groups.setdefault(item.group or "Other inputs", []).append(item)
        self.reset = button("Reset", visit.reset, "quiet")
        self.panel = column(
            row(html(tag("h2", "Inputs")), self.reset, css="panel-head"),
            *self._section("Varied in the study", varied),
            *self._section("Fixed in the study", first),
            *([html(tag("h3", "More inputs"))] if groups else []),
            *(Folded(group, partial(self._made, items)).panel for group, items in groups.items()),
            css="inputs",
        )

    def _section(self, title: str, items: list[Input]) -> list[Any]:
        return [html(tag("h3", title)), *self._made(items)] if items else []

    def _made(self, items: list[Input]) -> list[Any]:
        made = {it.name: Control(self.visit, it) for it in items}
        self.controls |= made
        self.refresh()
        return [it.panel for it in made.values()]

    def refresh(self) -> None:
        opened, cut = self.visit.opened, self.visit.view.cut
        words = words_of(opened.model, {**opened.problem.held, **cut.values})
        for name in (cut.x, cut.y, *cut.best):
            words.pop(name, None)
        for control in self.controls.values():
            control.follow(words)
