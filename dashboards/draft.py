"""A study as the form holds it: the text of each field, until it is read as a study."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from dashboards.typed import read_number, read_value, typed_text
from optimizer.errors import InputError
from optimizer.models.inputs import Input, Number, Table, Word
from optimizer.models.model import Model
from optimizer.study.problem import Problem
from optimizer.study.requirements import is_number, read_requirements
from optimizer.study.resolve import resolve
from optimizer.study.schema import JOBS, Study
from optimizer.study.variables import read_variable

ROLES = {
    "fixed": "Fixed",
    "range": "Vary: range",
    "list": "Vary: list",
    "each range": "Table: range",
    "each list": "Table: list",
    "normal": "Normal",
    "lognormal": "Lognormal",
}
FIELDS = {
    "fixed": ("value",),
    "range": ("from", "to", "step"),
    "list": ("values",),
    "normal": ("mean", "cov"),
    "lognormal": ("mean", "cov"),
}
SETTINGS = {
    "optimise": ("minimise", "maximise"),
    "sweep": ("samples",),
    "sensitivity": ("of", "method", "samples"),
    "scatter": ("samples",),
}
"""What the form asks of each job. A study's other settings are carried along."""


@dataclass
class Entry:
    """What the form says of one input. `texts` is by field; a list's values are joined by semicolons."""

    role: str = "fixed"
    texts: dict[str, str] = field(default_factory=dict)

    @property
    def fields(self) -> tuple[str, ...]:
        return FIELDS[self.role.removeprefix("each ")]


def roles_for(item: Input, job: str) -> list[str]:
    roles = ["fixed", "range", "list"]
    roles += {"optimise": ["each range", "each list"], "sweep": []}.get(job, ["normal", "lognormal"])
    return [it for it in roles if isinstance(item, Number) or it == "fixed" or it.endswith("list")]


@dataclass
class Draft:
    model: Model
    title: str
    job: str
    entries: dict[str, Entry]
    settings: dict[str, dict[str, Any]]
    """By job, so that a change of mind loses nothing."""
    bounds: dict[str, dict[str, str]]
    """Required limits on numbers: the texts of `min` and `max`."""
    without: list[str]
    """Warnings that no design may carry."""
    carried: dict[str, dict[str, Any]]
    """Lines that the form has no field for, by table."""

    @classmethod
    def of(cls, model: Model, keys: Mapping[str, Any]) -> "Draft":
        """From the keys of a study file."""
        job = next(job for job in JOBS if job in keys)
        entries = {
            it.name: Entry("fixed", _usual_texts(it)) for it in model.inputs if not isinstance(it, Table)
        }
        carried: dict[str, dict[str, Any]] = {
            "files": dict(keys.get("files", {})),
            "require": {},
            "fixed": {},
        }
        for table in ("fixed", "vary", "for_each"):
            for name, written in keys.get(table, {}).items():
                if isinstance(item := model.find_input(name), Table):
                    carried["fixed"][name] = written
                else:
                    entries[name].role, texts = _entry_of(item, table, written)
                    entries[name].texts |= texts
        bounds, without = {}, []
        for name, written in keys.get("require", {}).items():
            if isinstance(written, dict) and is_number(model.find(name)):
                bounds[name] = {key: typed_text(it) for key, it in written.items()}
            elif written is False and name.startswith("warn_") and name in model.output:
                without.append(name)
            else:
                carried["require"][name] = written
        settings: dict[str, dict[str, Any]] = {it: {} for it in JOBS}
        settings |= {"optimise": dict(model.objective or {}), job: dict(keys[job])}
        settings["sensitivity"].setdefault("of", ["u_max"])
        return cls(model, keys.get("title", ""), job, entries, settings, bounds, without, carried)

    def names(self, item: Input) -> bool:
        """Whether the study says anything of an input."""
        entry = self.entries[item.name]
        return entry.role != "fixed" or entry.texts["value"] != typed_text(item.default)

    def read(self, folder: Path) -> "Reading":
        """The study's keys and problem, or else each mistake under the name of its field."""
        keys: dict[str, Any] = {"title": self.title, "model": self.model.name}
        keys |= {
            table: dict(self.carried.get(table, {})) for table in ("fixed", "vary", "for_each", "require")
        }
        keys["files"] = dict(self.carried["files"])
        mistakes: dict[str, str] = {}
        for name, entry in self.entries.items():
            try:
                self._read_entry(keys, self.model.input[name], entry)
            except InputError as error:
                mistakes[name] = str(error)
        for name, texts in self.bounds.items():
            try:
                written = {key: read_number(it) for key, it in texts.items() if it.strip()}
                read_requirements(self.model.find(name), written)
                keys["require"][name] = written
            except InputError as error:
                mistakes[f"require {name}"] = str(error)
        keys["require"] |= dict.fromkeys(self.without, False)
        keys[self.job] = {key: it for key, it in self.settings[self.job].items() if it not in ("", [], None)}
        try:
            if isinstance(samples := keys[self.job].get("samples"), str):
                keys[self.job]["samples"] = read_number(samples)
        except InputError as error:
            mistakes["job"] = f"samples: {error}"
        if mistakes:
            return Reading(keys, None, mistakes)
        try:
            files = {key: folder / file for key, file in keys["files"].items()}
            return Reading(keys, resolve(Study(**keys | {"model": self.model, "files": files})), {})
        except InputError as error:
            return Reading(keys, None, self._placed(str(error)))

    def _read_entry(self, keys: dict[str, Any], item: Input, entry: Entry) -> None:
        texts = {name: entry.texts.get(name, "").strip() for name in entry.fields}
        own_rows = isinstance(item, Word) and bool(self.carried["files"])
        if entry.role not in roles_for(item, self.job):
            raise InputError(f"“{ROLES[entry.role]}” does not go with this kind of study. Choose another.")
        if entry.role == "fixed":
            if texts["value"]:
                value = texts["value"] if own_rows else read_value(item, texts["value"])
                keys["fixed"] |= {} if value == item.default else {item.name: value}
            return
        written: Any
        if "values" in texts:
            listed = re.split(r";" if isinstance(item, Word) else r"[;\s]+|,\s+", texts["values"])
            written = [it.strip() if isinstance(item, Word) else read_value(item, it) for it in listed if it]
            if not written:
                raise InputError("give one value or more.")
        elif "mean" in texts:
            written = {"dist": entry.role, "mean": read_value(item, texts["mean"])}
            written["cov"] = read_number(texts["cov"])
        else:
            written = {end: read_value(item, texts[end]) for end in ("from", "to")}
            written |= {"step": read_number(texts["step"])} if texts["step"] else {}
            if not texts["step"] and not getattr(item, "whole", False) and self._needs_steps(entry):
                raise InputError("give a step.")
        if not own_rows:
            read_variable(item, written, [])
        keys["for_each" if entry.role.startswith("each") else "vary"][item.name] = written
        if self.job == "sensitivity" and self.settings[self.job].get("method") == "local":
            self._read_entry(keys, item, Entry("fixed", entry.texts))

    def _needs_steps(self, entry: Entry) -> bool:
        return entry.role.startswith("each") or (
            self.job == "sweep" and not self.settings["sweep"].get("samples")
        )

    def _placed(self, message: str) -> dict[str, str]:
        """An error about `[table] name` goes beside that field. The form's words replace the file's."""
        place = re.match(r"\[(\w+)\] (\w+): ", message)
        if place and place[1] in ("fixed", "vary", "for_each") and place[2] in self.entries:
            return {place[2]: message[place.end() :]}
        if "nothing varies" in message:
            return {"job": "nothing varies yet. Set an input below to a range or a list."}
        if "say what to minimise" in message:
            return {"job": "choose what to minimise or maximise."}
        message = message.replace("Add it to [vary]", "Give it a range or a list below")
        return {"job": re.sub(r"^\[\w+\]:? ", "", message)}


@dataclass(frozen=True)
class Reading:
    keys: dict[str, Any]
    problem: Problem | None
    mistakes: dict[str, str]


def _usual_texts(item: Input) -> dict[str, str]:
    """What each field offers at first, whichever role is chosen."""
    value = typed_text(item.default)
    texts = {"value": value, "values": value, "mean": value, "cov": "0.1"}
    if isinstance(item, Number) and item.typical:
        texts |= {"from": typed_text(item.typical[0]), "to": typed_text(item.typical[1])}
    return texts


def _entry_of(item: Input, table: str, written: Any) -> tuple[str, dict[str, str]]:
    each = "each " * (table == "for_each")
    if table == "fixed":
        return "fixed", {"value": _word_or_number(item, written)}
    if isinstance(written, dict):
        variable = read_variable(item, written, [])
        if (dist := variable.distribution) and dist.dist != "uniform" and dist.mean:
            cov = dist.cov or (dist.sd or 0) / abs(dist.mean)
            return dist.dist, {"mean": typed_text(dist.mean), "cov": typed_text(cov)}
        if dist and dist.dist != "uniform":
            raise InputError(f"the form cannot show the scatter of {item.name} round a mean of 0.")
        if "count" not in written:
            ends = variable.from_unit(np.array([0.0, 1.0])) if dist else (written["from"], written["to"])
            texts = {"from": ends[0], "to": ends[1], "step": written.get("step")}
            return f"{each}range", {key: typed_text(it) for key, it in texts.items()}
        step = (variable.high - variable.low) / max(len(variable.grid) - 1, 1)
        if float(f"{step:.6g}") == round(step, 12) > 0:
            return _entry_of(
                item, table, {"from": variable.low, "to": variable.high, "step": round(step, 12)}
            )
        written = variable.written()
    listed = written if isinstance(written, list) else [written]
    return f"{each}list", {"values": "; ".join(_word_or_number(item, it) for it in listed)}


def _word_or_number(item: Input, value: Any) -> str:
    """A word in its declared spelling. A pattern, or a row of the user's own table, stays as it is."""
    if isinstance(item, Word):
        with suppress(InputError):
            return item.choices[item.code(value)]
    return typed_text(value) if isinstance(value, int | float) else str(value)
