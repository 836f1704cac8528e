"""Actions on the simply supported rib, in N and mm. It is cast fully supported."""

from dataclasses import dataclass

from optimizer.models.beams.web_opening.section import Rib
from optimizer.models.connectors.strips import N_PER_KN
from optimizer.models.model import Inputs
from optimizer.models.values import Values

CONCRETE_WEIGHT, STEEL_WEIGHT = 25e-6, 78.5e-6
"""N/mm3"""


@dataclass(frozen=True)
class Loads:
    L: Values
    g_top: Values
    """Dead load on the slab, with its own weight."""
    g_steel: Values
    q: Values
    F: Values
    """Imposed, at midspan."""

    @classmethod
    def on(cls, rib: Rib, p: Inputs) -> "Loads":
        counted = p.self_weight.pick({"included": 1.0, "excluded": 0.0})
        return cls(
            L=rib.L,
            g_top=(counted * CONCRETE_WEIGHT * p.h_c + p.g_k / 1000) * p.b_c,
            g_steel=counted * STEEL_WEIGHT * rib.A_gross,
            q=p.q_k / 1000 * p.b_c,
            F=N_PER_KN * p.F_k,
        )

    def factored(self, *, gamma_G: Values, gamma_Q: Values) -> "Loads":
        return Loads(self.L, gamma_G * self.g_top, gamma_G * self.g_steel, gamma_Q * self.q, gamma_Q * self.F)

    @property
    def on_slab(self) -> Values:
        return self.g_top + self.q

    @property
    def total(self) -> Values:
        return self.on_slab + self.g_steel

    def shear(self, x: Values) -> Values:
        """Under the full load, at `x` from the nearer support."""
        return self.total * (self.L / 2 - x) + self.F / 2

    def worst_shear(self, x: Values) -> Values:
        """With the imposed load on the longer side only, so that there is shear even at midspan."""
        return self.shear(x) + self.q * x * x / (2 * self.L)

    def moment(self, x: Values) -> Values:
        return (self.total * (self.L - x) + self.F) * (x / 2)
