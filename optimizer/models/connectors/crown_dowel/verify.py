"""The five mechanisms of a crown tooth, and the steel that it takes."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from optimizer.models.connectors import strips
from optimizer.models.connectors.crown_dowel.node import Node, bearing_strength
from optimizer.models.connectors.crown_dowel.shape import Crown, Face, Piece, Point
from optimizer.models.connectors.crown_dowel.steel import tooth_resistances
from optimizer.models.connectors.strips import N_PER_KN, partial_factor
from optimizer.models.model import Inputs
from optimizer.models.quantities import KG_PER_BAR_AREA
from optimizer.models.values import (
    Choice,
    Flags,
    Values,
    above,
    at_least,
    at_most,
    largest,
    least,
    utilisation,
    where,
    within,
)

TESTED = {
    "h_d": (100, 100),
    "t_w": (20, 20),
    "alpha_o": (30, 30),
    "k_w": (0.5, 0.5),
    "r": (10, 10),
    "A_sv": (78.5, 78.5),
    "h_c": (220, 230),
    "c_u": (40, 44),
    "b_eff": (1160, 2500),
    "f_ck": (35, 38),
    "f_y": (355, 384),
    "theta_h": (44.7, 47.5),
}
"""What the five tests and the worked example span, where the limits allow more."""


@dataclass(frozen=True)
class Truss:
    """Two struts from the tooth to nodes a quarter of the slab's width to each side."""

    a_v: Values
    T_h: Values
    T_v: Values
    """The struts' slopes, as tangents: in plan and in elevation."""
    k_top: Values
    k_bottom: Values
    """The forces in the ties per unit of tooth force."""


def crown_dowel(p: Inputs) -> dict[str, Any]:
    crown = Crown(L_Z=p.L_Z, h_d=p.h_d, alpha_u=p.alpha_u, alpha_o=p.alpha_o, k_w=p.k_w, r=p.r, b_u=p.b_u)
    face = _loaded_face(crown, p.face)
    truss = _truss(p, x_DP=face.above[0].x)
    node = Node(crown, t_w=p.t_w, T_h=truss.T_h, T_v=truss.T_v)
    P_Ed = p.v_Ed / 1000 * crown.e_x  # (3.1)
    f_s = p.f_sk / (partial_factor(p, p.gamma_S) * N_PER_KN)  # kN/mm2

    out: dict[str, Any] = _dimensions(p, crown, face) | _tooth(p, face, truss, node, P_Ed=P_Ed)
    out |= _node(p, truss, node, P_Ed=P_Ed, f_s=f_s)
    P_0 = least(out["P_tooth"], out["P_bearing"], out["P_confinement"])
    out |= _ties(p, truss, P_Ed=P_Ed, P_0=P_0, f_s=f_s)
    mechanisms = {
        name: out[f"P_{name}"] for name in ("tooth", "bearing", "confinement", "tie_top", "tie_bottom")
    }
    P_R, mode = strips.weakest(mechanisms)
    out |= {f"u_{name}": utilisation(effect=P_Ed, resistance=P) for name, P in mechanisms.items()}

    # Two stirrup legs at the node, and one hanger at each outer node of the truss.
    bars = (out["A_st_used"] + out["A_sb_used"]) * (p.b_eff / 2 + 2 * p.l_bd) + 4 * p.A_sv * p.l_s
    return out | {
        "P_R": P_R,
        "v_R": 1000 * P_R / crown.e_x,
        "mode": mode,
        "P_Ed": P_Ed,
        "a_v": truss.a_v,
        "theta_v": np.degrees(np.arctan(truss.T_v)),
        "m_blank": KG_PER_BAR_AREA * p.t_w * (p.h_base + p.h_d),
        **strips.masses(A_strip=p.t_w * (p.h_base + out["A_tooth"] / crown.e_x), A_rebar=bars / crown.e_x),
        "warn_untested": _untested(p),
        "warn_strut_angle": above(p.theta_h, 45),
        "limits": _limits(p, crown, truss, c_o=out["c_o"]),
    }


def _loaded_face(crown: Crown, face: Choice) -> Face:
    if not face.may_be("simplified"):
        return crown.exact_face()
    if not face.may_be("exact"):
        return crown.simplified_face()
    is_exact, exact, simplified = face.is_("exact"), crown.exact_face(), crown.simplified_face()

    def either(a: tuple[Values, ...], b: tuple[Values, ...]) -> list[Values]:
        return [where(is_exact, *pair) for pair in zip(a, b, strict=True)]

    return Face(
        tuple(Point(*it) for it in map(either, exact.cuts, simplified.cuts)),
        tuple(Piece(*it) for it in map(either, exact.above, simplified.above)),
        Piece(*either(exact.head, simplified.head)),
    )


def _cot(degrees: Values) -> Values:
    cot: Values = 1 / np.tan(np.radians(degrees))
    return cot


def _truss(p: Inputs, *, x_DP: Values) -> Truss:
    a_v = p.h_c - p.z_c - p.c_u - x_DP  # (7.32)
    T_h = np.tan(np.radians(p.theta_h))
    T_v = where(p.load_model.is_("inclined"), largest(a_v, 0.0) * (T_h / (p.b_eff / 4)), 0.0)  # (3.4), (7.21)
    k_bottom = T_v * ((_cot(p.omega_c) + _cot(p.omega_v) * _cot(p.omega_h)) / 2)  # (3.21)
    return Truss(a_v=a_v, T_h=T_h, T_v=T_v, k_top=T_h / 2, k_bottom=k_bottom)


def _dimensions(p: Inputs, crown: Crown, face: Face) -> dict[str, Values]:
    return {
        "e_x": crown.e_x,
        "L_D": crown.e_x - p.L_Z,
        "b_o": crown.b_o,
        "b_gap": crown.b_gap,
        "c_o": p.h_c - p.c_u - p.h_d,
        **{f"L_S{number}": 2 * cut.z for number, cut in enumerate(face.cuts, start=1)},
        "x_DP": face.above[0].x,
        "z_DP": face.above[0].z,
        "A_tooth": crown.area,
    }


def _tooth(p: Inputs, face: Face, truss: Truss, node: Node, *, P_Ed: Values) -> dict[str, Values]:
    end, inner = tooth_resistances(
        face,
        T_v=truss.T_v,
        cot_omega_v=_cot(p.omega_v),
        k_front=p.k_front,
        k_back=p.k_back,
        ec3=p.interaction.is_("ec3"),
    )
    yield_per_mm = p.f_y / (partial_factor(p, p.gamma_V) * N_PER_KN) * p.t_w  # (7.40)
    load_per_mm = N_PER_KN * P_Ed / p.t_w
    on_head = largest(p.k_front, p.k_back) / (2 * np.sin(np.radians(p.omega_v))) * truss.T_v  # (3.19)
    return {
        "P_tooth_end": end * yield_per_mm,
        "P_tooth_inner": inner * yield_per_mm,
        "P_tooth": least(end, inner) * yield_per_mm,
        "p_face": load_per_mm * node.sec_v / face.above[0].l,  # (3.11), (3.28)
        "p_head": load_per_mm * on_head / face.head.l,  # (3.62), (3.63)
    }


def _node(p: Inputs, truss: Truss, node: Node, *, P_Ed: Values, f_s: Values) -> dict[str, Values]:
    f_cc = bearing_strength(f_ck=p.f_ck, A_slab=p.h_c * p.b_eff, A_loaded=p.t_w * p.h_d)
    stress_per_kN = N_PER_KN * node.sec_v / node.A_c1  # (3.71)
    n_s = node.confining_force(E_cm=p.E_cm, K_s=2 * p.E_s * p.A_sv / p.l_s)
    k_leg = n_s + truss.T_v / 2  # (7.52): the legs also carry the uplift
    return {
        **{name: getattr(node, name) for name in ("l_c", "A_c1", "A_strut", "A_side", "A_node")},
        "f_cc": f_cc,
        "P_bearing": f_cc / (partial_factor(p, p.gamma_C) * stress_per_kN),  # (7.49)
        "P_confinement": f_s * p.A_sv / k_leg,
        "D_c": P_Ed * node.n_D / 2,
        "V_s": P_Ed * truss.T_v / 2,  # (3.6)
        "N_s": P_Ed * n_s,
        "sigma_c1": P_Ed * stress_per_kN,
        "sigma_strut": N_PER_KN * P_Ed * node.s_c,
        "sigma_sv": N_PER_KN / p.A_sv * P_Ed * k_leg,
    }


def _ties(p: Inputs, truss: Truss, *, P_Ed: Values, P_0: Values, f_s: Values) -> dict[str, Values]:
    """Both ties (section 7.6). Matched ones just carry `P_0`, the least of the other resistances."""
    matched = p.ties.is_("matched")
    out = {}
    for tie, area, k in (("top", "A_st", truss.k_top), ("bottom", "A_sb", truss.k_bottom)):
        provided = getattr(p, area)
        out[f"Z_{tie}"] = k * P_Ed
        out[f"{area}_req"] = k * P_Ed / f_s
        out[f"{area}_used"] = where(matched, k * P_0 / f_s, provided)
        out[f"P_tie_{tie}"] = where(matched, P_0, np.where(k == 0, np.inf, f_s * provided / k))
    return out


def _untested(p: Inputs) -> Flags:
    inside = [holds for name, bounds in TESTED.items() for holds in within(getattr(p, name), *bounds)]
    return np.logical_not(reduce(np.logical_and, sorted(inside, key=np.size)))


def _limits(p: Inputs, crown: Crown, truss: Truss, *, c_o: Values) -> dict[str, Any]:
    sizes = (p.L_Z, p.t_w, p.h_c, p.b_eff, p.A_sv, p.l_s, p.theta_h)
    return {
        "geometry": (*crown.flanks_exist, *(size > 0 for size in sizes)),
        "tooth_length": within(p.L_Z, 75, 120),
        "foot": within(p.alpha_u, 35, 48),
        "head": within(p.alpha_o, 25, 30),
        "recess": (*within(p.b_u, 30, 73), at_least(crown.b_gap, 68)),
        "tooth_size": (*within(p.h_d, 90, 110), *within(p.k_w, 0.45, 0.55), at_least(p.r, 10)),
        "plate": within(p.t_w, 10, 25),
        "embedment": (at_least(p.c_u, 40), at_least(c_o, 80)),
        "stirrup": (p.l_s < p.h_c, at_least(p.l_s, p.h_d)),
        "strut_angle": within(p.theta_h, 26.6, 48),
        "lever": at_least(truss.a_v, 0),
        "concrete": within(p.f_ck, 20, 60),
        "steel": within(p.f_y, 235, 460),
        "load_model": p.load_model.is_("inclined"),
        "truss": (at_most(truss.T_v, 1), p.b_eff / 4 > p.t_w / 2),
        "materials": strips.real_materials(p),
    }
