"""The bond strength for partial connection. EN 1994-1-1:2004, B.3.6, with EN 1990, annex D."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from optimizer.errors import unknown
from optimizer.evidence.calibration.fractiles import LEAST_SCATTER, k_n, scatter_ratio
from optimizer.models.values import above

FRACTILES = ("lognormal", "normal", "minimum")


@dataclass(frozen=True, kw_only=True)
class BondStrength:
    """In kPa."""

    tau_u_mean: float = np.nan
    cov: float = np.nan
    u_scatter: float = np.nan
    tau_u_Rk: float = np.nan
    tau_u_Rd: float = np.nan
    reason: str = ""


def tau_series(tau_u: ArrayLike, fractile: str = "lognormal", gamma_M: float = 1.25) -> BondStrength:
    """The 5 % fractile of the tests' bond strengths, or with `minimum` the lowest less 10 %."""
    if fractile not in FRACTILES:
        raise unknown("fractile", fractile, FRACTILES)
    tau = np.asarray(tau_u, dtype=float)
    n = len(tau)
    if np.isnan(tau).any():
        return BondStrength(reason="a brittle test has no bond strength")
    if n == 0 or tau.mean() <= 0:
        return BondStrength(reason="the tests show no bond")
    mean, deviation = float(tau.mean()), float(tau.std(ddof=1)) if n > 1 else np.nan
    found = BondStrength(tau_u_mean=mean, cov=deviation / mean, u_scatter=scatter_ratio(tau))
    if n < 3:
        return replace(found, reason=f"it needs three tests, and has {n}")
    if fractile == "minimum":
        if above(found.u_scatter, 1):
            return replace(found, reason="a test lies more than 10 % from the mean")
        tau_u_Rk = 0.9 * float(tau.min())
    elif fractile == "normal":
        tau_u_Rk = mean - k_n(n) * max(deviation, LEAST_SCATTER * mean)
        if tau_u_Rk <= 0:
            return replace(found, reason="the scatter is so wide that the fractile is not positive")
    else:
        if tau.min() <= 0:
            return replace(found, reason="a test shows no bond, and the logarithm needs positive values")
        logs = np.log(tau)
        tau_u_Rk = float(np.exp(logs.mean() - k_n(n) * max(logs.std(ddof=1), LEAST_SCATTER)))
    return replace(found, tau_u_Rk=tau_u_Rk, tau_u_Rd=tau_u_Rk / gamma_M)
