"""The continuous slab under uniform load: elastic and plastic analysis, in kN and m."""

from dataclasses import dataclass

import numpy as np

from optimizer.models.slabs.fibre.section import BondLine
from optimizer.models.values import Values, least, utilisation

# Elastic coefficients of the end span and the first inner support, for 2, 3, and 4 or more spans.
_COEFFICIENTS = {
    "m_g": (0.125, 0.100, 0.1071),
    "m_q": (0.125, 0.1167, 0.1205),
    "m_alt": (0.0625, 0.050, 0.0526),
    "r_g": (1.25, 1.10, 1.143),
    "r_q": (1.25, 1.20, 1.223),
    "d_g": (0.00542, 0.0069, 0.0066),
    "d_q": (0.0092, 0.0099, 0.0098),
    "d_prop": (0.00932, 0.0116, 0.0111),
}


@dataclass(frozen=True)
class Spans:
    """Equal spans `L` on inner supports `b_support` [mm] wide.

    `m` are support moments, `r` reactions and `d` deflections: for dead load (`g`), patterned imposed
    load (`q`), imposed load on alternate spans (`alt`) and the removal of a central prop.
    """

    L: Values
    b_support: Values
    m_g: Values
    m_q: Values
    m_alt: Values
    r_g: Values
    r_q: Values
    d_g: Values
    d_q: Values
    d_prop: Values

    @classmethod
    def of(cls, *, L: Values, n_spans: Values, b_support: Values) -> "Spans":
        row = np.clip(np.nan_to_num(np.rint(n_spans)) - 2, 0, 2).astype(np.intp)
        return cls(L, b_support, **{name: np.array(it)[row] for name, it in _COEFFICIENTS.items()})

    def support_moment(self, *, g: Values, q: Values) -> Values:
        """The elastic moment, rounded off over the support's width (6.3)."""
        peak, relief = self.L**2, self.L * self.b_support / 8000
        return (self.m_g * peak - self.r_g * relief) * g + (self.m_q * peak - self.r_q * relief) * q


def span_bending(
    spans: Spans, line: BondLine, *, g_d: Values, p_d: Values, M_support: Values
) -> tuple[Values, Values]:
    """The end span's greatest moment, and the utilisation (6.5) at its worst section."""
    q_Ed, L = g_d + p_d, spans.L
    M_B = least(M_support, (spans.m_g * g_d + spans.m_alt * p_d) * L**2)
    R_A = q_Ed * L / 2 - M_B / L
    x_peak = R_A / q_Ed
    M_Ed = R_A * x_peak / 2
    x = 2 * x_peak * line.M_0 / (line.M_0 + np.sqrt(line.M_0 * (line.M_0 + 2 * line.slope * x_peak)))
    u_bond = utilisation(effect=x * (R_A - q_Ed * x / 2), resistance=line.M_0 + line.slope * x)
    return M_Ed, np.maximum(u_bond, utilisation(effect=M_Ed, resistance=line.M_pl))


def bending_collapse(*, L: Values, M_pl: Values, M_support: Values) -> Values:
    """Collapse load with full bond, for a hinge in the span and one over a support."""
    q_B: Values = 4 / L**2 * (M_pl + M_support / 2 + np.sqrt(M_pl * (M_pl + M_support)))
    return q_B


def bond_collapse(*, L: Values, M_0: Values, slope: Values, M_support: Values) -> tuple[Values, Values]:
    """The least of (6.12) along the bond line, in closed form, and the hinge's distance from the end."""
    x = M_0 * L / (M_0 + np.sqrt(M_0 * (M_0 + slope * L + M_support)))
    return 2 * M_0 / x**2, x


def single_span_collapse(line: BondLine, *, L: Values, M_ends: Values = 0.0) -> Values:
    """Collapse load of a span with the moment `M_ends` at both ends, and no friction."""
    q_s, _ = bond_collapse(L=L, M_0=line.M_0 + M_ends, slope=line.slope, M_support=0.0)
    q: Values = np.minimum(q_s, 8 * (line.M_pl + M_ends) / L**2)
    return q


def end_span_collapse(
    line: BondLine, *, L: Values, M_support: Values, mu: Values, tau: Values
) -> tuple[Values, Values, Values]:
    """q_B with full bond; q_T with partial bond and friction at the end support; its hinge x_T.

    The second pass keeps the friction from relying on a reaction that is never reached.
    """
    q_B = bending_collapse(L=L, M_pl=line.M_pl, M_support=M_support)
    gain = line.slope * (mu / tau)

    def with_reaction(R: Values) -> tuple[Values, Values]:
        M_0 = np.minimum(line.M_pl, line.M_0 + gain * R)
        return bond_collapse(L=L, M_0=M_0, slope=line.slope, M_support=M_support)

    R = 0.375 * L * q_B
    q_first = np.minimum(with_reaction(R)[0], q_B)
    q_s, x_s = with_reaction(np.minimum(R, np.maximum(0, q_first * L / 2 - M_support / L)))
    return q_B, np.minimum(q_s, q_B), np.where(q_s < q_B, x_s, np.sqrt(2 * line.M_pl / q_B))
