"""A test series as lines of text."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from optimizer.cli.terminal import bar, columns, wrapped
from optimizer.evidence.calibration.deck_row import DeckRow
from optimizer.evidence.calibration.model_factor import ModelFactors
from optimizer.evidence.calibration.programme import CHECKLIST
from optimizer.evidence.calibration.series import Series
from optimizer.models.slabs.slab_tests import MODEL
from optimizer.text import number_text

STANDING = MODEL.standing_for({})


def series_lines(series: Series) -> Iterator[str]:
    counted = series.counted
    yield wrapped(
        f"{series.source}: {len(counted)} of {len(series.tests)} tests count, by rules = {series.rules}."
    )
    for title, lines in (
        ("Tests", _tests(series)),
        (f'm and k, for method = "{series.mk_form}"', _lines(series)),
        ('Bond strength, for method = "partial"', _bond(series)),
        ("End anchorage", _anchorage(series)),
        ("The mean line as a resistance model (EN 1990, D.8)", _factors(series.model_factors, fitted=True)),
        ("Test programme (report T 2584, 5.2 and 5.3)", _programme(series)),
        ("Confirm yourself", (wrapped(item, "  [ ] ") for item in CHECKLIST)),
        ("Warnings", (wrapped(warning, "  ! ") for warning in series.warnings)),
        ("Standing", (wrapped(line, "  ") for line in STANDING)),
    ):
        if body := list(lines):
            yield from ("", title, *body)


def pair_lines(source: str, count: int, factors: ModelFactors) -> Iterator[str]:
    yield wrapped(f"{source}: {count} tests against their predictions (EN 1990, D.8).")
    yield from _factors(factors, fitted=False)
    yield wrapped("EN 1990 is applied from memory, and no published example checks this calibration.")


def deck_lines(deck: DeckRow, file: Path) -> Iterator[str]:
    row = deck.row
    yield from ("", f"Deck row {row['id']}")
    bond = (f"{name} = {number_text(row[name])}" for name in ("tau_u_Rd", "mu", "m", "k") if name in row)
    for line in (", ".join(bond) + ".", *deck.notes):
        yield wrapped(line, "  ")
    if deck.lacks:
        cure = "Fill in those cells, give them as NAME=VALUE, or take them from another deck with --like."
        yield wrapped(f"Before a slab can use it, it needs {', '.join(deck.lacks)}. {cure}", "  ! ")
    f_ck = max(20, 5 * math.ceil(0.8 * row["f_cm_test"] / 5 - 1e-9))
    yield from (
        "  In a study of the model slab:",
        "    [files]",
        f"    decks = {json.dumps(file.as_posix(), ensure_ascii=False)}",
        "    [fixed]",
        f'    deck = "{row["id"]}"',
        f'    method = "{deck.methods[0]}"' + "".join(f'  # or "{other}"' for other in deck.methods[1:]),
        f"    f_ck = {f_ck}  # at least 0.8 of the tests' {row['f_cm_test']:.1f} MPa",
    )


def _fixed(value: float, decimals: int) -> str:
    return "-" if math.isnan(value) else f"{value:.{decimals}f}"


def _tests(series: Series) -> Iterator[str]:
    mean = series.regression
    rows: list[tuple[str, ...]] = [
        ("id", "V_t [kN]", "1000 x", "y", "eta", "tau_u [kPa]", "y over the mean line")
    ]
    for it in series.tests:
        ratio = math.nan if mean.reason else it.y / (mean.m_mean * it.x + mean.k_mean)
        verdict = "" if math.isnan(ratio) else f"{bar(ratio / 1.5, 15)} {ratio:.2f}"
        if it.left_out or it.anchored:
            verdict = f"left out: {it.left_out}" if it.left_out else "has end anchors"
        numbers = ((it.V_t, 2), (1000 * it.x, 3), (it.y, 4), (it.eta, 3), (it.tau_u, 1))
        rows.append((it.id, *(_fixed(*pair) for pair in numbers), verdict))
    yield from columns(rows, right=range(1, 6))


def _lines(series: Series) -> Iterator[str]:
    regression, minimum = series.regression, series.minimum
    rows = [("line", "m [MPa]", "k [MPa]" if series.mk_form == "mk" else "k [MPa^0.5]", "")]
    if not regression.reason:
        scatter = f"r = {_fixed(regression.r, 3)}, s_delta = {regression.s_delta:.4f}"
        rows.append(("mean", number_text(regression.m_mean), number_text(regression.k_mean, 3), scatter))
    for name, line, basis in (
        (
            "regression",
            regression,
            f"{regression.delta_k:.3f} of the mean; k_s = {regression.k_s:.3f} ({series.fractile})",
        ),
        ("minimum", minimum, f"lowest tests less 10 %; they deviate by up to {10 * minimum.u_scatter:.1f} %"),
    ):
        values = ("-", "-") if line.reason else (number_text(line.m), number_text(line.k, 3))
        rows.append((name, *values, f"none: {line.reason}" if line.reason else basis))
    yield from columns(rows, right=(1, 2))
    if regression.reason and minimum.reason:
        return
    brittle = any(it.behaviour == "brittle" for it in series.counted)
    why = "for ductile failure" if not brittle else "for brittle failure"
    if brittle and series.rules == "en1994":
        why = "with brittle loads already reduced to 0.8"
    yield wrapped(f"Partial factor gamma_M = {series.gamma_M:g}, {why}.", "  ")
    if slopes := {name: it.m for name, it in series.without.items() if not it.reason}:
        ends = (pick(slopes, key=slopes.__getitem__) for pick in (min, max))
        moved = " and ".join(f"{number_text(slopes[name])} (without {name})" for name in ends)
        yield wrapped(f"With one test left out, the regression's m lies between {moved}.", "  ")
    low, high = ({name: ends[at] for name, ends in series.tested.items()} for at in (0, 1))
    yield wrapped(
        f"Tested: 1000 x from {1000 * low['x']:.3f} to {1000 * high['x']:.3f}, L_s from {low['L_s']:g} to "
        f"{high['L_s']:g} m, h from {low['h']:g} to {high['h']:g} mm. "
        f"Design with f_ck of {0.8 * series.f_cm_test:.1f} MPa or more.",
        "  ",
    )


def _bond(series: Series) -> Iterator[str]:
    first = next(iter(series.bond.values()))
    mean = first.tau_u_mean
    if math.isnan(mean):
        yield wrapped(f"none: {first.reason}", "  ")
        return
    rows = [
        ("[kPa]", "tau_u", "tau_u_Rd", ""),
        ("mean", f"{mean:.2f}", "", f"{bar(1)} cov = {_fixed(first.cov, 3)}"),
    ]
    for name, it in series.bond.items():
        share = f"none: {it.reason}" if it.reason else bar(it.tau_u_Rk / mean)
        rows.append((name, _fixed(it.tau_u_Rk, 2), _fixed(it.tau_u_Rd, 2), share))
    yield from columns(rows, right=(1, 2))


def _anchorage(series: Series) -> Iterator[str]:
    rows: list[tuple[str, ...]] = [
        ("id", "N_c [kN]", "N_end [kN]", "per stud [kN]", "the anchors' share, as tested")
    ]
    for it in series.tests:
        if it.anchored and not it.left_out:
            share = it.N_end / it.N_c if it.N_c else 0.0
            unknown = it.no_bond or "it needs tau_bond, or tests without anchors that give it"
            shown = f"none: {unknown}" if math.isnan(it.N_end) else f"{bar(share)} {100 * share:.0f} %"
            rows.append((it.id, *(_fixed(value, 1) for value in (it.N_c, it.N_end, it.P_anchor)), shown))
    if len(rows) > 1:
        yield from columns(rows, right=(1, 2, 3))


def _factors(factors: ModelFactors, *, fitted: bool) -> Iterator[str]:
    if math.isnan(factors.b):
        yield wrapped(f"none: {factors.reason}", "  ")
        return
    rows = (
        ("mean", "b", factors.b, f"V_delta = {factors.V_delta:.4f}, V_rt = {factors.V_rt:g}"),
        ("characteristic", "f_k", factors.f_k, ""),
        ("design", "f_d", factors.f_d, factors.reason or f"gamma_M = {factors.gamma_M:.3f}"),
    )
    yield from columns(
        (level, name, _fixed(value, 4), f"{bar(value / factors.b)} {more}")
        for level, name, value, more in rows
    )
    caveat = " The line was fitted to these same tests, so design with m and k above." * fitted
    yield wrapped(f"They multiply the prediction at mean properties.{caveat}", "  ")


def _programme(series: Series) -> list[str]:
    return columns(
        ("ok" if it.passes else "FAILS", name, it.found, f"needs {it.needs}")
        for name, it in series.programme.items()
    )
