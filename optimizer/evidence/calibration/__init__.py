"""From a series of slab tests to design parameters.

A procedure whose conditions are not met returns NaN, and says why in `reason`.
"""

from optimizer.evidence.calibration.bond import tau_series
from optimizer.evidence.calibration.mk import mk_minimum, mk_regression
from optimizer.evidence.calibration.model_factor import calibrate
from optimizer.evidence.calibration.programme import programme

__all__ = ["calibrate", "mk_minimum", "mk_regression", "programme", "tau_series"]
