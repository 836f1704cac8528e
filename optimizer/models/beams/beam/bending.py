"""Bending along the span, and the degree of connection that goes with it, in N and mm."""

from typing import Any

import numpy as np

from optimizer.models.beams.beam.connection import Connection
from optimizer.models.beams.beam.loads import CastingStage, FinalStage, Span, Station, worst_along
from optimizer.models.beams.beam.plastic import Plastic
from optimizer.models.model import Inputs
from optimizer.models.values import Choice, Flags, Values, above, at_most, where

KNM = 1e6


class Bending:
    """The checks at every station, while the slab is cast and afterwards."""

    def __init__(
        self,
        p: Inputs,
        span: Span,
        plastic: Plastic,
        connection: Connection,
        *,
        final: FinalStage,
        casting: CastingStage,
        v_L_Ed: Values,
    ) -> None:
        self.p, self.span, self.plastic, self.connection = p, span, plastic, connection
        self.final, self.casting, self.v_L_Ed = final, casting, v_L_Ed
        self.steel = steel = plastic.steel
        self._M_a, self._M_el = steel.W_a * steel.f_yd, steel.section.W_el * steel.f_yd
        self._may_relax = connection.may_relax()
        linear = where(p.partial.is_("auto"), self._may_relax, p.partial.is_("linear"))
        self._tries_linear = bool(np.ndim(linear) or linear)

    def slab_force(self, station: Station) -> Values:
        """What the connection can hand to the slab, but no more than the slab is checked for."""
        x = station.x
        N: Values = np.minimum(self.connection.force(x), self.v_L_Ed * x)
        return N

    def _ratios(self, station: Station) -> dict[str, Values]:
        steel, plastic = self.steel, self.plastic
        M_Ed, supplied = self.final.moment(station), self.slab_force(station)
        part = steel.under_shear(self.final.shear(station))
        M_bare, N = part.W_pl * steel.f_yd, np.minimum(supplied, plastic.full_force(part))
        ratios = {
            "blocks": M_Ed / plastic.by_stress_blocks(part, N, M_bare=M_bare),
            "bare": M_Ed / np.minimum(self._M_a, M_bare),
            # The class matters where the steel yields, and most where the slab force falls furthest short.
            "shortfall": (M_Ed > self._M_el) * (steel.N_pl - np.minimum(supplied, plastic.N_cf)),
        }
        if self._tries_linear:
            ratios["linear"] = M_Ed / plastic.by_interpolation(part, N, M_bare=M_bare)
        if self.p.propping.may_be("unpropped"):
            M_bare = steel.under_shear(self.casting.shear(station)).W_pl * steel.f_yd
            ratios["casting"] = self.casting.moment(station) / np.minimum(self._M_a, M_bare)
        return ratios

    def _u_class(self, shortfall: Values) -> Values:
        """Class 2 or better, with no credit for studs that hold the flange. 5.5.2."""
        y_pl = self.plastic.axis_in_steel(self.steel.N_pl - shortfall)
        flange = (y_pl > 1e-6) * self.steel.flange_slenderness / 10
        u: Values = np.maximum(self.steel.plastic_web(y_pl, 456, 41.5), flange)
        return u

    def results(self, *, u_service: Values) -> dict[str, Any]:
        """Outputs and checks. `u_service` is the elastic shear flow in service over the resistance."""
        p, plastic, connection = self.p, self.plastic, self.connection
        worst = worst_along(p, self.span, self._ratios)
        # The least degree limits slip at the ultimate load. We waive it where the bare steel carries that.
        u_waived = where(connection.ductile, np.maximum(worst["bare"], u_service), np.inf)
        per_degree = plastic.N_cf / np.maximum(connection.force(self.span.critical.x), 1.0)

        whole = self.steel.yielded
        M_bare = self.steel.W_pl * self.steel.f_yd
        N = np.minimum(self.slab_force(self.span.critical), plastic.N_cf)
        u_bending, eta_min = worst["blocks"], connection.least_degree()
        M_Rd = plastic.by_stress_blocks(whole, N, M_bare=M_bare)
        linear: Flags = np.False_
        if self._tries_linear:
            eta_linear = where(self._may_relax, connection.relaxed_degree(), eta_min)
            by_blocks, by_line = (
                np.maximum(u, np.minimum(eta * per_degree, u_waived))
                for u, eta in ((u_bending, eta_min), (worst["linear"], eta_linear))
            )
            better = above(eta_min, eta_linear) & above(by_blocks, by_line)
            linear = where(p.partial.is_("auto"), better, p.partial.is_("linear"))
            u_bending, eta_min = where(linear, worst["linear"], u_bending), where(linear, eta_linear, eta_min)
            M_Rd = where(linear, plastic.by_interpolation(whole, N, M_bare=M_bare), M_Rd)

        u_degree = eta_min * per_degree
        u_connection = np.minimum(u_degree, u_waived)
        return {
            "partial_used": Choice.first(
                {"linear": linear, "topping": p.partial.is_("topping"), "plastic": np.True_}
            ),
            "eta_min": eta_min,
            "y_pl": plastic.axis_in_steel(N),
            "M_pl_a_Rd": M_bare / KNM,
            "M_pl_Rd": plastic.full(whole) / KNM,
            "M_Rd": M_Rd / KNM,
            "u_bending_c": worst.get("casting", 0.0),
            "u_class": self._u_class(worst["shortfall"]),
            "u_bending": u_bending,
            "u_connection": u_connection,
            "warn_low_connection": above(u_degree, 1) & at_most(u_connection, 1),
        }
