"""The whole verification of a composite slab, from wet concrete to fire."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from optimizer.models.connectors.headed import stud_mass
from optimizer.models.decks import SHEET_NEEDS, Deck, read_deck
from optimizer.models.glossary import E_STEEL, concrete_modulus
from optimizer.models.model import Inputs
from optimizer.models.quantities import KG_PER_BAR_AREA, totals
from optimizer.models.slabs.concrete_shear import concrete_shear_resistance
from optimizer.models.slabs.formwork import formwork
from optimizer.models.slabs.slab.bending import Section
from optimizer.models.slabs.slab.bond import BondLine, mk_resistance, sheet_bearing
from optimizer.models.slabs.slab.declaration import BOND_NEEDS
from optimizer.models.slabs.slab.fire import fire
from optimizer.models.slabs.slab.stiffness import second_moments
from optimizer.models.values import (
    Values,
    above,
    at_least,
    at_most,
    given,
    only_if,
    or_else,
    utilisation,
    where,
    whole,
    within,
)
from optimizer.models.verdict import Evaluation

END_STUD_HEIGHT = 100.0
"""mm, assumed for their mass."""


def slab(p: Inputs) -> dict[str, Any]:
    deck = _deck(p)
    german = p.annex.is_("de")
    gamma_M0 = or_else(p.gamma_M0, where(german, 1.1, 1.0))
    out = deck.used() | formwork(p, deck, gamma_M0=gamma_M0)
    out |= fire(p, deck, g_slab=out["g_slab"])
    A_s = out["A_s_used"]
    q_Ed = p.gamma_G * (out["g_slab"] + p.g_k) + p.gamma_Q * p.q_k  # EN 1990, (6.10)
    out |= {"q_Ed": q_Ed, "M_Ed": q_Ed * (p.L**2 / 8), "V_Ed": q_Ed * (p.L / 2)}
    out |= {"gamma_M0": gamma_M0, "A_s": A_s, "d_p": p.h - deck.e}
    out |= _end_studs(p, deck, gamma_M0=gamma_M0)

    line = _bond_line(p, deck, out)
    out |= _bending(p, line.section, M_Ed=out["M_Ed"])
    out |= _longitudinal_shear(p, deck, line, q_Ed=q_Ed, V_Ed=out["V_Ed"])
    out["V_v_Rd"] = _vertical_shear(p, deck, A_s=A_s, N_anchor=out["N_anchor"], N_pa=line.section.N_pa)
    out["u_shear"] = utilisation(effect=out["V_Ed"], resistance=out["V_v_Rd"])
    out |= _deflection(p, deck, A_s=A_s, g_slab=out["g_slab"])
    out |= _detailing(p, deck)
    out |= _quantities(p, deck, A_s=A_s, V_concrete=out["V_concrete"])
    f_cm_test = or_else(p.f_cm_test, p.deck.column("f_cm_test"))
    return out | {
        "f_cm_test": f_cm_test,
        "warn_deck_scaled": deck.scaled,
        "warn_mk_de": german & p.method.is_("mk", "mk_sqrt"),
        "limits": _limits(p, deck, A_s=A_s, f_cm_test=f_cm_test),
    }


def moment_coverage(result: Evaluation, *, x: Values) -> tuple[Values, Values]:
    """M_Ed(x) and M_Rd(x) [kNm/m] of evaluated slabs, at `x` metres from the left support.

    The resistance is that of partial connection whatever the method: NaN for a deck without `tau_u_Rd`.
    """
    p = Inputs(result.inputs)
    with np.errstate(all="ignore"):
        line = _bond_line(p, _deck(p), result.raw)
        M_Rd = where(result.has_result, line.resistance(np.minimum(x, p.L - x)), np.nan * x)
    return result["q_Ed"] * x * (p.L - x) / 2, M_Rd


def _deck(p: Inputs) -> Deck:
    return read_deck(p, mk_sqrt=p.method.is_("mk_sqrt"))


def _bond_line(p: Inputs, deck: Deck, out: Mapping[str, Any]) -> BondLine:
    section = Section(
        h=p.h,
        h_p=deck.h_p,
        e=deck.e,
        e_p=deck.e_p,
        sigma_c=p.alpha_c * p.f_ck / p.gamma_C,
        N_pa=deck.A_pe * deck.f_yp / (1000 * out["gamma_M0"]),
        M_pa=deck.M_pa / out["gamma_M0"],
        N_sy=out["A_s_used"] * (p.f_sk / (1000 * p.gamma_S)),
        e_s=p.e_s,
    )
    friction = where(deck.mu > 0, deck.mu * out["V_Ed"], 0.0)
    return BondLine(section=section, N_0=out["N_anchor"] + friction, tau=deck.tau_u_Rd)


def _end_studs(p: Inputs, deck: Deck, *, gamma_M0: Values) -> dict[str, Any]:
    """The sheet pulls a stud across its beam, and the two forces on it add as squares (6.6.4.3)."""
    P_pb_Rd = sheet_bearing(deck, d=p.d, a_stud=p.a_stud, gamma_M0=gamma_M0)
    P_end = np.minimum(P_pb_Rd, p.P_stud)
    pulled = where(p.method.is_("partial"), p.n_studs > 0, np.False_)
    k_beam = where(pulled, np.sqrt(1 - utilisation(effect=P_end, resistance=p.P_stud) ** 2), 1.0)
    return {
        "P_pb_Rd": P_pb_Rd,
        "N_anchor": where(p.n_studs > 0, 1000 * p.n_studs / deck.b_s * P_end, 0.0),
        "k_beam": k_beam,
        "warn_stud_shared": above(1.0, k_beam),
    }


def _bending(p: Inputs, section: Section, *, M_Ed: Values) -> dict[str, Values]:
    M_pl_Rd = section.resistance(section.N_cf)
    return {
        "N_cf": section.N_cf,
        "x_pl": section.concrete_force(section.N_cf) / section.sigma_c,
        "M_pl_Rd": M_pl_Rd,
        "M_Rd_at": section.resistance(np.minimum(p.eta_at, 1) * section.N_cf),
        "u_bending": utilisation(effect=M_Ed, resistance=M_pl_Rd),
    }


def _longitudinal_shear(
    p: Inputs, deck: Deck, line: BondLine, *, q_Ed: Values, V_Ed: Values
) -> dict[str, Values]:
    """Both methods, as far as the deck allows. `method` picks the one that is checked."""
    k = deck.k * where(p.method.is_("mk_sqrt"), np.sqrt(p.f_ck), 1.0)
    V_l_Rd = mk_resistance(m=deck.m, k=k, A_p=deck.A_p, d_p=p.h - deck.e, L=p.L, gamma_Vs=p.gamma_Vs)
    x = line.critical_section(L=p.L)
    M_Rd = line.resistance(x)
    return {
        "V_l_Rd": V_l_Rd,
        "L_sf": line.L_sf,
        "x_crit": x,
        "eta_crit": utilisation(effect=line.force(x), resistance=line.section.N_cf),
        "M_Rd_crit": M_Rd,
        "u_long_shear": where(
            p.method.is_("partial"),
            utilisation(effect=q_Ed * x * (p.L - x) / 2, resistance=M_Rd),
            utilisation(effect=V_Ed, resistance=V_l_Rd),
        ),
    }


def _vertical_shear(p: Inputs, deck: Deck, *, A_s: Values, N_anchor: Values, N_pa: Values) -> Values:
    """V_v,Rd [kN/m], with the sheet as far as it is anchored. Ackermann 2010, (2.7) and (2.8)."""
    d_p = p.h - deck.e
    held = np.minimum(1, (N_anchor + deck.tau_u_Rd * (p.l_bs + d_p) / 1000) / N_pa)
    anchored = where(p.method.is_("partial"), held, 0.0)
    share = p.sheet_in_shear.pick({"anchored": anchored, "full": 1.0, "none": 0.0})
    german = p.annex.is_("de")
    return concrete_shear_resistance(
        b_v=1000 * deck.b_rib / deck.b_s,
        d_p=d_p,
        A_l=share * deck.A_pe + where(p.bars_anchored.is_("yes"), A_s, 0.0),
        f_ck=p.f_ck,
        C_Rd=where(german, 0.15, 0.18) / p.gamma_C,
        c_min=where(german, 0.0525 / p.gamma_C, 0.035),
    )


def _deflection(p: Inputs, deck: Deck, *, A_s: Values, g_slab: Values) -> dict[str, Values]:
    """With the mean of the cracked and uncracked stiffness. Struck props hand over the self-weight."""
    E_cm = or_else(p.E_cm, concrete_modulus(f_cm=p.f_ck + 8))
    I_u, I_cr = second_moments(deck, h=p.h, n=p.n_factor * E_STEEL / E_cm, A_s=A_s, e_s=p.e_s)
    q_ser = p.g_k + p.q_k + where(p.n_props > 0.5, g_slab, 0.0)
    span = 1000 * p.L
    w_max = 5 / 384 * np.square(span**2) / (E_STEEL / 2) * q_ser / (I_u + I_cr)
    return {
        "E_cm": E_cm,
        "I_u": I_u,
        "I_cr": I_cr,
        "w_max": w_max,
        "u_deflection": utilisation(effect=w_max, resistance=span / p.limit_slab),
    }


def _detailing(p: Inputs, deck: Deck) -> dict[str, Values]:
    h_c = p.h - deck.h_p
    flange = p.beam_flange.is_("yes")
    against_cracks = where(p.n_props > 0.5, 4.0, 2.0) * h_c  # 0.4 % or 0.2 % of the topping, 9.8.1(2)
    A_mesh_min = np.maximum(80.0, where(p.runs_on.is_("yes"), against_cracks, 0.0))
    return {
        "A_mesh_min": A_mesh_min,
        "u_mesh": utilisation(effect=A_mesh_min, resistance=p.A_mesh),
        "u_depth": np.maximum(
            utilisation(effect=where(flange, 90.0, 80.0), resistance=p.h),
            utilisation(effect=where(flange, 50.0, 40.0), resistance=h_c),
        ),
    }


def _quantities(p: Inputs, deck: Deck, *, A_s: Values, V_concrete: Values) -> dict[str, Values]:
    studs_per_m2 = where(p.n_studs > 0, 2000 * p.n_studs / (deck.b_s * p.L), 0.0)
    masses = {
        "m_deck": deck.m_deck,
        "m_mesh": 2 * KG_PER_BAR_AREA * p.A_mesh,
        "m_connector": studs_per_m2 * stud_mass(d=p.d, h_sc=END_STUD_HEIGHT, head=True),
        "m_rebar": KG_PER_BAR_AREA * A_s,
    }
    sums = totals(
        p,
        masses | {"V_concrete": V_concrete},
        co2_steelwork=masses["m_connector"] * p.ec_section,
        cost_steelwork=studs_per_m2 * p.price_stud,
    )
    return masses | sums | {"m_steel": sum(masses.values())}


def _limits(p: Inputs, deck: Deck, *, A_s: Values, f_cm_test: Values) -> dict[str, Any]:
    deck_data = deck.has(SHEET_NEEDS)
    for method, needs in BOND_NEEDS.items():
        deck_data |= deck.has(needs, p.method.is_(method), purpose=f" for the method {method}")
    return {
        "deck_data": deck_data,
        "geometry": (p.L > 0, *deck.sheet_geometry(h=p.h), *within(deck.e_p, 0, deck.h_p)),
        "props": (whole(p.n_props), *within(p.n_props, 0, 3)),
        "narrow_ribs": at_most(deck.b_r / deck.b_s, 0.6),
        "deck_height": at_most(deck.h_p, 100),
        "thickness": at_least(deck.t_p, 0.66),
        "concrete": within(p.f_ck, 20, 60),
        "test_concrete": only_if(given(f_cm_test), at_least(p.f_ck, 0.8 * f_cm_test)),
        "end_studs": only_if(above(p.n_studs, 0), at_most(p.d, 20)),
        "shear_span": at_least(p.L, 12 * p.h / 1000),
        "slenderness": at_most(1000 * p.L / (p.h - deck.e), 40),
        "bar_position": only_if(above(A_s, 0), *within(p.e_s, 20, deck.h_p)),
        "fire_time": only_if(p.fire_load.is_("check"), at_most(p.R_fire, 120)),
    }
