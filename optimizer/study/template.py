"""A commented study file to start from."""

import json
import tomllib
from typing import Any

from optimizer.models.inputs import Input, Number, Table
from optimizer.models.model import Model
from optimizer.models.reference import input_text
from optimizer.study.file import shipped_studies
from optimizer.study.schema import JOBS


def starter(model: Model) -> dict[str, Any]:
    """The keys of a study that runs: the model's simplest shipped optimisation, or else a small sweep."""
    studies = [tomllib.loads(path.read_text(encoding="utf-8")) for path in shipped_studies().values()]
    own = [it for it in studies if it["model"] == model.name and not {"files", "for_each"} & it.keys()]
    usual = [it for it in own if (model.objective or {}).items() <= it.get("optimise", {}).items()]
    if found := [it for it in usual if "optimise" in it] or [it for it in own if "sweep" in it]:
        return min(found, key=lambda it: (len(it.get("fixed", ())), len(it["vary"])))
    numbers = [it for it in model.inputs if isinstance(it, Number) and (it.typical or it.default)]
    vary = {}
    for it in sorted(numbers, key=lambda it: not it.main)[:2]:
        low, high = it.typical or sorted((0.5 * it.default, 1.5 * it.default))
        vary[it.name] = {"from": low, "to": high} | ({} if it.whole else {"count": 11})
    job = {"optimise": dict(model.objective)} if model.objective else {"sweep": {}}
    return {"title": f"A study of {model.name}", "vary": vary, **job}


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def _line(item: Input, value: Any, *, active: bool = True) -> str:
    setting = f"{'' if active else '# '}{item.name} = {'...' if value is None else _toml(value)}"
    unit = f"[{item.unit}] " if item.unit else ""
    otherwise = f" Otherwise: {item.default_text}." if value is None else ""
    return f"{setting:<27} # {unit}{input_text(item)}{otherwise}"


def template(model: Model, name: str) -> str:
    """`name` is how a study refers to the model."""
    keys = starter(model)
    fixed, vary = keys.get("fixed", {}), keys["vary"]
    held = [it for it in model.inputs if it.name not in vary and not isinstance(it, Table)]
    shown = [it for it in held if it.name in fixed or (it.main and it.default is not None)]
    job = next(job for job in JOBS if job in keys)
    lines = [
        f"# `verbund run` answers this file, and `verbund models {name}` explains every name.",
        f"title = {_toml(keys['title'])}",
        f"model = {_toml(name)}",
        "",
        "# A list, or { from, to } with a step or a count. With neither, the range is continuous.",
        "[vary]",
        *(_line(model.input[key], value) for key, value in vary.items()),
        "",
        "# One job: [optimise], [sweep], [sensitivity] or [scatter].",
        f"[{job}]",
        *(f"{key} = {_toml(value)}" for key, value in keys[job].items()),
        "",
        "# Your own limits on any input or output: u_max = { max = 0.95 }, or a warning = false.",
        "[require]",
        *(f"{key} = {_toml(value)}" for key, value in keys.get("require", {}).items()),
    ]
    if model.table_formats:
        lines += ["", "# Your own tables, relative to this file.", "[files]"]
        lines += [f'# {key} = "{key}.csv"' for key in model.table_formats]
    lines += ["", "[fixed]", *(_line(it, fixed.get(it.name, it.default)) for it in shown)]
    for group in dict.fromkeys(it.group for it in held if it not in shown):
        lines += ["", f"# {group or 'Other inputs'}: the defaults"]
        lines += [_line(it, it.default, active=False) for it in held if it.group == group and it not in shown]
    return "\n".join(lines) + "\n"
