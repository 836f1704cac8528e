"""Outlines that several drawings share, in millimetres."""

import math

import numpy as np
from numpy.typing import NDArray

from dashboards.drawings.sheet import CONCRETE, CONNECTOR, FIBRES, SHEET, Sheet, repeated, size
from dashboards.svg import Style
from optimizer.models.beams.sections import Section
from optimizer.models.decks import Deck

Outline = NDArray[np.float64]
HEAD, HEAD_DEPTH = 1.5, 0.4
"""Of a stud, over its diameter."""


def arc(x: float, y: float, radius: float, start: float, end: float) -> Outline:
    """From one angle to another, in degrees from the x axis."""
    angles = np.radians(np.linspace(start, end, 25))
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def soffit(deck: Deck, left: float, right: float, *, rib_at: float = 0.0) -> Outline:
    """The sheet from left to right, with its underside at 0 and a concrete rib centred on `rib_at`."""
    b_s, h_p, b_b, b_t = map(float, (deck.b_s, deck.h_p, deck.b_b, deck.b_t))
    first = rib_at + b_s * math.floor((left - rib_at) / b_s)
    rib = np.array([(-b_t / 2, h_p), (-b_b / 2, 0), (b_b / 2, 0), (b_t / 2, h_p)])
    ribs = [rib + np.array([x, 0]) for x in repeated(first, right + b_s, b_s)]
    line = np.concatenate(ribs) if ribs else np.array([(left, h_p), (right, h_p)])
    return clipped(line, left, right)


def clipped(line: Outline, left: float, right: float) -> Outline:
    """A line that runs broadly from left to right, between its first crossings of two verticals."""
    for bound, sign in ((left, 1), (right, -1)):
        inside = int(np.argmax(sign * (line[:, 0] - bound) >= 0))
        if inside:
            (x0, y0), (x1, y1) = line[inside - 1 : inside + 1]
            line = np.vstack([(bound, y0 + (y1 - y0) * (bound - x0) / (x1 - x0)), line[inside:]])
        line = line[::-1]
    return np.column_stack([np.clip(line[:, 0], left, right), line[:, 1]])


def ribbed_slab(sheet: Sheet, deck: Deck, *, h: float, name: str | None, rib_at: float = 0.0) -> None:
    """A cut across the ribs over the sheet's whole width."""
    left, right = sheet.x
    line = soffit(deck, left, right, rib_at=rib_at)
    sheet.draw([*line, (right, h), (left, h)], CONCRETE, "concrete")
    sheet.draw(line, SHEET, "sheet", sheet_key(deck, name))


def _mirrored(half: Outline, x: float) -> Outline:
    """A right half and its mirror image, with their axis on `x`."""
    return np.asarray(np.vstack([half, half[::-1] * (-1, 1)]) + np.array([x, 0]))


def i_section(section: Section, x: float = 0.0) -> Outline:
    """With its top at 0, and its web on `x`."""
    it = section
    h_a, web, r, t_ft, t_fb = map(float, (it.h_a, it.t_w / 2, it.r, it.t_ft, it.t_fb))
    top, bottom = float(it.b_ft) / 2, float(it.b_fb) / 2
    half = np.vstack([
        np.array([(top, 0), (top, -t_ft)]),
        arc(web + r, -t_ft - r, r, 90, 180),
        arc(web + r, t_fb + r - h_a, r, 180, 270),
        np.array([(bottom, t_fb - h_a), (bottom, -h_a)]),
    ])  # fmt: skip
    return _mirrored(half, x)


def stud(sheet: Sheet, x: float, *, d: float, h_sc: float, style: Style = CONNECTOR) -> None:
    """Standing on 0, with the least head of EN 1994-1-1, 6.6.5.7(2)."""
    neck = max(h_sc - HEAD_DEPTH * d, 0)
    half = np.array([(d / 2, 0), (d / 2, neck), (HEAD * d / 2, neck), (HEAD * d / 2, h_sc)])
    sheet.draw(_mirrored(half, x), style, "stud")


def abreast(count: float, apart: float) -> NDArray[np.float64]:
    """Places in a row that is centred on 0."""
    return repeated(-(count - 1) * apart / 2, (count - 1) * apart / 2, apart)


def sheet_key(deck: Deck, name: str | None) -> str:
    return f"Sheet {name or ''}, t_p = {size(deck.t_p)}".replace(" ,", ",")


def fibres(sheet: Sheet, *, low: float, high: float, dosage: float) -> None:
    """Short strokes between two heights, more of them for a higher dosage."""
    random, half = np.random.default_rng(0), min(4 / sheet.scale, (high - low) / 4)
    count = int(np.clip(2 * dosage, 20, 200))
    centres = random.uniform((sheet.x[0] + half, low + half), (sheet.x[1] - half, high - half), (count, 2))
    angles = random.uniform(0, np.pi, count)
    reach = half * np.column_stack([np.cos(angles), np.sin(angles)])
    strokes = np.stack([centres - reach, centres + reach, centres * np.nan], axis=1)
    sheet.draw(strokes, FIBRES, "fibres", f"Steel fibres, {dosage:g} kg/m³")
