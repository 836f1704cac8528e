"""The sagging resistance of a composite slab for any interface force. EN 1994-1-1:2004, 9.7.2."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.models.values import Values


@dataclass(frozen=True, kw_only=True)
class Section:
    """A strip 1 m wide at its design strengths: forces in kN/m, sizes in mm, moments in kNm/m.

    Concrete in the ribs is ignored.
    """

    h: Values
    h_p: Values
    e: Values
    e_p: Values
    sigma_c: Values
    """Height of the stress block in MPa, and so its force per mm of depth."""
    N_pa: Values
    M_pa: Values
    """Plastic force and moment of the sheet."""
    N_sy: Values = 0.0
    """Yield force of the rib bars."""
    e_s: Values = 0.0

    @cached_property
    def N_cf(self) -> Values:
        """Interface force at full connection."""
        N_cf: Values = np.minimum(self.N_pa, self.sigma_c * (self.h - self.h_p))
        return N_cf

    @cached_property
    def N_ductile(self) -> Values:
        """The bars yield while the stress block stays in the topping and within 0.45 of their depth."""
        N_c: Values = self.sigma_c * np.minimum(0.45 * (self.h - self.e_s), self.h - self.h_p)
        return N_c

    def concrete_force(self, N: Values) -> Values:
        """The interface force plus that of the bars, which count only as far as they yield."""
        N_c: Values = np.maximum(N, np.minimum(N + self.N_sy, self.N_ductile))
        return N_c

    def resistance(self, N: Values) -> Values:
        """M_Rd for the interface force `N`: (9.5), (9.6) and (9.9), plus the bars.

        Moments are taken about the bars' axis, so that the bars enter through the concrete's force alone.
        """
        d_s, half_depth, z_sheet, z_shift, M_top, M_loss = self._terms
        N_c = self.concrete_force(N)
        M_pr = np.minimum(self.M_pa, M_top - M_loss * N)
        M_Rd: Values = N_c * (d_s - half_depth * N_c) + N * (z_sheet + z_shift * N) + M_pr
        return M_Rd

    @cached_property
    def _terms(self) -> tuple[Values, ...]:
        """What `resistance` needs at every section of a span, with lever arms in m."""
        return (
            (self.h - self.e_s) / 1000,
            1 / (2000 * self.sigma_c),
            (self.e_s - self.e_p) / 1000,
            (self.e_p - self.e) / (1000 * self.N_pa),
            1.25 * self.M_pa,
            1.25 * self.M_pa / self.N_pa,
        )
