"""From columns of values to the bytes of a file, with each distinct value spelt only once."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic_core import to_json

SINGLE_DIGITS = 7
"""What single precision holds."""
FORMULA_LIKE = re.compile(r"[\t\r]|\s*[=+@-]")
"""Text that a spreadsheet would run, if it were typed in."""

Texts = NDArray[np.bytes_]


def spelt(
    values: NDArray[Any], numbers: Callable[[NDArray[Any]], Texts], other: Callable[[Any], str]
) -> Texts:
    """Each value in UTF-8: finite numbers by `numbers`, and words, flags and the rest by `other`."""
    codes, distinct = _factorised(values.ravel())
    finite = np.isfinite(distinct) if values.dtype.kind in "iuf" else np.zeros(len(distinct), dtype=bool)
    if finite.size and finite.all():
        return numbers(distinct).take(codes)
    rest = np.array([other(it).encode(errors="replace") for it in distinct[~finite].tolist()], dtype=bytes)
    if not finite.any():
        return rest.take(codes)
    plain = numbers(distinct[finite])
    texts = np.empty(len(distinct), dtype=np.result_type(plain, rest))
    texts[finite], texts[~finite] = plain, rest
    return texts.take(codes)


def _factorised(values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    if values.dtype == bool:
        return values.view(np.int8), np.array([False, True])
    if values.size and np.all(values == values[0]):
        return np.zeros(len(values), dtype=np.intp), values[:1]
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    return codes, np.asarray(distinct)


def digits(numbers: NDArray[Any], mark: bytes = b".") -> Texts:
    """The fewest digits that give each finite number back, with `mark` before the decimals."""
    numbers = _widened(numbers) if numbers.dtype == np.float32 else numbers
    listed = (to_json(numbers.tolist())[1:-1] + b",").replace(b".0,", b",")
    return np.array(listed.translate(bytes.maketrans(b",.", b" " + mark)).split())


def _widened(single: NDArray[np.float32]) -> NDArray[np.float64]:
    """Single precision without its noise: 0.1, not 0.10000000149. What is over 1 stays over 1."""
    exact = single.astype(float)
    decimals = SINGLE_DIGITS - 1 - np.floor(np.log10(np.where(exact == 0, 1, np.abs(exact))))
    up, down = 10 ** np.maximum(decimals, 0), 10 ** np.maximum(-decimals, 0)
    rounded = np.rint(exact * up / down) * down / up
    return np.where((exact > 1) & (rounded == 1), 1.000001, rounded)


def interleaved(parts: Sequence[Texts | bytes], count: int) -> bytes:
    """The parts of the first row, then those of the second, and so on. A part may hold for all rows."""
    arrays = [np.asarray(part) for part in parts]
    rows = np.empty(count, dtype=[("", it.dtype) for it in arrays])
    for name, array in zip(rows.dtype.names or (), arrays, strict=True):
        rows[name] = array
    return rows.tobytes().translate(None, b"\0")  # the padding of each part to its longest text
