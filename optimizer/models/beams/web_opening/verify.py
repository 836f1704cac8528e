"""The whole verification of a rib with one opening, in N and mm until a value is returned."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.models.beams.web_opening import chords, member
from optimizer.models.beams.web_opening.declaration import STRIP, STRIP_LIMITS
from optimizer.models.beams.web_opening.loads import Loads
from optimizer.models.beams.web_opening.section import Opening, Rib
from optimizer.models.connectors.puzzle_dowel.micro import TESTED_HEIGHT, TESTED_PITCH
from optimizer.models.connectors.strips import N_PER_KN, partial_factor
from optimizer.models.glossary import RHO_STEEL
from optimizer.models.model import Inputs
from optimizer.models.values import (
    Flags,
    Values,
    at_least,
    at_most,
    largest,
    least,
    utilisation,
    where,
    within,
)

NMM_PER_KNM = 1e6
FACTORS = ("gamma_G", "gamma_Q", "gamma_M0", "gamma_M1", "gamma_C", "gamma_V")
STRIP_INPUTS = ("level", "cone_scaling", "t_w", "h_c", "f_ck", "E_cm", "f_y", "f_u", "gamma_V", "gamma_C")


@dataclass(frozen=True)
class Strengths:
    f_yd: Values
    f_cd: Values
    eps: Values


@dataclass(frozen=True)
class Frame:
    """The forces in the Vierendeel frame round the opening."""

    V_g: Values
    k_c: Values
    """The slab's share of `V_g`."""
    V_c: Values
    V_a: Values
    V_b: Values
    N: Values


def web_opening(p: Inputs) -> dict[str, Any]:
    p = p.but(**{name: partial_factor(p, getattr(p, name)) for name in FACTORS})
    at = Strengths(f_yd=p.f_y / p.gamma_M0, f_cd=0.85 * p.f_ck / p.gamma_C, eps=np.sqrt(235 / p.f_y))
    rib = Rib(p)
    hole = Opening(p, rib)
    service = Loads.on(rib, p)
    loads = service.factored(gamma_G=p.gamma_G, gamma_Q=p.gamma_Q)
    frame, forces = _frame(p, rib, hole, loads)

    # Every result of the strip is proportional to the shear, so one call for V_g = 1 kN serves all.
    k_tooth = TESTED_PITCH * rib.slab.A / rib.n_0 * (rib.short_term.z - rib.slab.z) / rib.short_term.I
    strip = STRIP.evaluate(p, STRIP_INPUTS, c_u=rib.c_u, P_Ed=k_tooth, T_Ed=frame.k_c / p.n_T)
    unit = strip.raw
    V_g, V_max = frame.V_g / N_PER_KN, loads.shear(0.0) / N_PER_KN
    punch = (frame.V_c + loads.on_slab * hole.a / 2) / N_PER_KN  # section 6.1.3

    A_o = hole.a * hole.h_e
    m_rib = RHO_STEEL * 1e-9 * (rib.A_gross * rib.L - p.t_w * A_o)
    detailing = _detailing(p, rib, hole)
    strip_limits = STRIP.conditions(strip)
    return {
        **forces,
        **_chords(p, at, rib, hole, frame, p_top=loads.on_slab, v_R=unit["v_R"]),
        **_member(p, at, rib, hole, loads=loads, service=service),
        "m_rib": m_rib,
        "m_steel": m_rib / (p.L * p.b_c / 1000),
        "V_concrete": p.h_c / 1000,
        "H": rib.H,
        "A_o": A_o,
        "P_Ed": k_tooth * V_g,
        "T_Ed": frame.k_c / p.n_T * V_g,
        "V_R_pullout": 1 / unit["u_pullout"],
        "A_sf_req": 1000 / TESTED_PITCH * unit["A_b_req"] * V_max,
        "u_pullout": unit["u_pullout"] * np.abs(V_g),
        "u_tooth": unit["u_steel"] * np.abs(V_g),
        # No tested beam punched before it pulled out, so the pull-out resistance is a lower bound.
        "u_punching": utilisation(effect=punch, resistance=p.n_T * unit["T_R"]),
        "u_dowel": utilisation(effect=k_tooth * V_max, resistance=unit["P_R"]),
        "u_detailing": largest(*detailing.values()),
        "warn_cone": unit["warn_cone"],
        "warn_centroid": p.centroid.is_("gross"),
        "limits": {
            **{name: strip_limits[name] for name in STRIP_LIMITS},
            "detailing": {complaint: at_most(ratio, 1) for complaint, ratio in detailing.items()},
            **_limits(p),
        },
    }


def _frame(p: Inputs, rib: Rib, hole: Opening, loads: Loads) -> tuple[Frame, dict[str, Values]]:
    """The shear divides by bending stiffness (1), and the moment becomes a couple (section 2.1.2)."""
    z_t = hole.top_chord(where(p.centroid.is_("gross"), 1.0, rib.n_0)).z
    I_c, I_a, I_b = hole.slab.about(z_t), hole.stub.about(z_t), hole.tee.I
    I_all = I_c / rib.n_0 + I_a + I_b
    k_c, k_a, k_b = I_c / rib.n_0 / I_all, I_a / I_all, I_b / I_all
    V_g, M_g, z_0 = loads.worst_shear(hole.x), loads.moment(hole.x), hole.tee.z - z_t
    frame = Frame(V_g=V_g, k_c=k_c, V_c=k_c * V_g, V_a=k_a * V_g, V_b=k_b * V_g, N=M_g / z_0)
    return frame, {
        **{name: getattr(frame, name) / N_PER_KN for name in ("V_g", "V_c", "V_a", "V_b", "N")},
        "M_g": M_g / NMM_PER_KNM,
        "b_i": hole.b_i,
        "z_t": z_t,
        "z_0": z_0,
        "I_c": I_c,
        "I_a": I_a,
        "I_b": I_b,
        "k_v": k_c + k_a,
        "k_vo": k_c / (k_c + k_a),
        "M_sec_t": (frame.V_c + frame.V_a) * (hole.a / 2 / NMM_PER_KNM),
        "M_sec_b": frame.V_b * (hole.a / 2 / NMM_PER_KNM),
    }


def _chords(
    p: Inputs, at: Strengths, rib: Rib, hole: Opening, frame: Frame, *, p_top: Values, v_R: Values
) -> dict[str, Values]:
    N, N_c, r_b = frame.N, rib.slab.A * at.f_cd, largest(hole.r_b, 0.0)
    V_R_slab = chords.slab_shear_resistance(
        b_i=hole.b_i,
        h_c=p.h_c,
        f_ck=p.f_ck,
        rho_l=p.rho_l,
        sigma_cp=least(N / rib.slab.A, 0.2 * at.f_cd),
        gamma_C=p.gamma_C,
    )
    v_pl = p.t_w * at.f_yd / np.sqrt(3)
    u_t = utilisation(effect=frame.V_a, resistance=v_pl * largest(hole.r_t + rib.c_u, 1.0))
    u_b = utilisation(effect=frame.V_b, resistance=v_pl * (r_b + p.t_fb))
    t_t, t_b = (chords.thinned_for_shear(t_w=p.t_w, u_shear=u) for u in (u_t, u_b))

    a_V = where(hole.circle, 0.45 * p.h_o, hole.a)  # between the hinges
    s_lim = chords.stem_limit(t_w=p.t_w, eps=at.eps, length=where(hole.circle, 0.7 * p.h_o, hole.a))
    W_b = chords.tee_plastic_modulus(b_f=p.b_fb, t_f=p.t_fb, t_s=t_b, h_s=least(hole.s_b, s_lim))
    M_R_b = W_b * at.f_yd * largest(0.0, 1 - (N / ((rib.flange.A + t_b * hole.s_b) * at.f_yd)) ** 2)
    h_v = least(hole.s_t, s_lim) + rib.c_u
    M_R_t = chords.top_hinges(
        N=N,
        N_a=t_t * h_v * at.f_yd,
        N_c=N_c,
        N_teeth=a_V * v_R,
        h_v=h_v,
        h_c=p.h_c,
        lever=(TESTED_HEIGHT + h_v) / 2,
    )
    M_R = 2 * M_R_b + M_R_t
    l_w = where(hole.circle, 2.5, 3.5) * p.h_o
    strut = chords.strut_resistance(l_w=l_w, h_o=p.h_o, t_w=p.t_w, eps=at.eps, f_y=p.f_y / p.gamma_M1)
    return {
        "V_R_slab": V_R_slab / N_PER_KN,
        "M_R_vierendeel": M_R / NMM_PER_KNM,
        "u_slab_shear": utilisation(effect=frame.V_c, resistance=V_R_slab),
        "u_tee_shear": largest(u_t, u_b),
        "u_tee_axial": utilisation(effect=N, resistance=least((rib.flange.A + t_b * r_b) * at.f_yd, N_c)),
        "u_vierendeel": utilisation(effect=a_V * (frame.V_g + p_top * a_V / 4), resistance=largest(M_R, 1.0)),
        "u_web_buckling": utilisation(effect=frame.V_g, resistance=strut),
    }


def _member(
    p: Inputs, at: Strengths, rib: Rib, hole: Opening, *, loads: Loads, service: Loads
) -> dict[str, Values]:
    M_R_el = member.elastic_resistance(rib, f_yd=at.f_yd, f_cd=at.f_cd)
    M_R_pl = member.plastic_resistance(rib, t_w=p.t_w, b_fb=p.b_fb, f_yd=at.f_yd, f_cd=at.f_cd)
    V_R = member.web_shear_resistance(
        h_w=p.h_w, t_w=p.t_w, f_y=p.f_y, eps=at.eps, gamma_M0=p.gamma_M0, gamma_M1=p.gamma_M1
    )
    w_step, w_max = member.deflections(rib, hole, service)
    return {
        "M_R_el": M_R_el / NMM_PER_KNM,
        "M_R_pl": M_R_pl / NMM_PER_KNM,
        "w_step": w_step,
        "w_max": w_max,
        "u_bending": utilisation(effect=loads.moment(rib.L / 2), resistance=M_R_el),
        "u_shear": utilisation(effect=loads.shear(0.0), resistance=V_R),
        "u_deflection": utilisation(effect=w_max, resistance=rib.L / p.limit_beam),
    }


def _detailing(p: Inputs, rib: Rib, hole: Opening) -> dict[str, Values]:
    """Each ratio under what is wrong if it exceeds 1."""
    far_edge = hole.x + hole.a_real / 2
    return {
        "the opening cuts into the flange": (p.h_o + 2 * p.e_o) / p.h_w,
        "less than 25 mm of web is left under the slab": (p.h_o - 2 * p.e_o + 50) / p.h_w,
        "the opening is within 1.6 H of a support": (1.6 * rib.H + hole.a_real / 2) / largest(hole.x, 1.0),
        "the opening is more than twice as long as it is high": hole.a / (2 * hole.h_e),
        "the opening is longer than 500 mm": hole.a / 500,
        "the opening is within H of the point load": where(p.F_k > 0, (far_edge + rib.H) / (rib.L / 2), 0.0),
    }


def _limits(p: Inputs) -> dict[str, Flags | tuple[Flags, ...]]:
    sizes = (p.x_o, p.b_c, p.h_w, p.t_w, p.b_fb, p.t_fb, p.a_o, p.h_o, p.n_T)
    return {
        "geometry": (p.h_c > TESTED_HEIGHT, p.x_o < p.L, *(size > 0 for size in sizes)),
        "teeth": at_most(p.n_T, 2),
        "web": within(p.h_w, 200, 450),
        "opening": at_most(p.h_o, 0.85 * p.h_w),
        "slab_width": within(p.b_c, 500, 1200),
        "span": within(p.L, 3, 20),
        "flange": (*within(p.b_fb, 40, p.b_c), at_least(p.t_fb, 8)),
        "loads": tuple(at_least(load, 0) for load in (p.g_k, p.q_k, p.F_k)),
        "creep": at_least(p.n_factor, 1),
    }
