"""Values as people and other programs read them."""

import math
from collections.abc import Mapping
from typing import Any


def number_text(value: Any, digits: int = 4) -> str:
    """A number to so many significant digits without an exponent; a word or flag as a word."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if value is None or math.isnan(value):
        return "n/a"
    if math.isinf(value) or (value and not 1e-5 <= abs(value) < 1e9):
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def with_unit(value: Any, unit: str, digits: int = 4) -> str:
    return f"{number_text(value, digits)} {unit}".rstrip()


def utilisation_text(u: float | None) -> str:
    """Three decimals, but a failing ratio never reads 1.000."""
    if u is None or math.isnan(u):
        return "n/a"
    if u >= 1000:
        return ">999"
    return "1.001" if 1 + 1e-9 < u < 1.001 else f"{u:.3f}"


def json_ready(value: Any) -> Any:
    """Plain Python values, with None for a number that is not finite."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return json_ready(value.tolist()) if hasattr(value, "tolist") else value


def size_text(size: float) -> str:
    """Bytes, to two digits."""
    unit, scale = next((it for it in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6)) if size >= it[1]), ("kB", 1e3))
    return f"{number_text(max(size / scale, 1), 2)} {unit}"
