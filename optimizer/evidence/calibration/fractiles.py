"""How far below the mean of a few tests a characteristic or design value lies."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

LEAST_SCATTER = 0.10
"""The least coefficient of variation to assume. EN 1990, D7.1(5)."""
ALLOWED_DEVIATION = 0.10
"""How far a test may lie from its group's mean if the lowest test is to stand for the fractile."""
# EN 1990, Tables D1 and D2, for unknown scatter.
K_N = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73, np.inf: 1.64}
K_DN = {4: 11.40, 5: 7.85, 6: 6.36, 8: 5.07, 10: 4.51, 20: 3.64, 30: 3.44, np.inf: 3.04}


def _between(table: dict[float, float], n: float) -> float:
    """Linear in 1/n; NaN below the table."""
    return float(np.interp(-1 / n, [-1 / count for count in table], list(table.values()), left=np.nan))


def k_n(n: float) -> float:
    """Factor for the 5 % fractile of `n` tests."""
    return _between(K_N, n)


def k_dn(n: float) -> float:
    """Factor for the design value of `n` tests."""
    return _between(K_DN, n)


def tolerance_factor(n: int) -> float:
    """Factor for the 5 % fractile of `n` values at 75 % confidence."""
    from scipy.special import nctdtrit, ndtri

    return float(nctdtrit(n - 1, ndtri(0.95) * np.sqrt(n), 0.75) / np.sqrt(n))


def scatter_ratio(values: Numbers) -> float:
    """The largest deviation from the mean, over the one allowed."""
    return float(np.max(np.abs(values / values.mean() - 1)) / ALLOWED_DEVIATION)
