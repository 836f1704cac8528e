"""Plastic bending resistance of the composite beam. EN 1994-1-1:2004, 6.2.1.2 and 6.2.1.3, in N and mm."""

import numpy as np

from optimizer.models.beams.beam.flange import Flange
from optimizer.models.beams.beam.steel import Steel, Yielded
from optimizer.models.model import Inputs
from optimizer.models.values import Choice, Values, above, at_most, where


class Plastic:
    """The section with full connection, and its resistance with any slab force `N` below that."""

    def __init__(self, p: Inputs, steel: Steel, flange: Flange) -> None:
        self.steel, self.flange = steel, flange
        self._topping = p.partial.is_("topping")
        self.N_cf: Values = np.minimum(steel.N_pl, flange.N_max)
        y_pl = self.axis_in_steel(self.N_cf)
        in_slab = steel.N_pl <= flange.N_max
        self.x_pl: Values = np.where(in_slab, self.N_cf / flange.k_c, flange.h + y_pl)
        self.pna = Choice.first(
            {"slab": in_slab, "flange": at_most(y_pl, steel.section.t_ft), "web": np.True_}
        )

        high_strength = above(p.f_y, 355)  # 6.2.1.2(2)
        depth = self.x_pl / (flange.h + steel.section.h_a)
        self.beta: Values = where(high_strength, np.clip(1 - 0.6 * (depth - 0.15), 0.85, 1), 1.0)
        self.u_pna: Values = where(high_strength, depth / 0.4, 0.0)

    def _compressed(self, part: Yielded, N: Values) -> Values:
        """The area of steel that must be in compression beside the slab."""
        A_comp: Values = 0.5 * np.maximum(part.A - N / self.steel.f_yd, 0)
        return A_comp

    def axis_in_steel(self, N: Values) -> Values:
        whole = self.steel.yielded
        return whole.axis_depth(self._compressed(whole, N))

    def _moment(self, part: Yielded, N: Values, *, block: Values) -> Values:
        """One expression for an axis in slab, flange or web. `block` is the stress block's depth."""
        M_steel = self.steel.f_yd * part.modulus(self._compressed(part, N))
        M: Values = self.beta * (M_steel + N * (self.flange.h - 0.5 * block))
        return M

    def full_force(self, part: Yielded) -> Values:
        N_f: Values = np.minimum(part.A * self.steel.f_yd, self.flange.N_max)
        return N_f

    def full(self, part: Yielded) -> Values:
        """With full connection."""
        N_f = self.full_force(part)
        return self._moment(part, N_f, block=N_f / self.flange.k_c)

    def by_stress_blocks(self, part: Yielded, N: Values, *, M_bare: Values) -> Values:
        """The methods `plastic` and `topping`, which puts the slab force at mid-depth of the topping."""
        block = where(self._topping, self.flange.h_c, N / self.flange.k_c)
        M_Rd: Values = np.maximum(self._moment(part, N, block=block), M_bare)
        return M_Rd

    def by_interpolation(self, part: Yielded, N: Values, *, M_bare: Values) -> Values:
        """The method `linear`: equation (6.1)."""
        M_Rd: Values = M_bare + np.maximum(self.full(part) - M_bare, 0) * (N / self.full_force(part))
        return M_Rd
