"""The moments along the end span that the checks of a fibre slab rest on, for drawing them."""

import numpy as np
from numpy.typing import NDArray

from optimizer.models.values import Values
from optimizer.models.verdict import Evaluation


def end_span_moments(result: Evaluation, *, x: NDArray[np.float64]) -> tuple[Values, Values, Values]:
    """The greatest and least design moment, and the sagging resistance [kNm/m], `x` metres from the end."""
    L, q, M_hog, M_0 = result.value("L"), result["q_Ed"], result["M_Rd_hog"], result["M_Rd_0"]
    plastic = result.value("method").is_("plastic")
    with np.errstate(all="ignore"):
        slope = np.where(result["L_sf"] > 0, (result["M_pl_Rd"] - M_0) / result["L_sf"], 0.0)
        # With friction at the end support, the bond line lies no lower than the moment at collapse.
        at_collapse = np.maximum(result["q_T"] * L / 2 - M_hog / L - slope, 0) ** 2 / (2 * result["q_T"])
    M_0 = np.where(plastic, np.maximum(M_0, at_collapse), M_0)
    redistributed = np.clip(M_hog, result["delta_min"] * result["M_Ed_hog"], result["M_Ed_hog"])
    R_hogging = q * L / 2 - np.where(plastic, M_hog, redistributed) / L
    R_sagging = np.where(plastic, R_hogging, np.sqrt(2 * q * result["M_Ed_sag"]))
    return (
        x * (R_sagging - q * x / 2),
        x * (R_hogging - q * x / 2),
        np.minimum(M_0 + slope * x, result["M_pl_Rd"]),
    )
