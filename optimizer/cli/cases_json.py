"""The cases of a table as one JSON list, written a block at a time and built column by column."""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

import numpy as np
from pydantic_core import to_json

from optimizer.models.batch import blocks, keep_freed_memory, take
from optimizer.models.inputs import Table
from optimizer.models.model import Model
from optimizer.models.values import Choice
from optimizer.tables.cases import Cases

CASES_PER_BLOCK = 1_000
Part = str | list[str]
"""Text that all cases of a block share, or a text for each."""


def json_pieces(model: Model, cases: Cases) -> Iterator[str]:
    """Pieces of ASCII text that make up the document, with one case on each line."""
    keep_freed_memory()
    for rows in blocks(len(cases), CASES_PER_BLOCK):
        evaluation = model.evaluate(take(cases.inputs, rows))
        inputs = {it.name: evaluation.inputs[it.name] for it in model.inputs if not isinstance(it, Table)}
        ids = list(map(json.dumps, cases.ids[rows]))
        parts = [
            ',\n{"id":',
            ids,
            ',"inputs":',
            *_object(inputs, None),
            ',"outputs":',
            *_object(evaluation, ""),
        ]
        text = _interleaved([*parts, "}"], len(ids))
        yield text if rows.start else f"[{text[1:]}"
    yield "\n]\n"


def _object(values: Mapping[str, Any], no_word: str | None) -> Iterator[Part]:
    for position, (name, value) in enumerate(values.items()):
        texts = _texts(value, no_word)
        yield f"{',' if position else '{'}{json.dumps(name)}:"
        yield texts if len(texts) > 1 else texts[0]
    yield "}" if values else "{}"


def _interleaved(parts: Iterable[Part], count: int) -> str:
    """The parts of the first case, then those of the second, and so on."""
    columns: list[Any] = []
    for shared, run in groupby(parts, lambda part: isinstance(part, str)):
        alike: list[Any] = list(run)
        columns += [["".join(alike)] * count] if shared else alike
    cells = [""] * (count * len(columns))
    for position, column in enumerate(columns):
        cells[position :: len(columns)] = column
    return "".join(cells)


def _texts(value: Any, no_word: str | None) -> list[str]:
    """Each case's value as JSON, or just one if all are the same."""
    array = np.ravel(value.codes if isinstance(value, Choice) else value)
    if (array == array[0]).all():
        array = array[:1]
    if isinstance(value, Choice):
        words = [*value.words, no_word]
        texts = {code: json.dumps(words[code]) for code in np.unique(array).tolist()}
        return list(map(texts.__getitem__, array.tolist()))
    # Several times as fast as the standard library at the shortest digits that give a float back.
    return to_json(array.tolist(), inf_nan_mode="null").decode()[1:-1].split(",")
