"""The whole verification of a fibre slab, from wet concrete to service."""

from typing import Any

import numpy as np

from optimizer.models.decks import Deck, read_deck
from optimizer.models.model import Inputs
from optimizer.models.quantities import KG_PER_BAR_AREA, totals
from optimizer.models.slabs.concrete_shear import concrete_shear_resistance
from optimizer.models.slabs.fibre.declaration import DECK_NEEDS, K_EFF_OF_TESTS, TESTED_DOSAGE, TESTED_F_II
from optimizer.models.slabs.fibre.member import Spans, end_span_collapse, single_span_collapse, span_bending
from optimizer.models.slabs.fibre.residual import class_reached, residual_strengths, table_covers
from optimizer.models.slabs.fibre.section import Section, Strengths, size_factor
from optimizer.models.slabs.fibre.service import CRACK_STUDY_LOAD, depth_factor, serviceability
from optimizer.models.slabs.formwork import formwork
from optimizer.models.values import (
    Flags,
    Values,
    above,
    at_least,
    at_most,
    only_if,
    utilisation,
    where,
    whole,
    within,
)

ALPHA_SUSTAINED = 0.85
GLOBAL_FACTOR = 1.3
"""Safety of the single spans that are left if the fibres over a support are lost (5.6)."""
LEAST_TOP_BARS = 188.0
"""mm2/m: the source's lightest mesh, which we ask for before a plastic span may exceed 3 m."""


def fibre_slab(p: Inputs) -> dict[str, Any]:
    deck = read_deck(p)
    section = Section(deck, h=p.h)
    spans = Spans.of(L=p.L, n_spans=p.n_spans, b_support=p.b_support)
    f_I, f_II = residual_strengths(p)
    out = deck.used() | formwork(p, deck, gamma_M0=p.gamma_M0)
    out |= {"f_I": f_I, "f_II": f_II, "class_I": class_reached(f_I), "class_II": class_reached(f_II)}
    out |= serviceability(p, deck, spans, g_slab=out["g_slab"], f_I=f_I, f_II=f_II)
    f_fibres = p.k_eff * size_factor(h=p.h) * f_II
    out |= _bending(p, section, spans, f_fibres=f_fibres, g_slab=out["g_slab"], M_cr=out["M_cr"])
    out |= _fibre_loss(p, section, f_fibres=f_fibres, g_slab=out["g_slab"], q_Ed=out["q_Ed"])
    out["V_Rd"] = fibre_shear_resistance(deck, h=p.h, f_II=f_II)
    out["u_shear"] = utilisation(effect=out["V_Ed"], resistance=out["V_Rd"])
    out["u_fibre_class"] = utilisation(effect=1.0, resistance=f_II)
    out["theta_Rd"] = 1000 * np.minimum(p.l_f / 20, 3) / (0.9 * p.h)  # (5.10)

    out["m_fibre"] = p.dosage * out["V_concrete"]
    out["m_deck"] = deck.m_deck
    # The mesh lies both ways, and reaches a quarter of the span to each side of an inner support.
    out["m_mesh"] = KG_PER_BAR_AREA * p.A_mesh * (p.n_spans - 1) / p.n_spans
    out["m_steel"] = out["m_deck"] + out["m_mesh"] + out["m_fibre"]
    return out | totals(p, out) | _advisories(p, deck, f_II=f_II) | {"limits": _limits(p, section)}


def _strengths(p: Inputs, deck: Deck, *, f_fibres: Values, alpha: Values, factored: Flags) -> Strengths:
    gamma_M0 = where(factored, p.gamma_M0, 1.0)
    return Strengths(
        f_c=0.8 * alpha * p.f_ck / where(factored, p.gamma_C, 1.0),
        f_t=alpha / where(factored, p.gamma_ct, 1.0) * f_fibres,
        f_y=deck.f_yp / gamma_M0,
        f_s=p.f_sk / where(factored, p.gamma_S, 1.0),
        M_p=deck.M_pa / gamma_M0,
        tau=where(factored, 1.0, 1.25) * deck.tau_u_Rd,
    )


def _bending(
    p: Inputs, section: Section, spans: Spans, *, f_fibres: Values, g_slab: Values, M_cr: Values
) -> dict[str, Values]:
    """Resistances, and their checks by the elastic (section 6.1) or plastic (6.2) method."""
    deck = section.deck
    alpha = where(p.level.is_("mean"), 1.0, ALPHA_SUSTAINED)
    at = _strengths(p, deck, f_fibres=f_fibres, alpha=alpha, factored=p.level.is_("design"))
    over_support = {
        "f_c": at.f_c,
        "f_y": where(p.sheet.is_("jointed"), 0.0, at.f_y),
        "n_s": at.f_s * p.A_mesh / 1000,
        "c_mesh": p.c_mesh,
    }
    M_Rd_hog, x = section.hogging(f_t=at.f_t, **over_support)
    M_Rk_hog, _ = section.hogging(f_t=alpha * f_fibres, **over_support)
    xi = x / p.h
    line = section.bond_line(at)

    g_d, p_d = p.gamma_G * (g_slab + p.g_k), p.gamma_Q * p.q_k
    q_Ed = g_d + p_d
    M_Ed_hog = spans.support_moment(g=g_d, q=p_d)
    M_support = np.minimum(M_Ed_hog, M_Rd_hog)
    delta_min = np.clip(0.64 + 0.8 * xi, 0.7, 1)  # (6.1)
    M_Ed_sag, u_sagging = span_bending(spans, line, g_d=g_d, p_d=p_d, M_support=M_support)

    q_B, q_T, x_T = end_span_collapse(line, L=p.L, M_support=M_Rd_hog, mu=deck.mu, tau=at.tau)
    q_T_inner = single_span_collapse(line, L=p.L, M_ends=M_Rd_hog)
    q_collapse = where(p.n_spans < 2.5, q_T, np.minimum(q_T, q_T_inner))
    L_max = where(deck.reentrant & at_least(p.A_mesh, LEAST_TOP_BARS), 6.0, 3.0)
    plastic = p.method.is_("plastic")
    return {
        "f_td": at.f_t,
        "M_Rd_hog": M_Rd_hog,
        "M_Rk_hog": M_Rk_hog,
        "xi": xi,
        "M_Rd_0": line.M_0,
        "M_pl_Rd": line.M_pl,
        "M_Rd_at": section.sagging(at, eta=np.clip(p.eta_at, 0, section.most_connection(at))),
        "L_sf": line.L_sf,
        "q_Ed": q_Ed,
        "M_Ed_hog": M_Ed_hog,
        "delta_min": delta_min,
        "M_Ed_sag": M_Ed_sag,
        "V_Ed": q_Ed * p.L / 2 + M_support / p.L,
        "q_B": q_B,
        "q_T": q_T,
        "x_T": x_T,
        "q_T_inner": q_T_inner,
        "u_hogging": where(plastic, 0.0, utilisation(effect=delta_min * M_Ed_hog, resistance=M_Rd_hog)),
        "u_sagging": where(plastic, 0.0, u_sagging),
        "u_collapse": where(plastic, utilisation(effect=q_Ed, resistance=q_collapse), 0.0),
        "u_rotation": np.maximum(xi / 0.45, where(plastic, p.L / L_max, 0.0)),
        "u_ductility": utilisation(effect=M_cr, resistance=M_Rk_hog),
    }


def fibre_shear_resistance(deck: Deck, *, h: Values, f_II: Values) -> Values:
    """V_Rd [kN/m] of the fibres alone (5.7)."""
    h_c, b_w = h - deck.h_p, deck.b_w
    n_f = np.minimum(np.minimum(deck.b_s - b_w, 3 * b_w) / h_c, 3)
    k_f = np.minimum(1.5, 1 + n_f * h_c**2 / (b_w * h))
    V_Rd: Values = 0.12 / (0.37 * 0.9) * (b_w / deck.b_s) * 0.8 * h * k_f * depth_factor(h=h) * f_II
    return V_Rd


def _fibre_loss(
    p: Inputs, section: Section, *, f_fibres: Values, g_slab: Values, q_Ed: Values
) -> dict[str, Values]:
    """The slab as single spans, in case the fibres over a support sank or are missing (section 5.6)."""
    deck = section.deck
    at = _strengths(p, deck, f_fibres=f_fibres, alpha=ALPHA_SUSTAINED, factored=False)
    q_R_FA = single_span_collapse(section.bond_line(at), L=p.L) / GLOBAL_FACTOR
    load = where(p.method.is_("plastic"), q_Ed, g_slab + (p.g_k + p.q_k))  # (6.14), (6.8)
    d_p = p.h - deck.e
    anchored = np.minimum(deck.A_p, (p.l_bs + d_p) * (deck.tau_u_Rd * p.gamma_M0 / deck.f_yp))  # (2.7)
    V_v_Rd = concrete_shear_resistance(
        b_v=1000 * deck.b_w / deck.b_s,
        d_p=d_p,
        A_l=p.sheet_in_shear.pick({"anchored": anchored, "full": deck.A_p, "none": 0.0}),
        f_ck=p.f_ck,
        C_Rd=0.15 / p.gamma_C,
        c_min=0.0525 / p.gamma_C,
    )
    return {
        "q_R_FA": q_R_FA,
        "V_v_Rd": V_v_Rd,
        "u_fibre_loss": utilisation(effect=load, resistance=q_R_FA),
        "u_fibre_loss_shear": utilisation(effect=q_Ed * p.L / 2, resistance=V_v_Rd),
    }


def _limits(p: Inputs, section: Section) -> dict[str, Any]:
    deck = section.deck
    return {
        "deck_data": deck.has(DECK_NEEDS),
        "geometry": (p.L > 0, deck.tau_u_Rd > 0, *deck.sheet_geometry(h=p.h)),
        "props": (whole(p.n_props), *within(p.n_props, 1, 3)),
        "spans": (whole(p.n_spans), at_least(p.n_spans, 2)),
        "fibre_table": table_covers(p),
        "depth": within(p.h, 120, 250),
        "topping": at_least(p.h - deck.h_p, 50),
        "span": within(p.L, 2, 5),
        "concrete": within(p.f_ck, 20, 50),
        "thickness": within(deck.t_p, 0.71, 1.21),
        "deck_height": within(deck.h_p, 40, 80),
        "flanges": (at_least(section.a_t, 0), at_least(section.a_b, 0)),
        "support": at_most(p.b_support, 100 * p.L),
        "plastic_joint": ~(p.method.is_("plastic") & p.sheet.is_("jointed")),
        "dosage": only_if(p.fibre_law.is_("estimate"), *within(p.dosage, 20, 100)),
        "k_eff": within(p.k_eff, 0, 1),
        "rib_width": at_most(deck.b_w, deck.b_s),
    }


def _advisories(p: Inputs, deck: Deck, *, f_II: Values) -> dict[str, Flags]:
    few_fibres = above(np.minimum(f_II / TESTED_F_II, 1) * TESTED_DOSAGE, p.dosage)
    scaled_down = above(p.dosage_ref, p.dosage) | above(p.f_cm_ref, p.f_ck + 8)
    return {
        "warn_deck_scaled": deck.scaled,
        "warn_deck_untested": np.logical_not(deck.c_b_known),
        "warn_estimate": where(p.fibre_law.is_("estimate"), scaled_down, np.False_),
        "warn_performance": p.fibre_law.is_("performance"),
        "warn_dosage": where(p.fibre_law.is_("class", "performance"), few_fibres, np.False_),
        "warn_k_eff": above(p.k_eff, K_EFF_OF_TESTS),
        "warn_spans": above(p.n_spans, 2),
        "warn_crack_load": above(p.g_k + p.psi_2 * p.q_k, CRACK_STUDY_LOAD),
    }
