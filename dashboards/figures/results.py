"""The figures that belong to one kind of result: its table, its trials, its indices or its scatter."""

import math
import textwrap
from collections.abc import Iterator
from typing import Any

import holoviews as hv
import numpy as np

from dashboards import span_table, spreads, theme
from dashboards.figures.figure import Figure, dimension, styled
from dashboards.markup import capitalised, label_text
from optimizer.models.inputs import Named
from optimizer.results.result import Result
from optimizer.results.sampling_wording import HOW_TO_READ_INDICES, ranked
from optimizer.results.wording import goal_text, reason_text, settings

MOST_GRIDS = 12
MOST_LETTERS = 150
"""Across a heat map on a laptop's screen."""
MOST_ROWS = 40
LIGHT = theme.mixed(theme.ACCENT, 0.6)


def result_figures(result: Result) -> list[Figure]:
    """Empty for a sweep, for an optimum that took no trials, and for an unfinished result."""
    if not result.complete:
        return []
    by_kind = {"table": _heat_maps, "sobol": _sobol_bars, "local": _tornadoes, "scatter": _histograms}
    with result.reading():
        return [*(by_kind[result.kind](result) if result.kind in by_kind else ()), *_histories(result)]


def _heat_maps(result: Result) -> Iterator[Figure]:
    problem, every = result.problem, span_table.grids(result)
    published = result.summary.get("published")
    for number, grid in enumerate(every[:MOST_GRIDS], start=1):
        caption = [span_table.how_to_read(result), span_table.empty_cells_text(result, [grid])]
        caption.append("Point at a cell for all of it.")
        if published:
            caption.append(f"In brackets: with {settings(problem.model, published['inputs'])} as published.")
        if number == MOST_GRIDS < len(every):
            caption.append(f"These are the first {MOST_GRIDS} of {len(every)} tables; the report has all.")
        title = ": ".join(
            filter(None, (capitalised(goal_text(problem)), span_table.grid_title(problem, grid)))
        )
        yield Figure(title, " ".join(filter(None, caption)), _heat_map(result, grid), grid.held, wide=True)


def _cell_texts(grid: span_table.Grid) -> list[list[str]]:
    """As much as fits: every line, else the first alone and broken at its spaces, else nothing."""
    cells = [cell for row in grid.cells for cell in row]
    whole = [
        [it.headline, *[f"({it.published})"] * bool(it.published), *(it.lines or ["", it.stopped_by])[1:]]
        for it in cells
    ]
    room = MOST_LETTERS // len(grid.columns) - 1
    brief = [textwrap.wrap(it.headline, max(room, 1), break_long_words=False) for it in cells]
    for texts in (whole, brief):
        if len(grid.rows) <= MOST_ROWS and all(len(line) <= room for lines in texts for line in lines):
            return texts
    return [[] for _ in cells]


def _heat_map(result: Result, grid: span_table.Grid) -> hv.Overlay:
    """Both axes hold text: each value as a user would type it."""
    model = result.problem.model
    axes = [dimension(grid.across), dimension(grid.down) if grid.down else hv.Dimension("(row)")]
    cells = [
        (column, row or " ", cell)
        for row, line in zip(grid.rows, grid.cells, strict=True)
        for column, cell in zip(grid.columns, line, strict=True)
    ]
    texts = _cell_texts(grid)
    most_lines = max(map(len, texts))
    colours = list(dict.fromkeys(cell.colour for _, _, cell in cells))
    told = [
        (
            *(x, y, colours.index(cell.colour), ", ".join(cell.lines) or "no passing design"),
            *(reason_text(model, cell.stopped_by), ", ".join(cell.warnings) or "none"),
        )
        for x, y, cell in cells
    ]
    tips = [(it.label, f"@{{{it.name}}}") for it in axes[: 1 + bool(grid.down)]]
    heat = hv.HeatMap(told, axes, ["(shade)", "answer", "reason", "warnings"]).opts(
        cmap=colours,
        clim=(-0.5, len(colours) - 0.5),
        line_color=theme.PAPER,
        line_width=2 * bool(most_lines),
        nonselection_alpha=1,
        hover_tooltips=[*tips, ("Answer", "@answer"), ("Stopped by", "@reason"), ("Warnings", "@warnings")],
    )
    written = [
        (x, y, "\n".join(lines), theme.INK if cell.lines else theme.BAD)
        for (x, y, cell), lines in zip(cells, texts, strict=True)
    ]
    labels = hv.Labels(written * bool(most_lines), axes, ["(text)", "(ink)"])
    widest = max((len(line) for lines in texts for line in lines), default=0)
    size = 14 if (widest + 1) * len(grid.columns) < 0.7 * MOST_LETTERS else 11
    labels.opts(text_color="(ink)", text_font_size=f"{size}px")
    row_height = 1.4 * size * most_lines + 10 if most_lines else min(24, 500 / len(grid.rows))
    return styled(
        heat * labels,
        height=round(66 + max(row_height * len(grid.rows), 170 * bool(grid.down))),
        invert_yaxis=True,
        xaxis="top",
        xrotation=90 * (sum(len(it) + 1 for it in grid.columns) > MOST_LETTERS),
        **({} if grid.down else {"yaxis": None}),
    )


def _histories(result: Result) -> Iterator[Figure]:
    """For each objective, the trials that found a passing design, and the best so far."""
    history = result.summary.get("history", ())
    passing = [it for it in history if it["feasible"]]
    for at, goal in enumerate(result.problem.objectives if passing else ()):
        item = result.problem.model.find(goal.name)
        trials, values = np.array([(it["trial"] + 1, it["values"][at]) for it in passing]).T
        best = goal.sign * np.minimum.accumulate(goal.sign * values)
        axes = hv.Dimension("(trial)", label="Optuna trial"), dimension(item)
        dots = hv.Scatter((trials, values), *axes, label="Best passing design of a trial")
        steps = hv.Curve(([*trials, len(history)], [*best, best[-1]]), *axes, label="Best so far")
        plot = dots.opts(color=LIGHT, size=6, tools=["hover"]) * steps.opts(
            color=theme.BRAND, interpolation="steps-post", line_width=2
        )
        yield Figure(
            f"History of the search: {item.meaning}",
            f"{len(passing):,} of {len(history):,} trials found a passing design; the others are not drawn. "
            "The search goes on to refine the best of them, so its answer can be better still.",
            styled(plot, height=320, legend_position="top", show_grid=True, xlim=(0, len(history) + 1)),
        )


def _rows(items: list[Named], *, units: bool) -> dict[str, object]:
    """Options that name the rows 0, 1, 2 ... of a bar chart from the top down."""
    names = [textwrap.fill(label_text(it if units else it.but(unit="")), 30, max_lines=2) for it in items]
    return {"yticks": list(enumerate(names)), "ylim": (len(items) - 0.4, -0.6), "ylabel": ""}


def _sobol_bars(result: Result) -> Iterator[Figure]:
    summary, model = result.summary, result.problem.model
    for name, about in summary["outputs"].items():
        if not about["samples_used"]:
            continue
        indices = summary["indices"][name]
        order, layers = ranked(indices, "total"), []
        for kind, label, colour, shift in (
            ("total", "Total", theme.ACCENT, -0.18),
            ("first", "First order", LIGHT, 0.18),
        ):
            rows: list[tuple[Any, ...]] = [
                (at + shift, indices[it][kind], *indices[it][f"{kind}_interval"], it)
                for at, it in enumerate(order)
            ]
            bars = [(0, y - 0.17, index, y + 0.17, moved, f"{index:z.3f}") for y, index, _, _, moved in rows]
            tips = [("Input", "@input"), (label, "@share")]
            layers += [
                hv.Rectangles(bars, vdims=["input", "share"], label=label).opts(
                    color=colour, line_color=None, show_legend=True, hover_tooltips=tips
                ),
                hv.Segments([(low, y, high, y) for y, _, low, high, _ in rows]).opts(
                    color=theme.INK, line_width=2
                ),
            ]
        plot = styled(
            hv.Overlay(layers),
            height=90 + 36 * len(order),
            xlabel=f"Share of the variance of {name}",
            legend_position="top",
            padding=0.03,
            **_rows([model.input[it] for it in order], units=False),
        )
        lines = f"The black lines are {100 * summary['confidence']:g} % intervals."
        yield Figure(
            spreads.title("Shares of variance", model.output[name]),
            " ".join([HOW_TO_READ_INDICES, lines, *about["notes"]]),
            plot,
        )


def _tornadoes(result: Result) -> Iterator[Figure]:
    for it in spreads.tornadoes(result):
        least, greatest = it.extent
        marks = [it.centre] * math.isfinite(it.centre)
        gap, rows = 0.012 * (greatest - least), list(enumerate(it.swings))
        bars = [
            (row.least, y - 0.3, row.greatest, y + 0.3, f"{row.least:.4g} to {row.greatest:.4g}")
            for y, row in rows
        ]
        lows = hv.Labels([(row.least - gap, y, row.least_at) for y, row in rows])
        highs = hv.Labels([(row.greatest + gap, y, row.greatest_at) for y, row in rows])
        words = {"text_font_size": "11px", "text_color": theme.MUTED}
        layers = [
            hv.Rectangles(bars, vdims="span").opts(
                color=LIGHT, line_color=theme.ACCENT, hover_tooltips=[(it.output.name, "@span")]
            ),
            *(hv.VLine(x).opts(color=theme.INK, line_width=1.5) for x in marks),
            hv.Points([(x, y, text) for y, row in rows for x, text in row.switches], vdims="change").opts(
                marker="diamond", size=11, color=theme.INK, hover_tooltips=[("", "@change")]
            ),
            lows.opts(text_align="right", **words),
            highs.opts(text_align="left", **words),
        ]
        plot = styled(
            hv.Overlay(layers),
            height=70 + 36 * len(rows),
            xlabel=label_text(it.output),
            xlim=(least - 18 * gap, greatest + 18 * gap),
            **_rows([row.item for row in it.swings], units=True),
        )
        yield Figure(
            spreads.title("Tornado", it.output), it.caption + " The line is the centre." * len(marks), plot
        )


def _histograms(result: Result) -> Iterator[Figure]:
    for it in spreads.histograms(result):
        axes = dimension(it.item), hv.Dimension("(share)", label="Share of the designs [%]")
        stacks = (
            ("Design fails", it.passing + it.failing, it.failing, theme.BAD),
            ("Design passes", it.passing, it.passing, spreads.PASSING),
        )
        layers = [
            hv.Histogram((it.edges, heights), kdims=axes[0], vdims=axes[1], label=label).opts(
                fill_color=colour, line_color=theme.PAPER
            )
            for label, heights, own, colour in stacks
            if own.any()
        ]
        if it.shows_limit:
            layers.append(hv.VLine(1).opts(color=theme.INK, line_width=1.5, line_dash="dashed"))
        plot = styled(hv.Overlay(layers), height=270, legend_position="top", show_grid=True)
        yield Figure(spreads.title("Scatter", it.item), it.caption, plot)
