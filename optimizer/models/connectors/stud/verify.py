"""The whole verification of a stud: resistance, detailing, range and warnings."""

from typing import Any

import numpy as np

from optimizer.models.connectors import headed
from optimizer.models.connectors.stud.declaration import FACTOR_METHODS
from optimizer.models.connectors.stud.layout import Layout, both, need_over
from optimizer.models.connectors.stud.rules import resistance, solid_slab
from optimizer.models.connectors.stud.scope import scope_ratios
from optimizer.models.decks import STUD_NEEDS, read_deck
from optimizer.models.glossary import concrete_modulus
from optimizer.models.model import Inputs
from optimizer.models.values import (
    Flags,
    Values,
    above,
    at_least,
    at_most,
    largest,
    only_if,
    or_else,
    utilisation,
    where,
)

HEAD_ABOVE_BARS = 30.0


def stud(p: Inputs) -> dict[str, Any]:
    p = p.but(gamma_Vc=or_else(p.gamma_Vc, p.gamma_V))
    deck = read_deck(p)
    at = Layout(p, deck)
    f_cm = or_else(p.f_cm, p.f_ck + 8)
    E_cm = or_else(p.E_cm, concrete_modulus(f_cm=f_cm))
    solid = solid_slab(p, at, f_cm=f_cm, E_cm=E_cm)
    P_R = resistance(p, at, solid)
    studs_per_metre = 1000 * p.n_r / p.e_L
    v_R = studs_per_metre * P_R
    scope = scope_ratios(p, at)
    return {
        **deck.used(),
        "f_cm": f_cm,
        "E_cm": E_cm,
        "gamma_Vc": p.gamma_Vc,
        "P_R": P_R,
        "P_steel": solid.P_steel,
        "P_concrete": solid.P_concrete,
        "P_solid": solid.P,
        "k_deck": P_R / solid.P,
        "v_R": v_R,
        "m_steel": studs_per_metre * headed.stud_mass(d=p.d, h_sc=p.h_sc, head=False),
        "u_long_shear": utilisation(effect=p.v_Ed, resistance=v_R),
        "u_scope": largest(*(ratio for ratios in scope.values() for _, ratio in ratios)),
        **_detailing(p, at),
        **_haunch(p, at, P_R=P_R),
        **_advisories(p, at),
        "limits": {
            "deck_data": deck.has(STUD_NEEDS, at.on_deck),
            "geometry": (
                *(size > 0 for size in (p.d, p.h_sc, p.n_r, p.e_L, p.h)),
                *only_if(at.on_deck, deck.h_p > 0, deck.t_p > 0, deck.b_min > 0),
            ),
            **{name: [(text, at_most(u, 1.0)) for text, u in ratios] for name, ratios in scope.items()},
            "materials": (at_most(E_cm, 50_000), at_most(f_cm, 120)),
        },
    }


def _detailing(p: Inputs, at: Layout) -> dict[str, Values]:
    above_deck = p.method.pick({"as2327": 40.0, "johnson_yuan": 35.0}, 2 * p.d)
    across = where(at.abreast, where(at.solid, 2.5, 4.0) * p.d / p.e_T, 0.0)
    return {
        "u_embedment": where(at.solid, 0.0, (at.h_e + above_deck) / p.h_sc),
        "u_rib_width": where(at.solid, 0.0, need_over(headed.NARROWEST_RIB, at.deck.b_min)),
        "u_spacing": largest(5 * p.d / p.e_L, p.e_L / np.minimum(6 * p.h, 800), across),
        "u_cover": p.h_sc / p.h,
        "u_ductility": need_over(4 * p.d, p.h_sc - headed.WELDING_LOSS),
    }


def _haunch(p: Inputs, at: Layout, *, P_R: Values) -> dict[str, Values]:
    """A parallel rib counts as a haunch if no sheet holds it together, and for DIN if it is deep and open."""
    deck, din, australian = at.deck, p.method.is_("din18800"), p.method.is_("as2327")
    deep_and_open = both(din, at.trapezoidal, at_least(at.h_e, 60))
    haunch = both(at.parallel, ~australian, p.fixing.is_("butt") | deep_and_open)
    group = p.d + (p.n_r - 1) * p.e_T
    side_cover = need_over(50.0, (deck.b_min - group) / 2)
    slope = need_over(at.h_e, (deck.b_t - group) / 2)
    head = where(haunch, 40.0, where(at.solid | (at.parallel & australian), HEAD_ABOVE_BARS, 0.0))
    return {
        "u_haunch": where(haunch, np.maximum(side_cover, slope), 0.0),
        "u_anchor": need_over(head, p.h_anchor),
        "A_bh": where(both(haunch, din, p.level.is_("design")), 0.3 * 1000 * P_R / p.f_sd, 0.0),  # (2-14)
    }


def _advisories(p: Inputs, at: Layout) -> dict[str, Flags]:
    return {
        "warn_open_rib": both(at.transverse, p.method.is_(*FACTOR_METHODS), at.trapezoidal),
        "warn_weak": both(at.transverse, at.weak),
        "warn_brittle": both(at.transverse, at.pair | p.position.is_("strong")),
        "warn_parallel": both(at.parallel, p.rib_bars.is_("no")),
        "warn_stiffener": both(at.on_deck, p.stiffener.is_("ignore"), above(p.h_top, 0.0)),
        "warn_uplift": both(at.on_deck, above(HEAD_ABOVE_BARS, p.h_anchor)),
    }
