"""The chapters that every report has: the design, the map, the standing and the inputs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from dashboards import design_html as parts
from dashboards.design_html import note, section
from dashboards.drawings import drawing_html, drawings
from dashboards.markup import Html, bullets, join, prose, table, tag
from dashboards.opened import Opened
from dashboards.report.answers import listed
from dashboards.report.charts import region_map
from dashboards.shipped import is_shipped
from optimizer.evidence.compare import validate
from optimizer.evidence.wording import findings
from optimizer.models.design import Design, factors_of, used_inputs, words_of
from optimizer.models.inputs import applies
from optimizer.results.wording import TYPED_DIGITS, question, settings, variable_text
from optimizer.study.problem import Problem
from optimizer.text import number_text

ROLES = {
    "printed": ("The optimum", ""),
    "nearest_miss": ("The nearest miss", "It fails, and is no answer."),
    "centre": ("The design at the centre", ""),
    "front": ("One design of the front", "It is an example: no design of a front is the best."),
    "table": ("One cell of the table", "It is an example. Every cell has a design of its own."),
    "scatter": ("The median design", "Each input that scatters is at its median. This is no answer."),
    "example": ("An example design", "It lies within the study's ranges, and is no answer."),
    "chosen": ("A chosen design", "It was chosen for this report, and is not the study's answer."),
}
"""For each reason to show a design: its heading, and how to take it."""


@dataclass(frozen=True)
class Shown:
    """A design that the report sets out in full."""

    design: Design
    role: str


def own_design(opened: Opened) -> Shown | None:
    """The design that stands for a finished result."""
    result = opened.result
    for role in ("printed", "nearest_miss", "centre"):
        if design := result.summary.get(role):
            return Shown(design, role)
    design = opened.design(opened.home.cut.values) if result.complete else None
    return Shown(design, result.kind if result.kind in ROLES else "example") if design else None


def question_chapter(problem: Problem) -> Html:
    lines = (it.partition(": ") for it in question(problem))
    return tag("dl", ((tag("dt", label), tag("dd", prose(text))) for label, _, text in lines))


def _changed(problem: Problem, design: Design) -> dict[str, Any]:
    """The inputs that the study varies, and any that differ from what it holds fixed."""
    used = used_inputs(problem.model, design)
    moved = (
        name for name, it in design["inputs"].items() if name in problem.held and it != problem.held[name]
    )
    return {name: used[name] for name in (*problem.varied, *moved) if name in used}


def design_chapter(opened: Opened, shown: Shown) -> Html:
    model, design = opened.model, shown.design
    values, told = settings(model, _changed(opened.problem, design)), shown.role == "printed"
    sketches = [] if opened.model_changed and shown.role != "chosen" else drawings(model, design)
    return join(
        None if told else tag("p", ROLES[shown.role][1], " ", tag("b", prose(values and f"{values}."))),
        parts.verdict(model, design),
        None if told else parts.lead(model, design),
        section("Limits broken", parts.limits(model, design)),
        None if told else section("Warnings on this design", parts.warnings(model, design)),
        tag("div", map(drawing_html, sketches), class_="pairs"),
        section("Checks", parts.checks(model, design)),
        section("Quantities", parts.quantities(model, design)),
    )


def map_chapter(opened: Opened, own: Shown | None) -> Html:
    """The study's own map, whichever design was chosen."""
    if not opened.has_map:
        return Html()
    cut, model = opened.home.cut, opened.model
    computes = opened.live and opened.result.complete
    region = opened.thorough_map(cut, lambda: None) if computes else opened.quick_map(cut)
    if not (opened.result.complete or region.stored):
        return Html()
    held = {name: it for name, it in cut.held.items() if it is not None}
    texts = [
        "Where a design fails, the colour is that of its worst check.",
        f"It is drawn at {settings(model, held)}." * bool(held),
        f"Each cell shows the best design over {', '.join(cut.searched)}." * bool(cut.searched),
        "All other inputs are the study's.",
        region.thinned,
    ]
    optimum = own is not None and own.role == "printed"
    values = own.design["inputs"] | own.design["derived"] if own else {}
    x, y = (axis.place(values.get(axis.name)) for axis in (region.x, region.y))
    place = None if x is None or y is None else (x, y)
    if own and place:
        texts.insert(0, f"The {'star' if optimum else 'ring'} is {ROLES[own.role][0].lower()}.")
    chart = region_map(region, place, optimum=optimum)
    return tag("div", chart, note(prose(" ".join(filter(None, texts)))), class_="whole")


def trust_chapter(opened: Opened, designs: Iterable[Design]) -> Html:
    result, model = opened.result, opened.model
    answer = result.summary.get("printed")
    standing = list(answer["standing"] if answer else result.standing)
    words = words_of(model, answer["inputs"]) if answer else dict(opened.problem.words)
    for design in designs:
        standing += design["standing"]
        for name, its in words_of(model, design["inputs"]).items():
            words[name] = list(dict.fromkeys([*words.get(name, ()), *its]))
    return join(
        bullets(dict.fromkeys(standing), "vb-list"),
        listed("Against published tests", findings(validate(model.name, words)) if is_shipped(model) else []),
        listed("Notes on the study", result.notices),
    )


def _study_inputs(problem: Problem) -> dict[str, Any]:
    """Each input that bears on some design of the study, as written: its value, or the range it runs over."""
    texts: dict[str, Any] = {}
    for item in problem.model.inputs:
        if item.name in problem.varied:
            texts[item.name] = tag(
                "b", variable_text(problem.varied[item.name]).replace(f" {item.unit or '?'}", "")
            )
        elif item.name in problem.held and applies(item.when, problem.words):
            value = problem.held[item.name]
            texts[item.name] = (
                tag("i", item.default_text) if value is None else number_text(value, TYPED_DIGITS)
            )
    return texts


def inputs_chapter(opened: Opened, shown: Shown | None) -> Html:
    """The shown design's inputs, and then those that act only in the study's other designs."""
    problem, model = opened.problem, opened.model
    texts = _study_inputs(problem)
    how = "Bold inputs vary. In italics: what stands in for an input that was not given."
    if shown:
        own = parts.input_texts(model, shown.design, {*problem.fixed, *_changed(problem, shown.design)})
        others = {name: it for name, it in texts.items() if problem.held.get(name) is not None}
        texts = {
            name: own.get(name, others.get(name)) for name in model.input if name in own or name in others
        }
        how = "Bold values were given or varied, those in italics derived, and the rest are defaults."
        how += " They are those of the design above." * (shown.role != "printed")
    factors = [
        it.name for output in model.outputs for it in factors_of(model, output.name) if it.name in texts
    ]
    given = shown.design["inputs"] if shown else problem.held
    sources = {name: parts.factor_source(model, name, given.get(name, "varies")) for name in factors}
    own_tables = (section(f"Your table: {key}", _user_table(rows)) for key, rows in problem.tables.items())
    return join(
        tag("p", how),
        tag("div", parts.grouped_inputs(model, texts), class_="columns"),
        section(
            "Carbon factors and prices",
            parts.values_table(model, {name: texts[name] for name in factors}, sources),
        ),
        own_tables,
    )


def _user_table(rows: Any) -> Html:
    """Each row as a sentence, since a deck has too many columns for a page."""

    def cells(row: Any) -> str:
        known = {name: it for name, it in row.items() if it is not None and it != "" and it == it}
        return ", ".join(f"{name} = {number_text(it, TYPED_DIGITS)}" for name, it in known.items())

    return table(([cells(row)] for row in rows), style="small")


def results_chapter(opened: Opened, shown: Shown | None) -> Html:
    found = parts.results(opened.model, shown.design) if shown else None
    return tag("div", found, class_="columns") if found else Html()
