"""The size of a tooth, and of the concrete cones that it can break out. Lengths in mm."""

from dataclasses import dataclass

from optimizer.models.values import Choice, Values, largest, least

HEIGHT_PER_PITCH = {"micro": 1 / 6, "puzzle": 0.27, "clothoid": 0.40}
RECESS_PER_PITCH_SQUARED = {"micro": 1 / 12, "puzzle": 0.13, "clothoid": 0.20}


@dataclass(frozen=True)
class Tooth:
    e_x: Values
    t_w: Values
    h_d: Values
    b_m: Values
    """Width of the neck."""
    A_D: Values
    """Area of one recess [mm2]."""
    c_o: Values
    h_cp: Values
    h_po: Values


def tooth_in_slab(
    *, shape: Choice, e_x: Values, t_w: Values, h_c: Values, c_u: Values, k_bm: Values
) -> Tooth:
    h_d = shape.pick(HEIGHT_PER_PITCH) * e_x
    c_o = h_c - c_u - h_d
    return Tooth(
        e_x=e_x,
        t_w=t_w,
        h_d=h_d,
        b_m=k_bm * e_x,
        A_D=shape.pick(RECESS_PER_PITCH_SQUARED) * e_x**2,
        c_o=c_o,
        h_cp=c_u + h_d / 2,
        h_po=largest(0.1, least(c_o + 0.07 * e_x, c_u + 0.13 * e_x)),
    )
