"""A result as one printable page. It holds no script, and can load nothing."""

from collections.abc import Iterable
from datetime import date
from importlib.metadata import version

from dashboards.design_html import banner, note
from dashboards.markup import Html, capitalised, join, tag
from dashboards.opened import Opened
from dashboards.report import answers, chapters, sampled
from dashboards.report.style import CSS
from optimizer.models.design import Design
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.results.wording import unfinished_text

ANSWERS = {
    "optimum": answers.optimum,
    "front": answers.front,
    "table": answers.span_load_table,
    "grid": answers.sweep,
    "samples": answers.sweep,
    "sobol": sampled.sobol,
    "local": sampled.local,
    "scatter": sampled.scatter,
}
HEAD = Html(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""
)
MODEL_CHANGED = (
    "It no longer gives the stored values. The answer is the stored one, while the map and any other design "
    "are computed afresh. Run the study again before you rely on it."
)


def report_html(result: Result, design: Design | None = None, trusted: Iterable[Model] = ()) -> str:
    """The whole page. A `design` is set out in place of the study's own; `trusted` models may compute."""
    opened = Opened(result, trusted)
    with result.reading():
        own = chapters.own_design(opened)
        answer = ANSWERS[result.kind](result) if result.complete else _unfinished(result)
    same = design is None or (own is not None and own.design["inputs"] == design["inputs"])
    shown = own if same or design is None else chapters.Shown(design, "chosen")
    study = result.attributes.get("study")
    contents = {
        "The question": chapters.question_chapter(result.problem),
        "The answer": join(
            banner("The model has changed", MODEL_CHANGED) if opened.model_changed else None, answer
        ),
        "How far to trust it": chapters.trust_chapter(opened, [shown.design] if shown else []),
        **({chapters.ROLES[shown.role][0]: chapters.design_chapter(opened, shown)} if shown else {}),
        "Where designs pass": chapters.map_chapter(opened, own),
        "Every input": chapters.inputs_chapter(opened, shown),
        "Intermediate values of the design": chapters.results_chapter(opened, shown),
        "The study file": tag("pre", study.strip()) if study else None,
    }
    page = tag(
        "main",
        _header(result),
        ((tag("h2", title), body) for title, body in contents.items() if body),
        _footer(opened),
    )
    head = tag("head", HEAD, tag("title", result.title), tag("style", Html(CSS)))
    return f"<!doctype html>\n{tag('html', head, tag('body', page), lang='en')}\n"


def _unfinished(result: Result) -> Html:
    return banner("No answer yet", unfinished_text(result))


def _header(result: Result) -> Html:
    model = result.problem.model
    kind = "Design report" if result.complete else "Report on an unfinished result"
    return tag(
        "header",
        tag("p", tag("span", tag("b", "Verbund"), f" · {kind}"), tag("span", date.today().isoformat())),
        tag("h1", result.title),
        tag("p", capitalised(model.title or model.name)),
    )


def _footer(opened: Opened) -> Html:
    result = opened.result
    stored = f" The model {opened.model.name} was not run for it, so it shows stored values only."
    return tag(
        "footer",
        note(
            f"Result {result.path.name}, computed by verbund {result.attributes['verbund_version']}. "
            f"This report was written by verbund {version('verbund')}.{stored * (not opened.live)} "
            "It is an aid to design, and does not replace the check by the engineer responsible."
        ),
    )
