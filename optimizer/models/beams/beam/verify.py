"""The whole verification of a beam, from wet concrete to service."""

from typing import Any

import numpy as np

from optimizer.models.beams.beam.annex import national_parameters
from optimizer.models.beams.beam.bending import KNM, Bending
from optimizer.models.beams.beam.connection import Connection
from optimizer.models.beams.beam.elastic import Elastic
from optimizer.models.beams.beam.flange import Flange
from optimizer.models.beams.beam.loads import MOST_SECONDARIES, Cases, CastingStage, FinalStage, Span
from optimizer.models.beams.beam.plastic import Plastic
from optimizer.models.beams.beam.steel import Steel, buckling_resistance, critical_moment
from optimizer.models.beams.beam.strips import read_strip
from optimizer.models.beams.sections import Section, read_section
from optimizer.models.glossary import concrete_modulus
from optimizer.models.model import Inputs
from optimizer.models.quantities import KG_PER_BAR_AREA, totals
from optimizer.models.values import (
    Values,
    at_least,
    at_most,
    only_if,
    or_else,
    utilisation,
    where,
    whole,
    within,
)

KN, CM3, CM4, CM6 = 1e3, 1e3, 1e4, 1e6


def beam(p: Inputs) -> dict[str, Any]:
    derived = national_parameters(p) | {"E_cm": or_else(p.E_cm, concrete_modulus(f_cm=p.f_ck + 8))}
    p = p.but(**derived)
    span = Span(L=1000 * p.L, s=1000 * p.s, n_sec=p.n_sec)
    section = read_section(p)
    steel, flange = Steel(p, section), Flange(p, span)
    plastic = Plastic(p, steel, flange)
    strip = read_strip(p, b_eff=flange.b_eff, x_pl=plastic.x_pl)
    connection = Connection(p, span, section, flange, strip)

    slab = span.floor_load(p.unit_weight * flange.V_concrete + flange.g_p)
    G_1 = slab + span.steel_weight(m_a=section.m_a, m_sec=p.m_sec)
    cases = Cases(G_1, G_2=span.floor_load(p.g_k), Q=span.floor_load(p.q_k))
    final, casting = FinalStage(p, cases), CastingStage(p, span, cases, h_mean=flange.V_concrete)
    elastic = Elastic(p, span, section, flange, cases)

    out: dict[str, Any] = derived | flange.deck.used() | _properties(steel, flange, plastic)
    out |= strip.results | connection.results() | _casting(p, span, steel, flange, casting)
    out |= _shear(p, span, plastic, connection, elastic, final)
    out |= _service(p, steel, elastic, eta=out["eta"])
    bending = Bending(p, span, plastic, connection, final=final, casting=casting, v_L_Ed=out["v_L_Ed"])
    out |= bending.results(u_service=utilisation(effect=elastic.service_flow, resistance=connection.v_Rd))
    out["u_detailing"] = np.maximum(flange.detailing(b_ft=section.b_ft), connection.detailing)
    out |= _quantities(p, section, flange, connection, m_ties=strip.m_ties)
    return out | {"limits": _limits(p, span, steel, flange) | connection.limits() | strip.limits}


def _properties(steel: Steel, flange: Flange, plastic: Plastic) -> dict[str, Any]:
    """What depends on no load."""
    section = steel.section
    return {
        "A_a": section.A_a,
        "I_y": section.I_y / CM4,
        "I_z": section.I_z / CM4,
        "I_t": section.I_t / CM4,
        "W_pl_y": steel.W_pl / CM3,
        "I_w": section.I_w / CM6,
        "f_yt": steel.f_yt,
        "class_a": steel.class_a,
        "b_eff": flange.b_eff,
        "H": flange.h + section.h_a,
        "N_pl_a": steel.N_pl / KN,
        "N_c_max": flange.N_max / KN,
        "x_pl": plastic.x_pl,
        "pna": plastic.pna,
        "beta": plastic.beta,
        "A_v": steel.A_v,
        "V_pl_Rd": steel.V_pl_Rd / KN,
        "V_Rd": steel.V_Rd / KN,
        "u_class_a": steel.u_class,
        "u_pna": plastic.u_pna,
        "warn_slender_web": steel.slender_web,
    }


def _casting(p: Inputs, span: Span, steel: Steel, flange: Flange, casting: CastingStage) -> dict[str, Values]:
    """Shear and buckling of the bare steel. A deck holds the top flange only if its ribs cross the beam."""
    M_Ed, V_Ed = casting.moment(span.middle), casting.shear(span.support)
    M_cr = critical_moment(steel.section, span, E_a=p.E_a)
    M_b_Rd = buckling_resistance(p, steel, span, M_cr=M_cr)
    held = where(p.restraint.is_("auto"), flange.transverse, p.restraint.is_("full"))
    return {
        "M_Ed_c": M_Ed / KNM,
        "V_Ed_c": V_Ed / KN,
        "M_cr": M_cr / KNM,
        "M_b_Rd": M_b_Rd / KNM,
        "u_shear_c": utilisation(effect=V_Ed, resistance=steel.V_Rd),
        "u_ltb": where(held, 0.0, utilisation(effect=M_Ed, resistance=M_b_Rd)),
    }


def _shear(
    p: Inputs, span: Span, plastic: Plastic, connection: Connection, elastic: Elastic, final: FinalStage
) -> dict[str, Values]:
    """Vertical shear, and longitudinal shear in the connection and the slab. EN 1994-1-1, 6.6.6."""
    steel, flange = plastic.steel, plastic.flange
    V_Ed, x_crit = final.shear(span.support), span.critical.x
    N_c = np.minimum(connection.force(x_crit), plastic.N_cf)
    v_L_Ed, u_flow, u_elastic = N_c / x_crit, 0.0, 0.0
    ductile = connection.ductile
    if np.ndim(ductile) or not ductile:  # it takes the elastic peak, which holds only while nothing yields
        v_el = elastic.shear_flow(V_Ed)
        sigma_a, sigma_c = elastic.stresses(gamma_G=p.gamma_G, gamma_Q=p.gamma_Q)
        v_L_Ed = where(ductile, v_L_Ed, np.maximum(v_L_Ed, v_el))
        u_flow = where(ductile, 0.0, utilisation(effect=v_el, resistance=connection.v_Rd))
        u_elastic = where(ductile, 0.0, np.maximum(sigma_a / steel.f_yd, sigma_c / flange.f_cd))

    surface = np.minimum(2 * flange.h_c, connection.surface_round_studs)
    tau_Rd = 0.6 * (1 - p.f_ck / 250) * flange.f_cd / (p.cot_theta + 1 / p.cot_theta)
    cot_ties = where(p.connector.is_("puzzle"), 1.0, p.cot_theta)  # that strip's own rule for its bars
    A_tie = v_L_Ed * (p.gamma_S / (2 * cot_ties))
    A_sf_req = np.maximum(A_tie, 0.08 * np.sqrt(p.f_ck) * flange.h_c) * (1000 / p.f_sk)
    return {
        "M_Ed": final.moment(span.middle) / KNM,
        "V_Ed": V_Ed / KN,
        "N_c": N_c / KN,
        "eta": N_c / plastic.N_cf,
        "v_L_Ed": v_L_Ed,
        "tau_Ed": v_L_Ed / (2 * flange.h_c),
        "A_sf_req": A_sf_req,
        "u_shear": utilisation(effect=V_Ed, resistance=steel.V_Rd),
        "u_flow": u_flow,
        "u_elastic": u_elastic,
        "u_strut": utilisation(effect=v_L_Ed / surface, resistance=tau_Rd),
        "u_transverse": A_sf_req / np.maximum(p.A_sf, 1),
    }


def _service(p: Inputs, steel: Steel, elastic: Elastic, *, eta: Values) -> dict[str, Values]:
    """No code limits the stresses in buildings; our limits keep the elastic deflections true."""
    sigma_a, sigma_c = elastic.stresses()
    return {
        **elastic.deflections(eta=eta),
        **elastic.frequencies(),
        "I_0": elastic.short.I / CM4,
        "I_L": elastic.long.I / CM4,
        "sigma_a": sigma_a,
        "sigma_c": sigma_c,
        "u_stress": np.maximum(sigma_a / steel.f_yt, sigma_c / (0.6 * p.f_ck)),
    }


def _quantities(
    p: Inputs, section: Section, flange: Flange, connection: Connection, *, m_ties: Values
) -> dict[str, Values]:
    """Per square metre of floor."""
    m_section, m_connector = section.m_a / p.s + p.n_sec * p.m_sec / p.L, connection.mass / p.s
    amounts = {
        "m_a": section.m_a,
        "m_section": m_section,
        "m_connector": m_connector,
        "m_steel": m_section + m_connector,
        "m_deck": 100 * flange.g_p,
        "m_rebar": KG_PER_BAR_AREA * p.A_sf + m_ties / p.s,
        "V_concrete": flange.V_concrete,
    }
    co2 = amounts["m_steel"] * where(section.welded, p.ec_plate, p.ec_section)
    cost = m_section * where(section.welded, p.price_plate, p.price_section) + connection.cost / p.s
    return amounts | totals(p, amounts, co2_steelwork=co2, cost_steelwork=cost)


def _limits(p: Inputs, span: Span, steel: Steel, flange: Flange) -> dict[str, Any]:
    it = steel.section
    return flange.limits(span) | {
        "geometry": (p.L > 0, p.s > 0, p.e_L > 0, *flange.possible, *it.possible.items()),
        "secondaries": (whole(p.n_sec), *within(p.n_sec, 0, MOST_SECONDARIES)),
        "span": within(p.L, 3, 25),
        "concrete": (*within(p.f_ck, 20, 60), at_least(p.unit_weight, 20)),
        "steel": within(p.f_y, 235, 460),
        "plates": tuple(at_most(t, 80) for t in (it.t_w, it.t_ft, it.t_fb)),
        "welded": only_if(it.welded, at_least(it.t_w, 5), at_least(it.t_ft, 8), at_least(it.t_fb, 8)),
        "strut_angle": within(p.cot_theta, 1, 2),
        "camber": within(p.k_camber, 0, 0.8),
        "materials": (at_most(p.E_a, 220_000), at_most(p.E_cm, 60_000), at_most(p.f_sk, 700)),
    }
