"""The resistance of one stud [kN], in a solid slab and by each rule for ribs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from optimizer.models.connectors import headed
from optimizer.models.connectors.stud.layout import Layout, both, need_over
from optimizer.models.model import Inputs
from optimizer.models.values import Flags, Values, above, at_least, least, where

AS2327_CAPACITY_FACTOR = 0.85
NO_CAPS: headed.RibCaps = ((1.0, 1.0), (1.0, 1.0), (1.0, 1.0))
HANSWILLE_CAPS: headed.RibCaps = ((0.85, 0.70), (0.90, 0.75), (0.75, 0.60))  # Table 2-2
ENV_CAPS: headed.RibCaps = ((1.0, 0.80), (1.0, 0.80), (1.0, 1.0))  # Table 2-3
TRANSVERSE_ONLY = ("lawson", "lungershausen", "johnson_yuan", "rambo")


@dataclass(frozen=True)
class Solid:
    """The stud in a solid slab, at the level asked for."""

    f_s: Values
    """The tensile strength that counts."""
    g: Values
    """What turns a characteristic resistance into one at that level."""
    P_steel: Values
    P_concrete: Values
    P: Values


def solid_slab(p: Inputs, at: Layout, *, f_cm: Values, E_cm: Values) -> Solid:
    """(2-1) and (2-2); (2-13) for DIN; (2-15) and (2-16) for AS; (2-7) and (2-8) for every mean value."""
    mean, design = p.level.is_("mean"), p.level.is_("design")
    din, australian = p.method.is_("din18800"), p.method.is_("as2327")

    pair_in_open_rib = both(at.transverse, at.pair, above(p.b_slot, 0.0))
    cap = where(both(at.solid, ~din), headed.F_U_SOLID, headed.F_U_DECK)
    cap = where(australian, where(pair_in_open_rib, 410.0, 500.0), cap)
    f_s = where(mean, p.f_u, np.minimum(p.f_u, cap))
    shank = headed.shank_resistance(
        d=p.d, f_u=f_s, factor=where(mean, 0.94, where(australian, 0.63 * 4 / np.pi, 0.8))
    )
    concrete = headed.concrete_resistance(
        d=p.d,
        alpha=where(australian & ~mean, 1.0, headed.height_factor(d=p.d, h_sc=p.h_sc)),
        f_c=where(mean, f_cm, p.f_ck),
        E_cm=E_cm,
        factor=where(mean, 0.37, p.method.pick({"as2327": 0.31, "din18800": 0.25}, 0.29)),
    )
    g = where(design, where(australian, AS2327_CAPACITY_FACTOR, 1 / p.gamma_V), 1.0)
    g_concrete = where(design & ~din & ~australian, 1 / p.gamma_Vc, g)
    P_steel, P_concrete = g * shank, g_concrete * concrete
    return Solid(f_s, g, P_steel, P_concrete, np.minimum(P_steel, P_concrete))


def by_rib_factor(
    p: Inputs, at: Layout, solid: Solid, *, caps: headed.RibCaps = headed.EN_CAPS, factor: float = 0.7
) -> Values:
    """(2-9) along the ribs; (2-10) or (2-11) across them, up to the rule's own k_max."""
    rib = {"h_sc": p.h_sc, "h_p": at.h_e, "b_rib": at.deck.b_rib}
    k_deck: dict[str, Values] = {"solid": 1.0}
    if p.ribs.may_be("parallel"):
        k_deck["parallel"] = headed.parallel_factor(**rib)
    if p.ribs.may_be("transverse"):
        k_max = headed.transverse_cap(n_r=p.n_r, t_p=at.deck.t_p, through=at.through, caps=caps)
        k_deck["transverse"] = headed.transverse_factor(**rib, n_r=p.n_r, k_max=k_max, factor=factor)
    P_R: Values = p.ribs.pick(k_deck) * solid.P
    return P_R


def en1994_draft(p: Inputs, at: Layout, solid: Solid) -> Values:
    """The 2004 value, lowered where an open rib may fail as a cantilever with hinges in the shank.

    Annex G of the 2023 draft, as CTICM's program ABCPMX has it, with the national factor k_cc = 1.
    """
    deck, d, h_e = at.deck, p.d, at.h_e
    W = (2.4 * p.h_sc + (p.n_r - 1) * p.e_T) * deck.b_t**2 / 6
    f_ctk = 0.21 * p.f_ck ** (2 / 3)
    hinges = where(at.pair, np.clip(1 + (p.h_sc - h_e - 2 * d) / (0.52 * d), 0, 2), 2.0)
    shank_bending = hinges * need_over(solid.f_s * d**3 / 6, 0.82 * h_e - d / 2)
    C_2 = np.clip(1.85 * h_e / deck.b_rib, 1, 1.35)
    k_u = where(both(at.through, at_least(deck.t_p, 1.0)), 1.25, 1.0)
    P_rib = C_2 * k_u * (f_ctk * W / (h_e * p.n_r) + shank_bending) / 1000
    bound = solid.g * np.minimum(P_rib, headed.shank_resistance(d=d, f_u=solid.f_s, factor=0.58))

    e_k = where(p.position.is_("central"), deck.b_rib / 2, at.e_1)
    low = headed.stands_low_in_rib(d=d, h_sc=p.h_sc, h_p=h_e, e_k=e_k)
    return least(by_rib_factor(p, at, solid), where(both(at.transverse, at.trapezoidal, low), bound, np.inf))


def as2327(p: Inputs, at: Layout, solid: Solid) -> Values:
    """No reduction, but only for nearly closed ribs."""
    return solid.P


def lungershausen(p: Inputs, at: Layout, solid: Solid) -> Values:
    """Two plastic hinges in the shank, (3-1) to (3-3). The concrete's strength plays no part."""
    hinge_distance = 0.8 * (at.h_e / at.deck.b_t) ** 2 + 0.6
    alpha_n = where(at.pair, np.clip(0.3 + 0.15 * (p.h_sc - at.h_e) / p.d, 0, 1), 1.0)
    beta = where(at.deck.reentrant, 1.1, 1.0)
    area = where(p.level.is_("mean"), p.d**2, headed.shank_area(d=p.d))
    P_R: Values = solid.g * solid.f_s * area * beta * alpha_n / (3 * hinge_distance) / 1000
    return P_R


def johnson_yuan(p: Inputs, at: Layout, solid: Solid) -> Values:
    """Rib punching or concrete pull-out for one stud (3-8); a pair by its layout (3-10)."""
    h_e, e_f, sheet = at.h_e, at.e_f, at.deck.t_p * p.h_sc
    punching = (sheet + 4.3 * e_f) / (4 * h_e + 3 * e_f)
    pull_out = 0.02 * (e_f + 6 * p.h_sc) / h_e + 0.7
    staggered = 0.25 * (4 * at.s_t + 3 * sheet) / (2 * h_e + 3 * at.e_1)
    abreast = 0.018 * (e_f + 4.2 * p.h_sc) / h_e + 0.27
    k_pair = where(at.staggered, staggered, abreast) / where(p.level.is_("mean"), 0.9, 1.0)
    P_R: Values = np.minimum(where(at.pair, k_pair, np.minimum(punching, pull_out)), 1.0) * solid.P
    return P_R


def lawson(p: Inputs, at: Layout, solid: Solid) -> Values:
    """(3-4), whose factor r for the stud's position is from memory."""
    r_central = np.minimum(at.deck.b_rib / at.h_e, 2.0)
    r_weak = np.minimum(r_central, at.e_1 / at.h_e + 1)
    r = where(at.weak, r_weak, where(at.staggered, (r_central + r_weak) / 2, r_central))
    k_deck = 0.75 * r / np.sqrt(np.minimum(p.n_r, 2)) * p.h_sc / (p.h_sc + at.h_e)
    P_R: Values = np.minimum(k_deck, 1.0) * solid.P
    return P_R


def rambo(p: Inputs, at: Layout, solid: Solid) -> Values:
    """A share of the shank's tensile strength, by layout (3-11)."""
    single = p.position.pick({"strong": 0.68}, 0.48)
    pair = p.position.pick({"central": 0.41, "staggered": 0.52, "strong": 0.58})
    return headed.shank_resistance(d=p.d, f_u=p.f_u, factor=where(at.pair, pair, single))


RULES: dict[str, Callable[[Inputs, Layout, Solid], Values]] = {
    "en1994": by_rib_factor,
    "en1994_draft": en1994_draft,
    "din18800": by_rib_factor,
    "as2327": as2327,
    "env1994": partial(by_rib_factor, caps=ENV_CAPS),
    "hanswille": partial(by_rib_factor, caps=HANSWILLE_CAPS),
    "roik": partial(by_rib_factor, caps=NO_CAPS),
    "grant": partial(by_rib_factor, caps=NO_CAPS, factor=0.85),
    "lungershausen": lungershausen,
    "johnson_yuan": johnson_yuan,
    "lawson": lawson,
    "rambo": rambo,
}


def gaps(p: Inputs, at: Layout) -> dict[str, Flags]:
    """Each case for which a method has no rule, and where it occurs."""
    method, mean = p.method, p.level.is_("mean")
    return {
        "{method} has a rule only for transverse ribs": both(
            method.is_(*TRANSVERSE_ONLY), np.logical_not(at.transverse)
        ),
        "rambo gives only mean values": both(method.is_("rambo"), ~mean),
        "en1994_draft gives no mean value": both(method.is_("en1994_draft"), mean),
        "{method} has no rule for a pair on the weak side": both(
            method.is_("rambo", "johnson_yuan"), at.weak, at.pair
        ),
    }


def resistance(p: Inputs, at: Layout, solid: Solid) -> Values:
    """P_R by each design's method; NaN where that has no rule."""
    P_R: Values = p.method.pick(
        {name: rule(p, at, solid) for name, rule in RULES.items() if p.method.may_be(name)}
    )
    for occurs in gaps(p, at).values():
        P_R = where(occurs, np.float64(np.nan), P_R)
    return P_R
