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
    shown = dict.fromkeys([*(it.name for it in problem.objectives), *(it.name for it in problem.variables)])
    legend = ", ".join(f"{name} [{unit}]" if (unit := model.find(name).unit) else name for name in shown)
    legend = f"Each cell gives {legend}, and then what stops it going further."
    if published:
        legend += f" In brackets: with {settings(model, published['inputs'])} as published."
    reasons = dict.fromkeys((cell["best"] is None, cell["stopped_by"]) for cell in cells)
    solved = [cell["best"] for cell in cells if cell["best"]]
    texts = [_cell_lines(problem, cell) for cell in cells]
    return [
        [wrapped(legend), *([wrapped(proof_text(summary))] if solved else [])],
        *(_list(problem, cells, texts) if len(problem.cells) == 1 else _grids(problem, cells, texts)),
        bullets(
            "What stops a cell", (f"{it}: {reason_text(model, it)}" for empty, it in reasons if not empty)
        ),
        bullets(
            f"Empty cells: {'no design passes' if summary['exact'] else 'none was found'}, and the "
            "nearest miss fails by",
            (f"{it}: {reason_text(model, it)}" for empty, it in reasons if empty),
        ),
        factor_lines(problem, list(shown)),
        shared_warnings(problem, solved, "answers"),
        *([] if solved else nothing_passes(result)),
    ]


def _cell_lines(problem: Problem, cell: Cell) -> list[str]:
    def values(design: Cell | None) -> list[str]:
        if design is None:
            return ["none"]
        found = answer_values(problem, design)
        return [number_text(it, TYPED_DIGITS if name in problem.varied else 4) for name, it in found.items()]

    lines = values(cell["best"])
    if "published" in cell and values(cell["published"])[0] != lines[0]:
        lines[0] += f" ({values(cell['published'])[0]})"
    length = len({*(it.name for it in problem.objectives), *(it.name for it in problem.variables)})
    return [*lines, *[""] * (length - len(lines)), cell["stopped_by"]]


def _list(problem: Problem, cells: Sequence[Cell], texts: Sequence[list[str]]) -> list[list[str]]:
    name = problem.cells[0].name
    header = dict.fromkeys(
        [name, *(it.name for it in problem.objectives), *(it.name for it in problem.variables)]
    )
    rows = [(number_text(cell["at"][name], 9), *lines) for cell, lines in zip(cells, texts, strict=True)]
    units = (*(problem.model.find(it).unit for it in header), "")
    return [columns([(*header, "stopped by"), units, *rows], right=range(len(header)), wrap=False)]


def _grids(problem: Problem, cells: Sequence[Cell], texts: Sequence[list[str]]) -> list[list[str]]:
    """The last two inputs are rows and columns, and any others give a table each, in strips that fit."""
    *others, down, across = problem.cells
    model, count = problem.model, len(across.grid)
    heads = [settings(model, {across.name: it}) for it in across.written()]
    sides = [settings(model, {down.name: it}) for it in down.written()]
    cell_width = 2 + max(len(text) for lines in [heads, *texts] for text in lines)
    per_strip = max(1, (width() - 2 - max(map(len, sides))) // cell_width)
    tables = []
    for first in range(0, len(cells), count * len(sides)):
        title = settings(model, {it.name: cells[first]["at"][it.name] for it in others})
        for left in range(0, count, per_strip):
            strip = range(left, min(left + per_strip, count))
            rows = [("", *(heads[at] for at in strip))]
            for row, side in enumerate(sides):
                stacked = zip(*(texts[first + row * count + at] for at in strip), strict=True)
                rows += [(side if line == 0 else "", *it) for line, it in enumerate(stacked)]
            tables.append([*filter(None, [title]), *columns(rows, wrap=False)])
    return tables
