"""The rib as a whole, in N and mm. The report leaves these checks out, so all are ours."""

import numpy as np

from optimizer.models.beams.web_opening.loads import Loads
from optimizer.models.beams.web_opening.section import Opening, Rib
from optimizer.models.glossary import E_STEEL
from optimizer.models.values import Values, least

G_STEEL = 81_000.0
"""MPa"""
CRACKED_STIFFNESS = 0.2
"""Share of E_cm left in the slab over the opening, by the report's finite elements (section 3.4)."""


def elastic_resistance(rib: Rib, *, f_yd: Values, f_cd: Values) -> Values:
    """The moment at which the flange yields, before or after creep, or the slab's top reaches `f_cd`."""
    short, long = rib.short_term, rib.long_term
    W_flange = least(long.I / (rib.H - long.z), short.I / (rib.H - short.z))
    return least(f_yd * W_flange, f_cd * rib.n_0 * short.I / short.z)


def plastic_resistance(rib: Rib, *, t_w: Values, b_fb: Values, f_yd: Values, f_cd: Values) -> Values:
    """With full connection. Moments about the slab's top: all the steel in tension, less what is pressed."""
    N_pl = rib.steel.A * f_yd
    N_cf = least(N_pl, rib.slab.A * f_cd)
    A_pressed = (N_pl - N_cf) / (2 * f_yd)
    in_web = least(A_pressed, rib.steel.A - rib.flange.A)
    in_flange, y_web = A_pressed - in_web, in_web / t_w
    S_pressed = in_web * (rib.root + y_web / 2) + in_flange * (rib.root + y_web + in_flange / (2 * b_fb))
    M_pl: Values = N_pl * rib.steel.z - N_cf**2 / (2 * rib.b_eff * f_cd) - 2 * f_yd * S_pressed
    return M_pl


def web_shear_resistance(
    *, h_w: Values, t_w: Values, f_y: Values, eps: Values, gamma_M0: Values, gamma_M1: Values
) -> Values:
    """Yield or buckling of a web stiffened only at the supports. EN 1993-1-5, 5.2 and 5.3."""
    chi_w = least(1.0, 0.83 * 86.4 * t_w * eps / h_w)
    V_R: Values = t_w * f_y / np.sqrt(3) * h_w * least(1 / gamma_M0, chi_w / gamma_M1)
    return V_R


def deflections(rib: Rib, hole: Opening, loads: Loads) -> tuple[Values, Values]:
    """The step across the opening and the deflection at midspan, by virtual work with a rigid connection."""
    a, x, L = hole.a, hole.x, rib.L
    I_chords = hole.top_chord(rib.n_0 / CRACKED_STIFFNESS).I + hole.tee.I
    step = loads.shear(x) * a * (a * a / (12 * E_STEEL * I_chords) + 1 / (G_STEEL * hole.A_shear))
    I_full, I_net = rib.long_term.I, rib.slab.over(rib.n_L).joined(hole.stub).joined(hole.tee).I
    solid = (5 / 384 * loads.total * L + loads.F / 48) * (L * L * L / E_STEEL) / I_full
    kink = loads.moment(x) * (x * a / (2 * E_STEEL)) * (1 / I_net - 1 / I_full)
    return step, solid + step / 2 + kink
