"""Values as a visitor types them, in a field or in an address."""

import re
from typing import Any

from optimizer.errors import InputError
from optimizer.models.inputs import Input, Number, Word
from optimizer.results.wording import TYPED_DIGITS
from optimizer.text import number_text

LARGEST = 1e15
BRIEF_DIGITS = 5


def read_number(text: str) -> float:
    """A decimal comma is accepted wherever it cannot be a thousands separator."""
    text = text.strip()
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{text} could mean {text.replace(',', '.')} or {text.replace(',', '')}. Write one.")
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        cause = f"{text[:30]!r} is not a number" if text else "this needs a number"
        raise InputError(f"{cause}. Write it in digits, without the unit.") from None
    if not (number == 0 or 1 / LARGEST < abs(number) < LARGEST):
        raise InputError(f"{text[:30]} is too large or too small to work with.")
    return number


def read_value(item: Input, text: str) -> Any:
    """A word, or a number that is physically possible."""
    if isinstance(item, Word):
        return item.choices[item.code(text)]
    if not isinstance(item, Number):
        raise InputError(f"{item.name} is a table, and takes no single value.")
    number = read_number(text)
    if not item.possible(number):
        raise InputError(f"{item.name} must be {item.possible_text}.")
    return number


def typed_text(value: Any) -> str:
    """A value as it would be typed; empty for none."""
    return "" if value is None else number_text(value, TYPED_DIGITS)


def brief_text(value: Any) -> str:
    """An input in few digits. If that rounds it, it says so, since the rounded design may fail."""
    short = number_text(value, BRIEF_DIGITS)
    return short if value is None or short == typed_text(value) else f"≈{short}"
