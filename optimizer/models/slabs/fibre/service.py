"""Serviceability: stress, cracks, deflection and frequency. Source sections 6.3 and 6.5.10."""

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.glossary import E_STEEL
from optimizer.models.model import Inputs
from optimizer.models.slabs.fibre.member import Spans
from optimizer.models.values import Values, at_least, or_else, utilisation, where

CRACK_STUDY_LOAD = 2.55
"""g_k + psi_2 q_k [kN/m2] in the study behind the least depths."""
# (6.19): the least depth [mm] for 0.4 mm cracks is slope x L - offset, by class.
CRACK_CLASSES = (1.4, 1.6, 1.8, 2.0)
CRACK_SLOPES = (109.5, 100.2, 94.7, 87.9)
CRACK_OFFSETS = (268.3, 248.5, 240.8, 224.2)


def depth_factor(*, h: Values) -> Values:
    """k_d: flexural over centric tensile strength."""
    k_d: Values = np.maximum(1, 1.6 - h / 1000)
    return k_d


def din_modulus(*, f_ck: Values) -> Values:
    """Secant modulus [MPa] after DIN 1045-1."""
    f_cm = f_ck + 8
    E_cm: Values = np.minimum(1, 0.8 + 0.2 * f_cm / 88) * 9500 * np.cbrt(f_cm)
    return E_cm


def uncracked(deck: Deck, *, h: Values, n: Values) -> tuple[Values, Values]:
    """Second moment of area [mm4/m, in steel] and the depth of the neutral axis (6.22), (6.24)."""
    h_c, d_p, z_rib = h - deck.h_p, h - deck.e, h - deck.h_p / 2
    A_top, A_rib = 1000 * h_c, 1000 * deck.b_0 / deck.b_s * deck.h_p
    x = (A_top * h_c / 2 + A_rib * z_rib + n * deck.A_p * d_p) / (A_top + A_rib + n * deck.A_p)
    concrete = A_top * (h_c**2 / 12 + (x - h_c / 2) ** 2) + A_rib * (deck.h_p**2 / 12 + (z_rib - x) ** 2)
    return concrete / n + deck.A_p * (d_p - x) ** 2 + deck.I_p, x


def cracked(deck: Deck, *, h: Values, n: Values) -> Values:
    """Second moment of area [mm4/m, in steel] of the cracked section (6.23), (6.25)."""
    d_p, a = h - deck.e, n * deck.A_p / 1000
    x = a * (np.sqrt(1 + 2 * d_p / a) - 1)
    I_c: Values = 1000 * x * x * x / (3 * n) + deck.A_p * (d_p - x) ** 2 + deck.I_p
    return I_c


def crack_depth(*, L: Values, F: Values) -> Values:
    """Least slab depth [mm] for 0.4 mm cracks at the class `F`; infinite below the lowest class studied."""
    depth = np.interp(F, CRACK_CLASSES, CRACK_SLOPES) * L - np.interp(F, CRACK_CLASSES, CRACK_OFFSETS)
    return np.where(at_least(F, CRACK_CLASSES[0]), np.maximum(80, depth), np.inf)


def serviceability(
    p: Inputs, deck: Deck, spans: Spans, *, g_slab: Values, f_I: Values, f_II: Values
) -> dict[str, Values]:
    """The four service checks and what they rest on. Mesh earns no credit here."""
    E_cm = or_else(p.E_cm, din_modulus(f_ck=p.f_ck))
    f_ctm = 0.3 * np.cbrt(p.f_ck) ** 2
    n_0 = E_STEEL / E_cm
    n_L = n_0 * (1 + 1.1 * p.phi_t)  # (6.21)
    I_0, x_0 = uncracked(deck, h=p.h, n=n_0)
    W = n_0 * I_0 / x_0 / 1e6
    M_cr = f_ctm * W  # (6.18)
    M_rare = spans.support_moment(g=g_slab + p.g_k, q=p.q_k)
    sigma_ct = M_rare / W
    # Table 6-4: meeting either the cracked or the uncracked limit is enough.
    sigma_limit = 0.8 * np.maximum(f_I / 0.45, depth_factor(h=p.h) * 0.7 * f_ctm)

    p_perm = g_slab + (p.g_k + p.psi_2 * p.q_k)
    L_eq = p.L * np.sqrt(np.maximum(1, p_perm / (g_slab + CRACK_STUDY_LOAD)))  # same support moment
    h_crack = crack_depth(L=L_eq, F=np.minimum(f_I, f_II))
    u_uncracked = utilisation(effect=M_rare, resistance=0.7 * M_cr)

    to_stiffness = E_STEEL / 2e9  # (6.26): the mean of both states, in kNm2/m
    EI_0 = to_stiffness * (I_0 + cracked(deck, h=p.h, n=n_0))
    EI_L = to_stiffness * (uncracked(deck, h=p.h, n=n_L)[0] + cracked(deck, h=p.h, n=n_L))
    d_self = where(p.n_props < 1.5, 1.143 * spans.d_prop / 2, spans.d_g)
    lasting = d_self * g_slab + (spans.d_g * p.g_k + spans.d_q * p.psi_2 * p.q_k)
    w_max = 1000 * np.square(p.L**2) * (lasting / EI_L + spans.d_q * (1 - p.psi_2) * p.q_k / EI_0)
    f_1 = np.pi / (2 * p.L**2) * np.sqrt(E_STEEL / 1e9 * 9.81 * I_0 / p_perm)  # (6.28)
    return {
        "E_cm": E_cm,
        "M_cr": M_cr,
        "M_rare": M_rare,
        "sigma_ct": sigma_ct,
        "h_crack": h_crack,
        "w_max": w_max,
        "f_1": f_1,
        "u_stress": utilisation(effect=sigma_ct, resistance=sigma_limit),
        "u_crack": np.minimum(utilisation(effect=h_crack, resistance=p.h), u_uncracked),
        "u_deflection": utilisation(effect=w_max, resistance=1000 * p.L / p.limit_slab),
        "u_frequency": utilisation(effect=p.f_min, resistance=f_1),
    }
