"""Numbers as people type them: with a decimal point or comma, grouped thousands, or a unit."""

import math
import re

from optimizer.errors import InputError
from optimizer.tables.units import parse_unit, power_between, shifted, unit_text

MARKS = {".": "point", ",": "comma"}
TWO_READINGS = r"[+-]?[1-9][0-9]{0,2}[%s][0-9]{3}"
"""A number whose one mark may be decimal, or may group thousands."""
DATE_CURE = "Format the column as numbers or text, and type the value again."

_SIGNS = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011", "-") | dict.fromkeys("\xa0\u2009\u202f'\u2019", " ")
)
_NUMBER_AND_REST = re.compile(r"([+-]?) ?([0-9.,](?:[0-9., ]*[0-9.,])?)([eE][+-]?[0-9]+)? *(.*)", re.DOTALL)
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_MONTH = r"(?:jan|feb|mar|mär|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"\d\d?[-./ ]*{_MONTH}.*|{_MONTH}[-./ ]*\d+|\d+([-./])\d\d?\1\d*(?:[ T].*)?|\d\d?:\d\d.*", re.IGNORECASE
)


def parse_number(text: str, unit: str = "") -> float:
    """A number from the command line or a form. `7,5` is 7.5, and `1,250` is refused as ambiguous.

    If the text names a unit, the number is converted to `unit`.
    """
    digits, power = split_number(text, unit)
    if re.fullmatch(TWO_READINGS % ",", digits):
        raise InputError(two_readings(digits))
    return shifted(to_float(digits), power)


def split_number(text: str, unit: str) -> tuple[str, int]:
    """A number's digits, with no mark but the decimal one, and the power of ten that takes it to `unit`."""
    match = _NUMBER_AND_REST.fullmatch(text.translate(_SIGNS).strip())
    sign, digits, exponent, rest = match.groups("") if match else ("", "", "", "")
    if not _PLAIN.fullmatch(digits) and (grouped := _GROUPED.fullmatch(digits)):
        digits = digits.replace(grouped[1], "")
        if digits.isdigit():  # 1.250.000 tells that the decimal mark is the other one
            digits += {".": ",0", ",": ".0", " ": ""}[grouped[1]]
    if _PLAIN.fullmatch(digits) and (not rest or (rest[0] not in "-/1" and _names_unit(rest))):
        power = power_between(rest, unit) if rest else 0
        if power is None:
            raise InputError(f"{text!r} is in {rest}, but the value is {unit_text(unit)}. Convert it.")
        return sign + digits + exponent, power
    if _DATE.fullmatch(text.strip()):
        raise InputError(f"{text!r} is a date or a time, which Excel may have made of a number. {DATE_CURE}")
    shown = text if len(text) <= 40 else f"{text[:40]}..."
    raise InputError(f"{shown!r} is not a number. Write one such as 7.5 or 7,5, or leave the value out.")


def _names_unit(text: str) -> bool:
    unit = parse_unit(text)
    return unit is not None and bool(unit.over or unit.under)


def to_float(digits: str) -> float:
    if not math.isfinite(value := float(digits.replace(",", "."))):
        raise InputError(f"{digits[:40]} is too large to be a number. Correct it.")
    return value


def two_readings(digits: str, doubt: str = "") -> str:
    """The complaint about a number such as 1.250."""
    whole, decimal = re.sub("[.,]", "", digits), digits.rstrip("0").rstrip(".,")
    unmistakable = decimal if decimal != digits else f"{digits}0"
    return (
        f"{digits!r} is ambiguous{doubt}: its mark may be a decimal one, or may group thousands. "
        f"Write {unmistakable} or {whole}."
    )
