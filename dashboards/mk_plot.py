"""The m-k plot of a test series, as a self-contained drawing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import numpy as np

from optimizer.evidence.calibration.series import Series
from optimizer.evidence.calibration.specimen import ReducedTest
from optimizer.text import number_text

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 800, 80, 770, 60, 460
LINE_HEIGHT = 13
MOST_LABELS = 30
INK, FAINT, GRID = "#1f2933", "#66707a", "#e4e7eb"
BLUE, ORANGE = "#0b62a4", "#c2570c"
AXES = {
    "mk": ("1000 x = 1000 A_sheet / (b L_s)", "y = V_t / (b d_p)  [MPa]", "MPa"),
    "mk_sqrt": (
        "1000 x = 1000 A_sheet / (b (L_s + L_0) √f_cm)  [1/√MPa]",
        "y = V_t / (b d_p √f_cm)  [√MPa]",
        "√MPa",
    ),
}


def mk_plot(series: Series) -> str:
    """An SVG drawing of the tests and the lines through them, which are dashed outside the tested range."""
    tests = [it for it in series.tests if np.isfinite(it.x + it.y)]
    frame = _Frame(
        _ticks(max((it.x for it in tests), default=1e-3)), _ticks(max((it.y for it in tests), default=1))
    )
    x_label, y_label, k_unit = AXES[series.mk_form]
    regression, minimum = series.regression, series.minimum
    lines = [
        ("Characteristic, by regression", regression.m, regression.k, regression.reason, BLUE),
        ("Lowest tests less 10 %", minimum.m, minimum.k, minimum.reason, ORANGE),
    ]
    if not regression.reason:
        lines.insert(0, ("Mean line", regression.m_mean, regression.k_mean, "", FAINT))

    parts = [_text(LEFT, 30, f"m-k plot of {series.source}"[:80], 'font-size="17" font-weight="600"')]
    parts += _axes(frame, x_label, y_label, series.tested.get("x"))
    row = BOTTOM + 72
    for label, m, k, reason, colour in lines:
        if reason:
            legend = f"{label}: none, as {reason}"
        else:
            legend = f"{label}: m = {number_text(m)} MPa, k = {number_text(k, 3)} {k_unit}"
            parts += _line(frame, m, k, series.tested["x"], colour)
            parts.append(f'<path d="M{LEFT} {row - 4}h26" stroke="{colour}" stroke-width="2"/>')
        parts.append(_text(LEFT + 36, row, legend if len(legend) <= 100 else f"{legend[:99]}…"))
        row += 20
    if not minimum.reason:
        parts += [_marker(*frame.at(x, y), ORANGE, ORANGE, radius=3) for x, y in minimum.points]
    parts += _points(frame, tests)
    footer = [
        f"Rules: {series.rules}; partial factor {number_text(series.gamma_M)}. "
        "The lines hold only in the shaded range.",
        *["Hollow points do not count: they have end anchors or are left out."]
        * (len(tests) > len(series.counted)),
    ]
    parts += [_text(LEFT, row + 6 + 18 * at, line, f'fill="{FAINT}"') for at, line in enumerate(footer)]
    height = row + 10 + 18 * len(footer)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" '
            f'role="img" font-family="sans-serif" font-size="13" fill="{INK}">',
            '<title>m-k plot</title><rect width="100%" height="100%" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


def mk_page(series: Series, remarks: list[str]) -> str:
    """The plot as a web page, with `remarks` below it."""
    paragraphs = "".join(f"<p>{_plain(remark)}</p>" for remark in remarks)
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>m-k plot</title>'
        '<meta name="viewport" content="width=device-width">'
        f"<style>body{{font:14px/1.4 sans-serif;color:{INK};max-width:{WIDTH}px;margin:1em auto}}"
        "svg{max-width:100%}p{margin:.6em 4% .6em 10%}</style>"
        f"<body>{mk_plot(series)}{paragraphs}</body></html>\n"
    )


@dataclass(frozen=True)
class _Frame:
    x_ticks: list[float]
    y_ticks: list[float]

    def at(self, x: float, y: float) -> tuple[float, float]:
        """A point's place in the drawing."""
        return (
            round(LEFT + (RIGHT - LEFT) * x / self.x_ticks[-1], 1),
            round(BOTTOM - (BOTTOM - TOP) * y / self.y_ticks[-1], 1),
        )


def _ticks(largest: float) -> list[float]:
    """Round steps from zero to somewhat beyond the largest value, which leaves room for its label."""
    end = 1.15 * largest
    power = 10 ** np.floor(np.log10(end / 8))
    step = next(power * it for it in (1, 2, 5, 10) if end / (power * it) <= 8)
    return [step * count for count in range(int(np.ceil(end / step)) + 1)]


def _plain(text: str) -> str:
    """Users' text as text; XML has no place for control characters."""
    return escape(re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text))


def _text(x: float, y: float, text: str, more: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {more}>{_plain(text)}</text>'


def _marker(x: float, y: float, fill: str, edge: str, *, radius: float = 4, tip: str = "") -> str:
    title = f"<title>{_plain(tip)}</title>" if tip else ""
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" stroke="{edge}">{title}</circle>'


def _axes(frame: _Frame, x_label: str, y_label: str, tested: tuple[float, float] | None) -> Iterator[str]:
    if tested:
        low, high = (frame.at(x, 0)[0] for x in tested)
        yield f'<path d="M{low} {TOP}H{high}V{BOTTOM}H{low}z" fill="#f1f6fb"/>'
    for tick in frame.x_ticks:
        x = frame.at(tick, 0)[0]
        yield f'<path d="M{x} {TOP}V{BOTTOM}" stroke="{GRID}"/>'
        yield _text(x, BOTTOM + 18, number_text(1000 * tick), 'text-anchor="middle"')
    for tick in frame.y_ticks:
        y = frame.at(0, tick)[1]
        yield f'<path d="M{LEFT} {y}H{RIGHT}" stroke="{GRID}"/>'
        yield _text(LEFT - 8, y + 4, number_text(tick), 'text-anchor="end"')
    yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="{INK}"/>'
    yield _text((LEFT + RIGHT) / 2, BOTTOM + 42, x_label, 'text-anchor="middle"')
    yield _text(-(TOP + BOTTOM) / 2, 22, y_label, 'text-anchor="middle" transform="rotate(-90)"')


def _line(frame: _Frame, m: float, k: float, tested: tuple[float, float], colour: str) -> Iterator[str]:
    """In an inner drawing, which cuts it off at the axes."""
    box = f"{LEFT} {TOP} {RIGHT - LEFT} {BOTTOM - TOP}"
    yield f'<svg x="{LEFT}" y="{TOP}" width="{RIGHT - LEFT}" height="{BOTTOM - TOP}" viewBox="{box}">'
    for ends, style in (((0, frame.x_ticks[-1]), 'stroke-dasharray="4 4"'), (tested, 'stroke-width="2"')):
        (x_1, y_1), (x_2, y_2) = (frame.at(x, m * x + k) for x in ends)
        yield f'<path d="M{x_1} {y_1}L{x_2} {y_2}" stroke="{colour}" {style}/>'
    yield "</svg>"


def _points(frame: _Frame, tests: list[ReducedTest]) -> Iterator[str]:
    """Each test, with its name at the side; a name moves up until it is clear of the others."""
    places = [frame.at(it.x, it.y) for it in tests]
    taken: list[tuple[float, float, float]] = [(x - 5, x + 5, y) for x, y in places]
    markers = []
    for test, (x, y) in sorted(zip(tests, places, strict=True), key=lambda it: -it[1][1]):
        fill = "white" if test.left_out or test.anchored else INK
        markers.append(_marker(x, y, fill, INK, tip=f"{test.id}: x = {test.x:.4g}, y = {test.y:.4g}"))
        if len(tests) > MOST_LABELS:
            continue
        name = test.id[:14]
        end, level = x - 14, y
        start = end - 6.5 * len(name)
        while any(low < end and start < high and abs(level - at) < LINE_HEIGHT for low, high, at in taken):
            level -= 2
        taken.append((start, end, level))
        yield f'<path d="M{x} {y}L{end + 2:g} {level:g}" stroke="{FAINT}" stroke-width="0.5"/>'
        halo = 'stroke="white" stroke-width="3" paint-order="stroke"'
        yield _text(end, level + 4, name, f'text-anchor="end" font-size="11" {halo}')
    yield from markers
