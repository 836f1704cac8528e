"""One design: the panel beside every view, the page with all its values, and pinned designs side by side."""

from collections.abc import Mapping
from typing import Any

from dashboards import design_html as parts
from dashboards import theme
from dashboards.address import MOST_PINS
from dashboards.drawings import drawing_html, drawings
from dashboards.markup import Html, capitalised, join, tag, unit_text
from dashboards.typed import brief_text
from dashboards.views.parts import CROSS, FULL, Clickable, action, button, column, html, notice, row
from dashboards.views.visit import Visit
from optimizer.models.design import Design, failing_checks, used_inputs
from optimizer.models.model import Model
from optimizer.text import number_text, utilisation_text

NOT_STORED = parts.banner("Not computed", "The result holds no such design, so it does not pass.", "plain")
FAILED = parts.banner("No result", "This design could not be computed, so it does not pass.")


def chips(model: Model, values: Mapping[str, Any], marked: Mapping[str, Any]) -> Html:
    """`h = 180 mm` for each value."""
    return tag(
        "div",
        (
            tag(
                "span",
                f"{name} {'≈' if brief_text(value).startswith('≈') else '='} ",
                tag("b", brief_text(value).removeprefix("≈")),
                f" {unit_text(model.input[name].unit)}".rstrip(),
                class_="chip" + " moved" * (name in marked),
                title=model.input[name].meaning,
            )
            for name, value in values.items()
        ),
        class_="chips",
    )


def name_of(visit: Visit, values: Mapping[str, Any]) -> str:
    opened = visit.opened
    if values == opened.home.cut.values and not opened.model_changed:
        names = {"printed": "The optimum", "nearest_miss": "The nearest miss", "centre": "The centre"}
        return next((name for key, name in names.items() if opened.result.summary.get(key)), "")
    return ""


class DesignPanel:
    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.heading, self.body = html(), html(css="design-body")
        self.pin = button("Pin", visit.pin)
        self.edit = button("Edit", lambda: visit.change(tab="design"), "quiet")
        self.panel = column(row(self.heading, self.edit, self.pin, css="panel-head"), self.body, css="design")
        self._drawn: Any = None

    def refresh(self, *, inputs_shown: bool) -> None:
        visit = self.visit
        pins, values = visit.view.pins, visit.values
        label = f"Pinned as {pins.index(values) + 1}" if values in pins else "Pin"
        label = f"{MOST_PINS} pinned" if label == "Pin" and len(pins) == MOST_PINS else label
        self.pin.param.update(label=label, disabled=label != "Pin")
        self.edit.visible = not inputs_shown and bool(visit.opened.movable)
        if self._drawn != (values, visit.tried):
            self.heading.object = tag("h2", name_of(visit, values) or "This design")
            self._drawn, body = None, FAILED
            try:
                body, self._drawn = self._body(visit.design()), (values, visit.tried)
            finally:  # the verdict before must never stand for this design
                self.body.object = body

    def _body(self, design: Design | None) -> Html:
        visit, opened = self.visit, self.visit.opened
        model = opened.model
        which = chips(model, visit.values, opened.moved(visit.values))
        if design is None:
            return join(which, NOT_STORED)
        return join(
            which,
            parts.verdict(model, design),
            parts.note(visit.tried and f"The best of {visit.tried}; a better design may have been missed."),
            parts.section("Limits broken", parts.limits(model, design)),
            map(drawing_html, drawings(model, design)[:1]),
            parts.section("Checks", parts.checks(model, design)),
            parts.section("Warnings", parts.warnings(model, design)),
            parts.section("Quantities", parts.quantities(model, design)),
            parts.section("How far to trust it", parts.standing(model, design)),
        )


class DesignView:
    """All drawings, results and inputs of the design on show."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.body = html()
        self.panel = column(self.body, css="scrolls padded", **FULL)

    def refresh(self) -> None:
        model, design = self.visit.opened.model, self.visit.design()
        if design is None:
            self.body.object = NOT_STORED
            return
        self.body.object = join(
            parts.lead(model, design),
            tag("div", map(drawing_html, drawings(model, design)), class_="gallery"),
            tag(
                "div",
                parts.section("Results", parts.results(model, design)),
                parts.inputs(model, design, marked=self.visit.values.keys()),
                parts.section("Carbon factors and prices", parts.factors(model, design)),
                class_="two-columns",
            ),
        )


class CompareView:
    """The pinned designs and the one on show, a column each."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.table = Clickable({"show": self._show, "unpin": self._unpin}, "comparison")
        self.panel = column(self.table, css="scrolls padded", **FULL)

    def _show(self, number: str) -> None:
        for values in self.visit.view.pins[int(number) :][:1]:
            self.visit.select(values)

    def _unpin(self, number: str) -> None:
        self.visit.change(pins=tuple(it for at, it in enumerate(self.visit.view.pins) if at != int(number)))

    def refresh(self) -> None:
        visit = self.visit
        pins, heads, designs = visit.view.pins, [], []
        for at, values in enumerate(pins if visit.values in pins else (*pins, visit.values)):
            if (design := visit.design(values)) is None:
                continue
            name = name_of(visit, values)
            if at < len(pins):
                show = action(
                    join(tag("i", at + 1, class_="pin"), name or f"Design {at + 1}"), "show", at, "plain"
                )
                heads.append(
                    join(show, action(CROSS, "unpin", at, "plain", aria_label=f"Unpin design {at + 1}"))
                )
            else:
                heads.append(join(name or "This design", " ", tag("small", "not pinned")))
            designs.append(design)
        hint = "Pin a design, then change an input or click another: each gets a column here."
        self.table.fill(
            notice(hint, tone="plain") if len(designs) < 2 else None,
            comparison(visit.opened.model, heads, designs, visit.values) if designs else None,
        )


def comparison(model: Model, heads: list[Html], designs: list[Design], always: Mapping[str, Any]) -> Html:
    """Of the inputs, those under `always` and those that differ."""

    def line(title: Any, cells: Any, css: str | None = None) -> Html:
        return tag("tr", tag("th", title, scope="row"), (tag("td", it) for it in cells), class_=css)

    def group(title: str, lines: list[Html]) -> Html:
        heading = tag("tr", tag("th", title, colspan=len(designs) + 1), class_="group")
        return join(heading, lines) if lines else Html()

    def named(name: str) -> Html:
        item = model.find(name)
        return join(parts.named(item), " ", tag("small", unit_text(item.unit)))

    used = [used_inputs(model, it) for it in designs]
    inputs = []
    for name in model.input:
        texts = [
            number_text(values.get(name))
            if name in it["derived"]
            else parts.value_text(model, name, values.get(name))
            for it, values in zip(designs, used, strict=True)
        ]
        differs = len({it["inputs"].get(name) for it in designs}) > 1
        if differs or name in always:
            inputs.append(line(named(name), texts, "differs" if differs else None))
    quantities = [
        line(named(it.name), _against_first([design["outputs"][it.name] for design in designs]))
        for it in model.outputs
        if it.quantity and any(design["outputs"][it.name] > 0 for design in designs)
    ]
    colours, failing = theme.check_colours(model), [failing_checks(model, it) for it in designs]
    checks = []
    for name, check in model.check.items():
        every = [it["outputs"][f"u_{name}"] for it in designs]
        if any(u > 0 for u in every) or any(name in it for it in failing):
            cells = (
                _utilisation(u, colours[name], name in its) for u, its in zip(every, failing, strict=True)
            )
            checks.append(line(capitalised(check.meaning), cells))
    warnings = [
        line(text, ("yes" if name in it["warnings"] else "no" for it in designs))
        for name, text in {name: text for it in designs for name, text in it["warnings"].items()}.items()
    ]
    pictures = [join(Html(it.svg) for it in drawings(model, design)[:1]) for design in designs]
    body = join(
        line("Verdict", (join(parts.verdict(model, it), parts.limits(model, it)) for it in designs), "top"),
        group("Inputs", inputs),
        group("Quantities", quantities),
        line("Drawing", pictures, "top pictures") if any(pictures) else None,
        group("Utilisations", checks),
        group("Warnings", warnings),
    )
    head = tag("tr", tag("th"), (tag("th", it, scope="col") for it in heads))
    return tag("table", tag("thead", head), tag("tbody", body), class_="vb-table compare")


def _against_first(values: list[float]) -> list[Html]:
    def change(value: float) -> str:
        share = value / values[0] - 1 if values[0] else 0.0
        return f" {share:+.1%}".replace("%", " %") if abs(share) >= 0.0005 else ""

    return [join(number_text(it), tag("small", change(it))) for it in values]


def _utilisation(u: float, colour: str, fails: bool) -> Html:
    text = tag("b", f"{utilisation_text(u)} fails", class_="vb-fails") if fails else utilisation_text(u)
    return tag("div", parts.bar(u / parts.FULL_BAR, colour), tag("span", text), class_="gauge vb-checks")
