"""Test against prediction, for the model and the methods in use."""

import holoviews as hv

from dashboards import theme
from dashboards.figures.figure import Figure, styled
from dashboards.markup import unit_text
from dashboards.shipped import is_shipped
from optimizer.evidence.compare import Comparison, Words, comparisons
from optimizer.evidence.wording import by_series, series_notes, variant_text
from optimizer.models.model import Model

MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle", "hex")
COLOURS = (theme.ACCENT, *theme.HUES[2:])
FEW = 2
"""The legend of more methods would hide tests, and stands beside the plot."""


def evidence_figures(model: Model, words: Words) -> list[Figure]:
    """A figure for each series of tests that bears on designs with these words. A user's model has none."""
    found = comparisons(model.name, words) if is_shipped(model) else []
    return [
        Figure(series[0].title, _caption(series), _plot(series), wide=len(series) > FEW)
        for series in by_series(found)
    ]


def _caption(series: list[Comparison]) -> str:
    hollow = any(not point.in_range for it in series for point in it.points)
    texts = ["A hollow mark lies outside the rule's range."] * hollow
    return " ".join([*texts, *map(_statistics, series), *series_notes(series)])


def _statistics(it: Comparison) -> str:
    variant = variant_text(it)
    text = f"{f'With {variant}, test' if variant else 'Test'} over {it.basis} prediction: mean {it.mean:.2f}"
    text += "" if it.cov is None else f", CoV {it.cov:.2f}"
    text += f", least {it.least:.2f}, in {it.count} test{'s' * (it.count > 1)}."
    return text + f" UNCONSERVATIVE: {', '.join(it.unconservative)}." * bool(it.unconservative)


def _plot(series: list[Comparison]) -> hv.Overlay:
    first = series[0]
    unit = f" [{unit_text(first.unit)}]" * bool(first.unit)
    predicted = hv.Dimension("prediction", label=f"Predicted {first.quantity}{unit}")
    tested = hv.Dimension("test", label=f"Tested {first.quantity}{unit}")
    top = 1.08 * max(max(point.test, point.prediction) for it in series for point in it.points)
    unsafe = hv.Area([(0, 0), (top, top)], predicted, tested)
    layers = [
        unsafe.opts(color=theme.BAD, fill_alpha=0.06, line_alpha=0),
        hv.Curve([(0, 0), (top, top)], predicted, tested).opts(color=theme.INK, line_width=1),
        hv.Text(0.98 * top, 0.04 * top, "The test fell short", halign="right").opts(
            text_color=theme.BAD, text_font_size="12px"
        ),
    ]
    tips = [("Specimen", "@specimen"), ("Test", "@test"), ("Prediction", "@prediction"), ("By", "@credit")]
    for at, it in enumerate(series):
        colour, name = COLOURS[at % len(COLOURS)], variant_text(it) or "Tests"
        some_in_range = any(p.in_range for p in it.points)
        for in_range in (True, False):
            if rows := [
                (p.prediction, p.test, p.specimen, p.credit) for p in it.points if p.in_range == in_range
            ]:
                dots = hv.Scatter(
                    rows,
                    predicted,
                    [tested, "specimen", "credit"],
                    label=name if in_range == some_in_range else "",
                )
                fill = colour if in_range else theme.PAPER
                marks = {"marker": MARKERS[at % len(MARKERS)], "size": 8, "fill_alpha": 0.75}
                layers.append(dots.opts(line_color=colour, fill_color=fill, hover_tooltips=tips, **marks))
    limits = {"xlim": (0, top), "ylim": (0, top)}
    place = "right" if len(series) > FEW else "top_left"
    return styled(hv.Overlay(layers), height=340, legend_position=place, show_grid=True, **limits)
