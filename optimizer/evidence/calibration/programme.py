"""Is a test programme admissible? Bode and Storck, report T 2584, 5.2 and 5.3."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from optimizer.evidence.calibration.fractiles import Numbers
from optimizer.models.values import at_least

CHECKLIST = (
    "The jack was under displacement control, so that the residual load could be seen.",
    "The sheet was as delivered, oil film included.",
    "Load cycles broke the adhesion first (EN 1994-1-1: 5000, from 0.2 to 0.6 of the failure load).",
    "There were two line loads (EN 1994-1-1: at the quarter points, over crack inducers).",
    "The longest shear span still failed in longitudinal shear.",
    "The bond strength rests on loads held at large slip, never on a brittle peak.",
    "For EN 1994-1-1: m and k from a long and a short group of three; the bond strength from three long "
    "tests of one depth, and a short one that shows ductility.",
)
"""What no number in the table can tell."""


@dataclass(frozen=True, kw_only=True)
class Requirement:
    passes: bool
    needs: str
    found: str


def depth_classes(h: ArrayLike) -> Numbers:
    """Depths to the nearest 10 mm, halves up."""
    classes: Numbers = 10 * np.floor(np.asarray(h, dtype=float) / 10 + 0.5)
    return classes


def programme(h: ArrayLike, L_e: ArrayLike) -> dict[str, Requirement]:
    """The four requirements on depths `h` [mm] and lengths `L_e` [m] from the line load to the slab's end."""
    h, L_e = np.asarray(h, dtype=float), np.asarray(L_e, dtype=float)
    if not len(h):
        return {}
    classes = depth_classes(h)
    lengths = {depth: L_e[classes == depth] for depth in np.unique(classes)}
    main = max(lengths, key=lambda depth: len(lengths[depth]))
    count = len(lengths[main])
    spread = max(it.max() / it.min() for it in lengths.values())
    return {
        "six_tests": Requirement(
            passes=count >= 6,
            needs="six tests of one depth, spread over the shear lengths",
            found=f"{count} at {main:g} mm",
        ),
        "long_enough": Requirement(
            passes=bool(np.all(at_least(1000 * L_e, 4 * h))),
            needs="four depths from the load to the slab's end, or the bond is overstated",
            found=f"least {np.min(1000 * L_e / h):.2f}",
        ),
        "span_varied": Requirement(
            passes=bool(at_least(spread, 1.25)),
            needs="shear lengths 1.25 times apart at one depth, or depth poses as slope",
            found=f"{spread:.2f} times",
        ),
        "other_depths": Requirement(
            passes=len(h) - count >= 4,
            needs="four tests of other depths, if m and k are to hold for those",
            found=f"{len(h) - count} tests",
        ),
    }
