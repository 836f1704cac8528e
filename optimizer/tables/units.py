"""Units as people spell them, and exact conversion between them."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Unit(NamedTuple):
    """Ten to the `power` times base units. Nothing cancels, so that kNm/m is never taken for kN."""

    power: int
    over: tuple[str, ...] = ()
    under: tuple[str, ...] = ()


def _family(over: str, under: str = "", **powers: int) -> dict[str, Unit]:
    return {name: Unit(it, tuple(over.split()), tuple(under.split())) for name, it in powers.items()}


_ATOMS = {
    **_family("m", mm=-3, cm=-2, dm=-1, m=0, lfm=0, meter=0, metre=0, millimeter=-3, millimetre=-3),
    **_family("m m", qm=0, sqm=0),
    **_family("m m m", cbm=0),
    **_family("N", n=0, kn=3, mn=6),
    **_family("N", "m m", pa=0, kpa=3, mpa=6, gpa=9),
    **_family("kg", g=-3, kg=0, t=3),
    **_family("rad", rad=0, mrad=-3),
    **_family("degree", deg=0, degree=0, degrees=0, grad=0),
    **_family("", "s", hz=0),
    **_family("s", s=0),
    **_family("min", min=0, minutes=0, minuten=0),
    **_family("EUR", eur=0, euro=0),
    **_family("CO2", co2e=0, co2eq=0, co2=0),
    **_family("", each=0, stk=0, stück=0),
    **_family("percent", percent=0, permille=-1),
}
_SIGNS = str.maketrans(
    {"°": "deg", "€": "eur", "%": "percent", "‰": "permille", "\u2212": "-", "\u2044": "/"}
)
_FACTOR = re.compile(rf"({'|'.join(sorted(_ATOMS, key=len, reverse=True))})(-?[1-6])?")
_NO_UNIT = ("", "-", "--", "\u2013", "\u2014", "1", "/")


def _spelling(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().translate(_SIGNS).replace(" per ", "/")
    return re.sub(r"[\s^*·⋅.()]", "", plain)


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit | None:
    """None if the text is no unit that we know."""
    spelling = _spelling(text)
    if spelling in _NO_UNIT:
        return Unit(0)
    power, over, under = 0, list[str](), list[str]()
    for position, part in enumerate(spelling.split("/")):
        if _FACTOR.sub("", part) and (position, part) != (0, "1"):
            return None
        for name, digits in _FACTOR.findall(part):
            atom, exponent = _ATOMS[name], int(digits or 1) * (-1 if position else 1)
            power += atom.power * exponent
            over += (atom.over if exponent > 0 else atom.under) * abs(exponent)
            under += (atom.under if exponent > 0 else atom.over) * abs(exponent)
    return Unit(power, tuple(sorted(over)), tuple(sorted(under)))


def power_between(given: str, wanted: str) -> int | None:
    """The power of ten that takes a value from one unit to the other; None if there is none."""
    if _spelling(given) == _spelling(wanted):
        return 0
    source, target = parse_unit(given), parse_unit(wanted)
    if source is None or target is None:
        return None
    if target == Unit(0) and source[1:] == (("percent",), ()):
        return source.power - 2
    return source.power - target.power if source[1:] == target[1:] else None


def shifted(value: float, power: int) -> float:
    """A value with its decimal point moved: 0.14 m is 140 mm, where a product gives 140.00000000000003."""
    return float(Decimal(repr(value)).scaleb(power))


def converted(values: NDArray[np.float64], power: int) -> NDArray[np.float64]:
    if not power:
        return values
    distinct, positions = np.unique(values, return_inverse=True)
    return np.array([shifted(value, power) for value in distinct.tolist()])[positions]


def unit_text(unit: str) -> str:
    """For a sentence: "h is in mm", "psi_2 is a pure number"."""
    return f"in {unit}" if unit else "a pure number"
