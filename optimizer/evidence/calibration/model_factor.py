"""Any resistance model against its tests. EN 1990:2002, D.8."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from optimizer.evidence.calibration.fractiles import k_dn, k_n

MANY_TESTS = 100


@dataclass(frozen=True, kw_only=True)
class ModelFactors:
    b: float = np.nan
    """Tests over predictions, by least squares."""
    V_delta: float = np.nan
    V_rt: float = np.nan
    f_k: float = np.nan
    f_d: float = np.nan
    """The characteristic and design resistance over the prediction at mean properties."""
    gamma_M: float = np.nan
    reason: str = ""


def calibrate(r_e: ArrayLike, r_t: ArrayLike, V_rt: float = 0.0) -> ModelFactors:
    """`r_e` is measured and `r_t` predicted from measured properties, whose scatter gives `r_t` the
    coefficient of variation `V_rt`."""
    r_e, r_t = np.asarray(r_e, dtype=float), np.asarray(r_t, dtype=float)
    n = len(r_e)
    if n < 3:
        return ModelFactors(reason=f"it needs three tests, and has {n}")
    if not np.all((r_e > 0) & (r_t > 0) & np.isfinite(r_e + r_t)):
        return ModelFactors(reason="every test needs a positive result and a positive prediction")
    b = float(r_e @ r_t / (r_t @ r_t))
    Q_delta = float(np.log(r_e / (b * r_t)).std(ddof=1))
    Q_rt = float(np.sqrt(np.log1p(V_rt**2)))
    Q = float(np.hypot(Q_rt, Q_delta))

    def factor(k_many: float, k_few: float) -> float:  # (D.17), (D.21)
        k = k_many if n >= MANY_TESTS else k_few
        spread = (k_many * Q_rt**2 + k * Q_delta**2) / Q if Q else 0.0
        return b * float(np.exp(-spread - Q**2 / 2))

    f_k, f_d = factor(k_n(np.inf), k_n(n)), factor(k_dn(np.inf), k_dn(n))
    return ModelFactors(
        b=b,
        V_delta=float(np.sqrt(np.expm1(Q_delta**2))),
        V_rt=V_rt,
        f_k=f_k,
        f_d=f_d,
        gamma_M=f_k / f_d if f_d else np.inf,
        reason="a design value needs four tests" if np.isnan(f_d) else "",
    )
