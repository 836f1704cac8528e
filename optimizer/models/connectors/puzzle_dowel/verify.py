"""The checks of one tooth under shear and tension."""

from typing import Any

import numpy as np

from optimizer.models.connectors import strips
from optimizer.models.connectors.puzzle_dowel import full_size, micro
from optimizer.models.connectors.puzzle_dowel.tooth import Tooth, tooth_in_slab
from optimizer.models.connectors.strips import N_PER_KN, partial_factor
from optimizer.models.model import Inputs
from optimizer.models.values import (
    Flags,
    Values,
    above,
    at_least,
    at_most,
    largest,
    least,
    only_if,
    utilisation,
    where,
    within,
)


def puzzle_dowel(p: Inputs) -> dict[str, Any]:
    tooth = tooth_in_slab(shape=p.shape, e_x=p.e_x, t_w=p.t_w, h_c=p.h_c, c_u=p.c_u, k_bm=p.k_bm)
    is_micro, at_mean, free = p.shape.is_("micro"), p.level.is_("mean"), p.cone_scaling.is_("free")
    gamma_V, f_s = partial_factor(p, p.gamma_V), p.f_sk / partial_factor(p, p.gamma_S)

    # What is left of the tests' mean resistances, in shear and in tension.
    share = where(at_mean, 1.0, micro.FRACTILE) * micro.strength_scale(f_ck=p.f_ck)
    k_cone = micro.cone_scale(tooth)
    s_T = share / partial_factor(p, p.gamma_C) * where(free, k_cone, least(1.0, k_cone))
    T_R = micro.PULL_OUT * s_T

    small = _micro(p, tooth, gamma_V=gamma_V, share=share, s_T=s_T) if p.shape.may_be("micro") else {}
    large = _full_size(p, tooth, gamma_V=gamma_V, T_R=T_R) if p.shape.may_be("puzzle", "clothoid") else {}
    out: dict[str, Any] = {name: where(is_micro, small.get(name), large.get(name)) for name in small | large}

    P_rebar = p.A_b / strips.bars_needed(P=1.0, f_s=f_s)
    # The bars in the tested specimens are not known, so they do not bound a mean resistance.
    P_R = least(out["P_steel"], out["P_concrete"], out["P_pryout"], where(at_mean, np.inf, P_rebar))
    T_neck = p.f_y / (gamma_V * N_PER_KN) * tooth.b_m * p.t_w
    A_b_req = strips.bars_needed(P=p.P_Ed, f_s=f_s)
    return out | {
        "h_d": tooth.h_d,
        "c_o": tooth.c_o,
        "h_cp": tooth.h_cp,
        "h_po": tooth.h_po,
        "P_rebar": P_rebar,
        "P_R": P_R,
        "v_R": 1000 * P_R / p.e_x,
        "T_R": T_R,
        "e_stirrup": least(4.5 * tooth.h_po, 300.0),
        "A_b_req": A_b_req,
        # One cut yields two strips, so the teeth fill half of their band.
        **strips.masses(A_strip=p.t_w * tooth.h_cp, A_rebar=(p.A_b + p.A_t) * p.l_bar / p.e_x),
        "u_steel": utilisation(effect=p.P_Ed, resistance=out["P_steel"])
        + utilisation(effect=p.T_Ed, resistance=T_neck),
        "u_concrete": utilisation(effect=p.P_Ed, resistance=out["P_concrete"]),
        "u_rebar": utilisation(effect=A_b_req, resistance=largest(p.A_b, 1.0)),
        "warn_cone": where(free, above(k_cone, 1.0), np.False_),
        "warn_pulled": where(is_micro & (p.T_Ed > 0), above(p.P_Ed, out["P_pryout"]), np.False_),
        "limits": _limits(p, tooth),
    }


def _micro(p: Inputs, tooth: Tooth, *, gamma_V: Values, share: Values, s_T: Values) -> dict[str, Values]:
    s_P = share / gamma_V * micro.pryout_scale(tooth)
    P_pryout = micro.PUSH_OUT * s_P
    f_cm = where(p.level.is_("mean"), p.f_ck, p.f_ck + 8)
    return {
        "P_steel": micro.steel_resistance(tooth, f_y=p.f_y, f_u=p.f_u, k_hN=p.k_hN) / gamma_V,
        "P_concrete": micro.bearing_resistance(tooth, f_ck=p.f_ck, f_cm=f_cm) / gamma_V,
        "P_pryout": P_pryout,
        "delta_uk": 0.25,
        # Tension keeps the far face of the slab from spalling.
        "u_pryout": where(p.T_Ed > 0, 0.0, utilisation(effect=p.P_Ed, resistance=P_pryout)),
        "u_pullout": micro.interaction(
            shear=utilisation(effect=p.P_Ed, resistance=s_P),
            tension=utilisation(effect=p.T_Ed, resistance=s_T),
        ),
    }


def _full_size(p: Inputs, tooth: Tooth, *, gamma_V: Values, T_R: Values) -> dict[str, Values]:
    concrete = {"f_ck": p.f_ck, "E_cm": p.E_cm}
    shearing = full_size.shearing_resistance(tooth, clothoid=p.shape.is_("clothoid"), A_b=p.A_b, **concrete)
    pryout = full_size.pryout_resistance(tooth, e_y=p.e_y, h_c=p.h_c, A_bars=p.A_b + p.A_t, **concrete)
    u_pryout = utilisation(effect=p.P_Ed, resistance=pryout / gamma_V)
    return {
        "P_steel": full_size.steel_resistance(tooth, f_y=p.f_y) / gamma_V,
        "P_concrete": shearing / gamma_V,
        "P_pryout": pryout / gamma_V,
        "delta_uk": p.stirrups.pick({"yes": 6.0, "no": 0.0}),
        "u_pryout": u_pryout,
        # Only an indication: tension on a full-size tooth is out of range.
        "u_pullout": where(p.T_Ed > 0, u_pryout + utilisation(effect=p.T_Ed, resistance=T_R), 0.0),
    }


def _limits(p: Inputs, tooth: Tooth) -> dict[str, Any]:
    small = p.shape.is_("micro")
    large = np.logical_not(small)

    def by_size(value: Values, tested: tuple[float, float], full: tuple[float, float]) -> tuple[Flags, Flags]:
        return within(value, where(small, tested[0], full[0]), where(small, tested[1], full[1]))

    return {
        "geometry": (p.e_x > 0, p.t_w > 0, p.h_c > 0, p.f_ck > 0, at_least(p.c_u, 0)),
        "pitch": by_size(p.e_x, (89.5, 90.5), (150, 500)),
        "plate": (
            *by_size(p.t_w, (7.95, 8.05), (6, 40)),
            *only_if(large, *within(p.t_w / tooth.h_d, 0.08, 0.5)),
        ),
        "slab": only_if(small, *within(p.h_c, 30, 50)),
        "embedment": (
            *only_if(small, *within(tooth.h_cp - p.h_c / 2, -0.5, 0.5)),
            *only_if(large, at_least(tooth.c_o, 20), at_least(p.c_u, 20)),
        ),
        "concrete": by_size(p.f_ck, (90, 115), (20, 60)),
        "steel": by_size(p.f_y, (355, 460), (235, 460)),
        "strip_spacing": only_if(large, at_least(p.e_y, 120)),
        "tension": only_if(large, at_most(p.T_Ed, 0)),
        "level": only_if(large, np.logical_not(p.level.is_("mean"))),
        "actions": (at_least(p.P_Ed, 0), at_least(p.T_Ed, 0)),
        "bars": (at_most(p.A_b, tooth.A_D), at_most(p.A_t, largest(0.0, tooth.c_o) * p.e_x)),
        "materials": strips.real_materials(p),
    }
