"""The standard fire from below: insulation and load-bearing. EN 1994-1-2:2005, 4.3.2 and annex D."""

from typing import Any

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.model import Inputs
from optimizer.models.slabs.formwork import web_length
from optimizer.models.values import (
    Flags,
    Values,
    above,
    at_least,
    at_most,
    or_else,
    utilisation,
    where,
)

UNPROTECTED_MINUTES = 30.0
"""What a composite slab stands without bars, 4.3.2(5)."""
BAR_DIAMETERS = (6.0, 8.0, 10.0, 12.0, 16.0)
# Table D.6, without a screed.
MINUTES = (0, 30, 60, 90, 120, 180, 240)
LEAST_THICKNESS = (0, 60, 80, 100, 120, 150, 175)
# Table D.3: c_0 to c_5 for 60, 90 and 120 minutes.
BAR_HEATING = np.array(
    [
        [1191, -250, -240, -5.01, 1.04, -925],
        [1342, -256, -235, -5.30, 1.39, -1267],
        [1387, -238, -227, -4.79, 1.68, -1326],
    ]
)
# Table 3.4, cold-worked bars.
BAR_TEMPERATURES = (300, 400, 500, 600, 700, 800, 900, 1000, 1100)
BAR_STRENGTH_LEFT = (1, 0.94, 0.67, 0.40, 0.12, 0.11, 0.08, 0.05, 0.03)
# Table D.7: the sizes [mm] that annex D was fitted to, for trapezoidal and for re-entrant decks.
FITTED = {
    "b_t": ((80, 155), (77, 135)),
    "b_b": ((32, 132), (110, 150)),
    "b_r": ((40, 115), (38.5, 97.5)),
    "h_p": ((50, 100), (30, 60)),
    "h_c": ((50, 125), (50, 130)),
}


def rib_factor(deck: Deck) -> Values:
    """A/L_r [mm]: a rib's area over its heated outline (D.2)."""
    return deck.h_p * deck.b_0 / (deck.b_b + 2 * web_length(deck))


def effective_thickness(deck: Deck, *, h_c: Values) -> Values:
    """h_eff [mm] by (D.15a) and (D.15b), which meet at h_p = 1.5 h_c. Ribs far apart add nothing."""
    rib_share = np.where(deck.b_r > 2 * deck.b_t, 0.0, deck.b_0 / deck.b_s)
    h_eff: Values = h_c + rib_share * np.minimum(deck.h_p, 1.5 * h_c)
    return h_eff


def insulation_time(deck: Deck, *, h_c: Values) -> Values:
    """t_i [min] by (D.1) and Table D.1, with the view factor of the top flange (D.3)."""
    r, b_r = rib_factor(deck), deck.b_r
    view = (np.sqrt(deck.h_p**2 + (b_r + deck.b_0 - deck.b_b) ** 2) - web_length(deck)) / b_r
    t_i: Values = 1.55 * h_c + (-28.8 - 12.6 * view + 0.33 * r + (48 * r - 735) / b_r)
    return t_i


def bar_temperature(deck: Deck, *, e_s: Values, R_fire: Values) -> Values:
    """theta_s [deg C] of a bar in the middle of a rib, at the next of 60, 90 or 120 minutes. (D.5), (D.6)."""
    lean = (deck.b_0 - deck.b_b) / deck.h_p
    alpha = 90 - np.degrees(np.arctan(lean))
    to_web = (deck.b_b / 2 + e_s * lean) * deck.h_p / web_length(deck)
    z = 1 / (2 / np.sqrt(np.maximum(to_web, 1)) + 1 / np.sqrt(np.maximum(e_s, 1)))
    c = BAR_HEATING.T[:, np.add(above(R_fire, 60), above(R_fire, 90), dtype=np.intp)]
    theta_s: Values = (
        c[0] + c[1] * e_s / deck.h_p + c[2] * z + c[3] * rib_factor(deck) + c[4] * alpha + c[5] / deck.b_r
    )
    return theta_s


def bar_in_each_rib(*, A_s_req: Values, b_s: Values) -> Values:
    """Area [mm2/m] of the thinnest bar that is enough, or of the thickest."""
    per_square = 250 * np.pi / b_s
    squares = np.square(BAR_DIAMETERS)
    too_thin = sum(np.int8(1) - at_least(per_square * square, A_s_req) for square in squares[:-1])
    A_s: Values = per_square * squares[too_thin]
    return A_s


def outside_fitted_range(deck: Deck, *, h_c: Values) -> Flags:
    outside: Flags = np.False_
    for name, (trapezoidal, reentrant) in FITTED.items():
        size = h_c if name == "h_c" else getattr(deck, name)
        open_out, closed_out = (
            above(low, size) | above(size, high) for low, high in (trapezoidal, reentrant)
        )
        outside = outside | (open_out & np.logical_not(deck.reentrant)) | (closed_out & deck.reentrant)
    return outside


def fire(p: Inputs, deck: Deck, *, g_slab: Values) -> dict[str, Any]:
    """Both fire checks with their advisories, and the rib bars `A_s_used` that every other check counts."""
    h_c = p.h - deck.h_p
    h_eff, t_i = effective_thickness(deck, h_c=h_c), insulation_time(deck, h_c=h_c)
    h_req = np.interp(p.R_fire, MINUTES, LEAST_THICKNESS)
    by_time = p.fire_rule.is_("time")
    long_fire = above(p.R_fire, UNPROTECTED_MINUTES)
    external = p.fire_load.is_("external")
    return _load_bearing(p, deck, g_slab=g_slab, checked=where(external, np.False_, long_fire)) | {
        "h_eff": h_eff,
        "t_i": t_i,
        "u_fire": utilisation(effect=where(by_time, p.R_fire, h_req), resistance=where(by_time, t_i, h_eff)),
        "warn_fire_range": where(at_most(p.R_fire, 0), np.False_, outside_fitted_range(deck, h_c=h_c)),
        "warn_fire_external": long_fire & external,
    }


def _load_bearing(p: Inputs, deck: Deck, *, g_slab: Values, checked: Flags) -> dict[str, Values]:
    """The rib bars alone carry the span, under cold concrete and at partial factors of 1."""
    theta_s = bar_temperature(deck, e_s=p.e_s, R_fire=p.R_fire)
    f_s = np.interp(theta_s, BAR_TEMPERATURES, BAR_STRENGTH_LEFT) * p.f_sk / 1000
    f_c, d_s = 0.85 * p.f_ck, p.h - p.e_s
    M_fi_Ed = (g_slab + (p.g_k + p.psi_fi * p.q_k)) * (p.L**2 / 8)
    A_s_req = f_c / f_s * (d_s - np.sqrt(np.maximum(d_s**2 - 2000 / f_c * M_fi_Ed, 0)))
    A_s = or_else(p.A_s, where(checked, bar_in_each_rib(A_s_req=A_s_req, b_s=deck.b_s), 0.0))
    N = np.minimum(A_s * f_s, f_c * (p.h - deck.h_p))
    M_fi_Rd = N * (d_s - N / (2 * f_c)) / 1000
    return {
        "theta_s": where(checked, theta_s, np.nan),
        "M_fi_Ed": where(checked, M_fi_Ed, np.nan),
        "M_fi_Rd": where(checked, M_fi_Rd, np.nan),
        "A_s_req": where(checked, A_s_req, 0.0),
        "A_s_used": A_s,
        "u_fire_load": where(checked, utilisation(effect=M_fi_Ed, resistance=M_fi_Rd), 0.0),
    }
