"""A span-load table as grids of coloured cells, for the heat map and the report alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboards import theme
from dashboards.design_html import value_text
from dashboards.markup import unit_text
from optimizer.models.inputs import Input, Word
from optimizer.results.result import Result
from optimizer.results.wording import answer_values, reason_text, settings
from optimizer.study.problem import Problem

WARNED = "*"
NONE = "none"
EMPTY = theme.mixed(theme.BAD, 0.9)
LIGHTEST, DARKEST = 0.93, 0.5
"""How far the least and the greatest objective are mixed with white."""


@dataclass(frozen=True)
class Cell:
    lines: list[str]
    """The winning choice first; empty if no design passes."""
    colour: str
    stopped_by: str
    warnings: list[str]
    published: str
    """The first line with the source's own values, where it differs."""

    @property
    def headline(self) -> str:
        return self.lines[0] + WARNED * bool(self.warnings) if self.lines else NONE


@dataclass(frozen=True)
class Grid:
    """The last `[for_each]` input runs across and the one before it down. The others are `held`."""

    held: dict[str, Any]
    across: Input
    columns: list[str]
    down: Input | None
    rows: list[str]
    cells: list[list[Cell]]


def shown_names(problem: Problem) -> list[str]:
    """What a cell tells, in order. A main choice such as the section leads, unless an input is sought."""
    goal = problem.objectives[0].name
    names = dict.fromkeys([goal, *(it.name for it in problem.variables)])
    choices = [it.name for it in problem.variables if isinstance(it.input, Word) and it.input.main]
    return list(dict.fromkeys([*choices * (goal not in problem.varied), *names]))


def grids(result: Result) -> list[Grid]:
    problem, found = result.problem, result.summary["cells"]
    *others, across = problem.cells
    down = others.pop() if others else None
    columns, rows = (
        [value_text(problem.model, it.name, value) for value in it.written()] if it else [""]
        for it in (across, down)
    )
    cells = [_cell(problem, *it) for it in zip(found, _colours(problem, found), strict=True)]
    lines = [cells[at : at + len(columns)] for at in range(0, len(cells), len(columns))]
    return [
        Grid(
            {it.name: found[first * len(columns)]["at"][it.name] for it in others},
            across.input,
            columns,
            down.input if down else None,
            rows,
            lines[first : first + len(rows)],
        )
        for first in range(0, len(lines), len(rows))
    ]


def _colours(problem: Problem, cells: Sequence[Mapping[str, Any]]) -> list[str]:
    name = problem.objectives[0].name
    values = np.array([answer_values(problem, it["best"])[name] if it["best"] else np.nan for it in cells])
    known = values[np.isfinite(values)]
    shares = (values - known.min()) / (np.ptp(known) or 1) if known.size else values
    whites = LIGHTEST + (DARKEST - LIGHTEST) * np.nan_to_num(shares, posinf=1, neginf=0)
    return [
        theme.mixed(theme.ACCENT, it) if cell["best"] else EMPTY
        for cell, it in zip(cells, whites, strict=True)
    ]


def _lines(problem: Problem, design: Mapping[str, Any] | None) -> list[str]:
    if design is None:
        return []
    model, values = problem.model, answer_values(problem, design)
    names = [name for name in shown_names(problem) if name in values]

    def line(name: str) -> str:
        item, text = model.find(name), value_text(model, name, values[name])
        if name == problem.objectives[0].name:
            return text if name == names[0] else f"{text} {unit_text(item.unit)}".rstrip()
        return text if isinstance(item, Word) and text not in ("yes", "no", NONE) else f"{name} = {text}"

    return [line(name) for name in names]


def _cell(problem: Problem, cell: Mapping[str, Any], colour: str) -> Cell:
    lines, published = _lines(problem, cell["best"]), ""
    if "published" in cell and (theirs := _lines(problem, cell["published"]))[:1] != lines[:1]:
        published = theirs[0] if theirs else NONE
    return Cell(lines, colour, cell["stopped_by"], cell["best"]["warnings"] if lines else [], published)


def grid_title(problem: Problem, grid: Grid) -> str:
    return unit_text(settings(problem.model, grid.held))


def how_to_read(result: Result) -> str:
    problem, cells = result.problem, result.summary["cells"]
    items = [problem.model.find(name) for name in shown_names(problem)]
    told = "; ".join(f"{it.meaning}{f' [{unit_text(it.unit)}]' * bool(it.unit)}" for it in items)
    goal = problem.model.find(problem.objectives[0].name).meaning
    warned = any(it["best"] and it["best"]["warnings"] for it in cells)
    text = f"Each cell gives: {told}. The darker the blue, the greater the {goal}."
    return text + f" A {WARNED} marks an answer with a warning." * warned


def empty_cells_text(result: Result, shown: Sequence[Grid]) -> str:
    """Why cells are empty; nothing if none is."""
    cells = (cell for grid in shown for row in grid.cells for cell in row)
    reasons = dict.fromkeys(it.stopped_by for it in cells if not it.lines)
    verdict = "no design passes" if result.summary["exact"] else "no passing design was found"
    why = "; ".join(reason_text(result.problem.model, it) for it in reasons)
    return why and f"In a cell marked {NONE}, {verdict}. The nearest miss fails by: {why}."
