"""The answer of a search or a sweep. What fails is never set like an answer."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from dashboards import span_table, theme
from dashboards.design_html import banner, bar, named, note, section, value_text
from dashboards.markup import Html, bullets, capitalised, join, label_text, prose, table, tag, unit_text
from dashboards.report.charts import front_chart
from optimizer.models.design import failing_checks
from optimizer.models.model import Model
from optimizer.results import wording
from optimizer.results.result import Result
from optimizer.results.sampling_wording import percent
from optimizer.results.verdict_wording import sweep_shares
from optimizer.study.problem import Problem

MOST_LISTED = 40
"""Designs of a front."""
LETTERS_ACROSS = 116
"""Of a span-load table. A wider one is cut into strips."""

Brief = Mapping[str, Any]


def listed(title: str, texts: Sequence[str]) -> Html:
    return section(title, bullets(texts, "vb-list"))


def counted_warnings(model: Model, counts: Mapping[str, int], among: int, what: str) -> Html:
    return section("Warnings", bullets(wording.warning_texts(model, counts, among, what), "vb-list vb-warn"))


def _shared_warnings(model: Model, designs: Sequence[Brief], what: str) -> Html:
    return counted_warnings(
        model, Counter(name for it in designs for name in it["warnings"]), len(designs), what
    )


def _proof(summary: Brief) -> Html:
    headline, _, method = wording.proof_text(summary).partition(". ")
    return banner(headline, method, "good" if summary["exact"] else "plain")


def _published(result: Result) -> Html | None:
    shown = "printed" in result.summary.get("published", ())
    return tag("p", prose(wording.published_text(result.problem, result.summary))) if shown else None


def nothing_passes(result: Result) -> Html:
    summary, model = result.summary, result.problem.model
    miss = summary["nearest_miss"]
    blocked = (
        wording.failures_text(model, failing_checks(model, miss), miss["limits"]) or "a value with no result"
    )
    proof = wording.proof_text(summary) if "exact" in summary else "None of those that were computed does."
    return join(
        banner("No design passes", proof),
        tag("p", prose(f"The nearest miss is blocked by {blocked}.")),
        _published(result),
        listed("What would help, the smallest change first", wording.remedy_texts(summary)),
    )


def optimum(result: Result) -> Html:
    summary, problem = result.summary, result.problem
    model, design = problem.model, summary["printed"]
    if design is None:
        return nothing_passes(result)
    tiles = []
    for name, value in wording.answer_values(problem, design).items():
        item = model.find(name)
        rounded = name in problem.varied and value != summary["best"]["inputs"][name]
        figure = tag("span", tag("b", value_text(model, name, value)), " ", unit_text(item.unit))
        tiles.append(tag("div", tag("small", named(item), ", rounded to the safe side" * rounded), figure))
    return join(
        tag("div", tiles, class_="tiles"),
        (tag("p", prose(sentence)) for sentence in design["lead"]),
        _published(result),
        _proof(summary),
        section("Warnings", bullets(dict.fromkeys(design["warnings"].values()), "vb-list vb-warn")),
        listed("Why no better", wording.why_no_better(problem, summary)),
        section("Runners-up, which also pass", _designs(problem, summary["runners_up"])),
    )


def _designs(problem: Problem, designs: Sequence[Brief]) -> Html:
    """Passing designs in brief, one to a row. An input that has no effect on a design is left blank."""
    model = problem.model
    shown = [wording.answer_values(problem, it) | {"u_max": it["outputs"]["u_max"]} for it in designs]
    order = [*(it.name for it in problem.objectives), *problem.varied, "u_max"]
    names = [name for name in dict.fromkeys(order) if any(name in it for it in shown)]
    rows = [
        (
            *(value_text(model, name, values[name]) if name in values else "" for name in names),
            model.check[governing].meaning if (governing := it["outputs"]["governing"]) else "",
            len(it["warnings"]),
        )
        for it, values in zip(designs, shown, strict=True)
    ]
    head = [join(name, Html("<br>"), tag("small", unit_text(model.find(name).unit))) for name in names]
    numbers = [*range(len(names)), len(names) + 1]
    return table(rows, head=[*head, "Governing check", "Warnings"], right=numbers, style="small")


def front(result: Result) -> Html:
    summary, problem = result.summary, result.problem
    model, designs = problem.model, summary["front"]
    if not designs:
        return nothing_passes(result)
    goals = [model.find(it.name) for it in problem.objectives[:2]]
    points = [[wording.answer_values(problem, it)[goal.name] for goal in goals] for it in designs]
    count = min(len(designs), MOST_LISTED)
    shown = [designs[round(at * (len(designs) - 1) / max(count - 1, 1))] for at in range(count)]
    proof = "proven" if summary["exact"] else "best found, not proven"
    headline = f"A Pareto front of {len(designs):,} passing design{'s' * (len(designs) > 1)}, {proof}"
    return join(
        banner(headline, summary["method"], "good" if summary["exact"] else "plain"),
        front_chart(goals, points) if len(designs) > 1 else None,
        note(
            "The chart shows the first two objectives." * (len(problem.objectives) > 2 and len(designs) > 1)
        ),
        section("Designs on the front", _designs(problem, shown)),
        note(f"These {count} are spread along it, and an export holds all." * (count < len(designs))),
        _shared_warnings(model, designs, "designs on the front"),
    )


def span_load_table(result: Result) -> Html:
    summary, problem = result.summary, result.problem
    model, grids = problem.model, span_table.grids(result)
    solved = [cell["best"] for cell in summary["cells"] if cell["best"]]
    if not solved:
        return nothing_passes(result)
    how = span_table.how_to_read(result) + " The last line, in italics, is what stops it going further."
    if published := summary.get("published"):
        how += f" In brackets: with {wording.settings(model, published['inputs'])} as published."
    reasons = dict.fromkeys(cell["stopped_by"] for cell in summary["cells"] if cell["best"])
    return join(
        _proof(summary),
        tag("p", how),
        (_strips(grid, span_table.grid_title(problem, grid)) for grid in grids),
        tag("p", text) if (text := span_table.empty_cells_text(result, grids)) else None,
        _shared_warnings(model, solved, "answers"),
        listed("What stops a cell", [f"`{it}`: {wording.reason_text(model, it)}" for it in reasons]),
    )


def _strips(grid: span_table.Grid, title: str) -> Html:
    texts = [it for row in grid.cells for cell in row for it in (cell.headline, *cell.lines, cell.stopped_by)]
    letters = 1 + max(len(it) for it in (*texts, *grid.columns))
    strips = -(-len(grid.columns) // max(1, LETTERS_ACROSS // letters - 1))
    count = -(-len(grid.columns) // strips)
    return join(_strip(grid, title, slice(left, left + count)) for left in range(0, len(grid.columns), count))


def _strip(grid: span_table.Grid, title: str, part: slice) -> Html:
    columns = grid.columns[part]
    corner = tag("th", label_text(grid.down), rowspan=2) if grid.down else None
    head = tag(
        "thead",
        tag("tr", corner, tag("th", label_text(grid.across), colspan=len(columns))),
        tag("tr", (tag("th", it) for it in columns)),
    )
    rows = (
        tag("tr", tag("th", name) if grid.down else None, map(_cell, cells[part]))
        for name, cells in zip(grid.rows, grid.cells, strict=True)
    )
    return tag("table", tag("caption", title) if title else None, head, tag("tbody", rows), class_="grid")


def _cell(cell: span_table.Cell) -> Html:
    small = [*[f"({cell.published})"] * bool(cell.published), *cell.lines[1:], tag("i", cell.stopped_by)]
    style = {"style": f"background:{cell.colour}", "class_": None if cell.lines else "vb-fails"}
    return tag("td", tag("b", cell.headline), (tag("small", it) for it in small), **style)


def sweep(result: Result) -> Html:
    summary, model = result.summary, result.problem.model
    total, passing, of_checks = summary["evaluated"], summary["feasible"], theme.check_colours(model)
    colours = {
        "pass": theme.GOOD,
        "limit": theme.OUT_OF_RANGE,
        "requirement": theme.MISSES_REQUIREMENT,
        "no result": theme.NO_RESULT,
    }
    rows = [
        (
            prose(capitalised(text)),
            f"{n:,}",
            percent(n / total),
            bar(n / total, colours.get(kind) or of_checks[check]),
        )
        for n, text, kind, check in sweep_shares(result.problem, summary)
    ]
    how = "A sweep counts designs and picks none. One that fails counts under its worst check."
    return join(
        banner(f"{passing:,} of {total:,} designs pass", how, "plain") if passing else nothing_passes(result),
        section("All designs", table(rows, right=[1, 2], style="shares")),
        counted_warnings(model, summary["warnings"], passing, "passing designs"),
    )
