"""A span-load table: the optimum in each cell, and what stops it."""

from collections.abc import Mapping, Sequence
from typing import Any

from optimizer.cli.design_text import bullets
from optimizer.cli.summaries.common import factor_lines, nothing_passes, shared_warnings
from optimizer.cli.terminal import columns, width, wrapped
from optimizer.results.result import Result
from optimizer.results.wording import TYPED_DIGITS, answer_values, proof_text, reason_text, settings
from optimizer.study.problem import Problem
from optimizer.text import number_text

Cell = Mapping[str, Any]


def parts(result: Result) -> list[list[str]]:
    summary, problem = result.summary, result.problem
    model, cells = problem.model, summary["cells"]
    published = summary.get("published")
    legend = [proof_text(summary)] * bool(summary["solved"])
    if published:
        legend.append(f"In brackets: with {settings(model, published['inputs'])} as published.")
    reasons = dict.fromkeys((cell["best"] is None, cell["stopped_by"]) for cell in cells)
    solved = [cell["best"] for cell in cells if cell["best"]]
    texts = [_cell_lines(problem, cell) for cell in cells]
    return [
        [wrapped(text) for text in legend],
        *(_list(problem, cells, texts) if len(problem.cells) == 1 else _grids(problem, cells, texts)),
        bullets(
            "What stops a cell", (f"{it}: {reason_text(model, it)}" for empty, it in reasons if not empty)
        ),
        bullets(
            f"Empty cells: {'no design passes' if summary['exact'] else 'none was found'}, and the "
            "nearest miss fails by",
            (f"{it}: {reason_text(model, it)}" for empty, it in reasons if empty),
        ),
        factor_lines(problem, _names(problem)),
        shared_warnings(problem, solved, "answers"),
        *([] if solved else nothing_passes(result)),
    ]


def _cell_lines(problem: Problem, cell: Cell) -> list[str]:
    """A line for each name shown, and one for the reason."""

    def texts(design: Cell | None) -> dict[str, str]:
        found = answer_values(problem, design) if design else {problem.objectives[0].name: "none"}
        return {n: number_text(it, TYPED_DIGITS if n in problem.varied else 4) for n, it in found.items()}

    ours = texts(cell["best"])
    lines = [ours.get(name, "") for name in _names(problem)]
    if "published" in cell and (theirs := next(iter(texts(cell["published"]).values()))) != lines[0]:
        lines[0] += f" ({theirs})"
    return [*lines, cell["stopped_by"]]


def _names(problem: Problem) -> list[str]:
    return list(dict.fromkeys([problem.objectives[0].name, *(it.name for it in problem.variables)]))


def _list(problem: Problem, cells: Sequence[Cell], texts: Sequence[list[str]]) -> list[list[str]]:
    name = problem.cells[0].name
    header = [name, *_names(problem)]
    rows = [(number_text(cell["at"][name], 9), *lines) for cell, lines in zip(cells, texts, strict=True)]
    units = (*(problem.model.find(it).unit for it in header), "")
    return [columns([(*header, "stopped by"), units, *rows], right=range(len(header)), wrap=False)]


def _grids(problem: Problem, cells: Sequence[Cell], texts: Sequence[list[str]]) -> list[list[str]]:
    """The last two inputs are rows and columns, and any others give a table each, in strips that fit."""
    *others, down, across = problem.cells
    model, count = problem.model, len(across.grid)
    heads = [settings(model, {across.name: it}) for it in across.written()]
    sides = [settings(model, {down.name: it}) for it in down.written()]
    labels = [f"{it} [{unit}]" if (unit := model.find(it).unit) else it for it in _names(problem)]
    labels.append("stopped by")
    cell_width = 2 + max(len(text) for lines in [heads, *texts] for text in lines)
    per_strip = max(1, (width() - 4 - max(map(len, sides)) - max(map(len, labels))) // cell_width)
    tables = []
    for first in range(0, len(cells), count * len(sides)):
        title = settings(model, {it.name: cells[first]["at"][it.name] for it in others})
        for left in range(0, count, per_strip):
            strip = range(left, min(left + per_strip, count))
            rows = [("", "", *(heads[at] for at in strip))]
            for row, side in enumerate(sides):
                stacked = zip(*(texts[first + row * count + at] for at in strip), strict=True)
                rows += [(side if line == 0 else "", labels[line], *it) for line, it in enumerate(stacked)]
            tables.append([*filter(None, [title]), *columns(rows, wrap=False)])
    return tables
