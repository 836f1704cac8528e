"""Designs to check: one from typed values, or one for each row of a table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError, located
from optimizer.models.catalogue import Column
from optimizer.models.inputs import Input, Number, When, Word
from optimizer.models.model import Model
from optimizer.models.reference import condition_text
from optimizer.models.values import NO_WORD, Choice, Flags
from optimizer.tables.headers import TO_IGNORE, name_and_unit
from optimizer.tables.numbers import parse_number
from optimizer.tables.reader import read_table
from optimizer.tables.sheet import Sheet
from optimizer.tables.spelling import sibling, squeezed

ID = "id"
_MEAN_OR_POINT = re.compile(r"._(.m|[A-Z])")
"""Symbols such as `f_cm` and `L_A`, which records of tests hold beside the inputs."""
_FLAG_WORDS = {"true": "yes", "wahr": "yes", "ja": "yes", "false": "no", "falsch": "no", "nein": "no"}


@dataclass(frozen=True)
class Cases:
    ids: list[str]
    """The `id` of each case, or else its row."""
    inputs: dict[str, Any]
    """Encoded: flat columns, and scalars that hold for all cases."""
    remarks: list[str]
    """What was ignored or has no effect, and what looks as if it were in another unit."""

    def __len__(self) -> int:
        return len(self.ids)


def typed_value(item: Input, text: str) -> float | str | None:
    """What a user typed for an input. Nothing stands for the default."""
    if not text.strip():
        return None
    if isinstance(item, Word):
        return item.choices[_code(item, text.strip())]
    with located(item.name):
        return parse_number(text, item.unit)


def read_cases(model: Model, path: Path, common: Mapping[str, Any] | None = None) -> Cases:
    """A table's rows as designs. The values in `common` hold for all of them."""
    common = common or {}
    items = {it.name: it for it in model.inputs if isinstance(it, Number | Word)}
    columns = [Column(name, it.unit, text=isinstance(it, Word)) for name, it in items.items()]
    sheet = read_table(path, [Column(ID, text=True), *columns], known=model.output)
    present = [items[name] for name in sheet.columns if name in items]
    if twice := [it.name for it in present if it.name in common]:
        raise InputError(
            f"{sheet.source} has a column {twice[0]}, and {twice[0]}=... is given beside it. Keep one."
        )
    absent = [it for it in items.values() if it.name not in {*sheet.columns, *common}]
    doubts = [doubt for header in sheet.ignored if (doubt := _doubt(header, model, absent, sheet.source))]
    inputs = model.encode(common) | {it.name: _encoded(it, sheet) for it in present}
    remarks = [*sheet.remarks(), *doubts, *(hint for it in present for hint in _unit_hints(it, sheet))]
    remarks += [remark for it in present if (remark := _idle(it, sheet, model, inputs))]
    if not (varied := np.any([sheet.filled(it.name) for it in present], axis=0)).all():
        place = sheet.place(int(varied.argmin()), "")
        remarks.append(f"{place} gives no input of {model.name}. Such rows are checked with the defaults.")
    labels = sheet.columns[ID].tolist() if ID in sheet.columns else [None] * len(sheet)
    ids = [label or f"row {row}" for label, row in zip(labels, sheet.row_numbers.tolist(), strict=True)]
    return Cases(ids, inputs, remarks)


def words_taken(model: Model, inputs: Mapping[str, Any]) -> dict[str, list[str]]:
    """The words that each word input takes in any design. One that the model derives may be any."""
    return {
        name: [value.words[code] for code in np.unique(value.codes)]
        for name, value in (model.defaults | dict(inputs)).items()
        if isinstance(value, Choice) and not np.any(value.codes == NO_WORD)
    }


def may_hold(when: When, model: Model, inputs: Mapping[str, Any]) -> Flags:
    """For each design, whether a condition on words can hold."""
    holds: Flags = np.True_
    for name, words in when.items():
        if isinstance(value := inputs.get(name, model.defaults.get(name)), Choice):
            codes = [code for code, word in enumerate(value.words) if word in words]
            holds = holds & np.isin(value.codes, [*codes, NO_WORD])
    return holds


def idle_text(item: Input, where: str = "") -> str:
    return f"{item.name} has no effect{where}: it acts only with {condition_text(item.when)}."


def _idle(item: Input, sheet: Sheet, model: Model, inputs: Mapping[str, Any]) -> str | None:
    """A remark on the filled cells of a column that change nothing in their rows."""
    rows = np.flatnonzero(sheet.filled(item.name) & ~may_hold(item.when, model, inputs))
    if not rows.size:
        return None
    more = f" here and in {rows.size - 1:,} more of the rows" * (rows.size > 1)
    return f"{sheet.place(int(rows[0]), item.name)}: {idle_text(item, more)}"


def _doubt(header: str, model: Model, absent: Sequence[Input], source: str) -> str | None:
    """A remark if an ignored column resembles an absent input, and an error if it surely stands for one.

    `Span` is `L`, and `q` or `q_d` must not leave a main input such as `q_k` at its default.
    """
    name = name_and_unit(header)[0]
    if name in model.output or name.casefold().startswith("info_"):
        return None
    meant = {squeezed(it.meaning): it.name for it in absent}.get(squeezed(name))
    if not meant and not _MEAN_OR_POINT.fullmatch(name):
        meant = sibling(name, (it.name for it in absent if it.main))
    if meant:
        raise InputError(f"{source}: unknown column {header!r}. Did you mean {meant!r}? {TO_IGNORE}")
    if similar := sibling(name, (it.name for it in absent if it.default is not None)):
        return f"{source}: the column {header!r} is not {similar}, which keeps its default."
    return None


def _encoded(item: Number | Word, sheet: Sheet) -> NDArray[np.float64] | Choice:
    column = sheet.columns[item.name]
    if isinstance(item, Number):
        return np.where(np.isnan(column), item.encode(None), column)
    words, codes = column.tolist(), {}
    for word in dict.fromkeys(words):
        try:
            codes[word] = _code(item, word)
        except InputError as error:
            raise InputError(f"{sheet.place(words.index(word), item.name)}: {error}") from None
    return item.choice(np.fromiter(map(codes.__getitem__, words), dtype=np.intp, count=len(words)))


def _code(item: Word, word: str | None) -> int:
    """As `Word.code`, but also for what Excel makes of `yes` and of `6.10`."""
    try:
        return item.code(word)
    except InputError as error:
        try:
            return item.code(_FLAG_WORDS.get(str(word).casefold()) or parse_number(str(word)))
        except InputError:
            raise error from None


def _unit_hints(item: Number | Word, sheet: Sheet) -> list[str]:
    """A hint for the largest or the smallest value of a column."""
    if isinstance(item, Number) and sheet.filled(item.name).any():
        column = sheet.columns[item.name]
        for row in (int(np.nanargmax(column)), int(np.nanargmin(column))):
            if hint := item.unit_hint(column[row]):
                return [f"{sheet.place(row, item.name)}: {hint}"]
    return []
