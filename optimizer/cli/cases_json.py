"""The cases of a table as one JSON list, written a block at a time and built column by column."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from pydantic_core import to_json

from optimizer.models.batch import blocks, keep_freed_memory, take
from optimizer.models.inputs import Table
from optimizer.models.model import Model
from optimizer.models.values import Choice
from optimizer.tables.cases import Cases

CASES_PER_BLOCK = 2_000


def json_pieces(model: Model, cases: Cases) -> Iterator[str]:
    """Pieces of ASCII text that make up the document, with one case on each line."""
    keep_freed_memory()
    for rows in blocks(len(cases), CASES_PER_BLOCK):
        evaluation = model.evaluate(take(cases.inputs, rows))
        inputs = {it.name: evaluation.inputs[it.name] for it in model.inputs if not isinstance(it, Table)}
        columns = [list(map(json.dumps, cases.ids[rows]))]
        given = _template(inputs, None, columns)
        found = _template(evaluation, "", columns)
        line = f'{{"id":%s,"inputs":{given},"outputs":{found}}}'
        yield ",\n" if rows.start else "[\n"
        yield ",\n".join(map(line.__mod__, zip(*columns, strict=True)))
    yield "\n]\n"


def _template(values: Mapping[str, Any], no_word: str | None, columns: list[list[str]]) -> str:
    """An object with `%s` for each value that differs between cases. Those are added to `columns`."""
    members = []
    for name, value in values.items():
        texts = _texts(value, no_word)
        if len(texts) > 1:
            columns.append(texts)
        text = "%s" if len(texts) > 1 else texts[0].replace("%", "%%")
        members.append(f"{json.dumps(name).replace('%', '%%')}:{text}")
    return f"{{{','.join(members)}}}"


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
