"""One design as an engineer's note. Each part is a list of lines, empty if there is nothing to say."""

import math
from collections.abc import Iterable, Mapping

from optimizer.cli.terminal import bar, columns, wrapped
from optimizer.models.design import Design, factors_used, failing_checks, used_inputs
from optimizer.models.model import Model
from optimizer.results.verdict_wording import verdict
from optimizer.results.wording import TYPED_DIGITS
from optimizer.text import number_text, utilisation_text, with_unit

STANDING_TITLE = "How far to trust it"
_GLUE = "\N{NO-BREAK SPACE}"


def paragraphs(*parts: list[str]) -> list[str]:
    """The parts that have any lines, with an empty line between them."""
    return [line for part in parts if part for line in ("", *part)][1:]


def bullets(title: str, texts: Iterable[str]) -> list[str]:
    lines = [wrapped(text, "  - ") for text in texts]
    return [title, *lines] if lines else []


def value_lines(title: str, model: Model, values: Mapping[str, object], digits: int = 4) -> list[str]:
    """Inputs or outputs, each with its unit and meaning."""
    rows = [
        (name, number_text(value, digits), model.find(name).unit, model.find(name).meaning)
        for name, value in values.items()
    ]
    return [title, *columns(rows, right=[1])] if rows else []


def verdict_lines(model: Model, design: Design) -> list[str]:
    headline, text, _ = verdict(model, design)
    return [wrapped(text, f"{headline.upper()}: ")]


def lead_lines(model: Model, design: Design) -> list[str]:
    return [wrapped(sentence) for sentence in design["lead"]]


def limit_lines(model: Model, design: Design) -> list[str]:
    return bullets("Outside the model's range", (f"{name}: {why}" for name, why in design["limits"].items()))


def check_lines(model: Model, design: Design) -> list[str]:
    """Every utilisation with its bar. The checks that do not apply share one line."""
    utilisations = {name: design["outputs"][f"u_{name}"] for name in model.check}
    if all(math.isnan(u) for u in utilisations.values()):
        return []
    marks = {design["outputs"]["governing"]: "governs"}
    marks |= dict.fromkeys(failing_checks(model, design), "FAILS")
    rows = [
        (f"u_{name}", utilisation_text(u), bar(u), marks.get(name, ""), model.check[name].meaning)
        for name, u in utilisations.items()
        if u != 0
    ]
    lines = ["Checks (a utilisation of 1 or less passes)", *columns(rows, right=[1])]
    if idle := [f"u_{name}" for name, u in utilisations.items() if u == 0]:
        lines.append(wrapped(", ".join(idle) + ".", "  Do not apply: "))
    return lines


def quantity_lines(model: Model, design: Design) -> list[str]:
    """Masses and totals, and the carbon factors and prices behind the totals."""
    amounts = _results(design, (it.name for it in model.outputs if it.quantity))
    lines = value_lines("Quantities", model, amounts)
    for total, factors in factors_used(model, design).items():
        if total in amounts and factors:
            used = ", ".join(
                f"{name} = {with_unit(value, model.input[name].unit)}".replace(" ", _GLUE)
                for name, value in factors.items()
            )
            text = wrapped(f"{used}. {model.output[total].help}".rstrip(), f"  {total} uses ")
            lines.append(text.replace(_GLUE, " "))
    return lines


def output_lines(model: Model, design: Design) -> list[str]:
    """The model's own outputs, quantities apart."""
    return value_lines(
        "Results", model, _results(design, (it.name for it in model.outputs if not it.quantity))
    )


def warning_lines(model: Model, design: Design) -> list[str]:
    return bullets("Warnings", (f"{message} ({name})" for name, message in design["warnings"].items()))


def standing_lines(model: Model, design: Design) -> list[str]:
    return bullets(STANDING_TITLE, design["standing"])


def note_lines(model: Model, design: Design, given: Iterable[str]) -> list[str]:
    """The whole note on a checked design. It shows the inputs given, and the main ones in any case."""
    used = used_inputs(model, design)
    values = {name: design["inputs"][name] for name in given}
    defaults = {it.name: used[it.name] for it in model.inputs if it.main and it.name in used.keys() - values}
    return paragraphs(
        [wrapped(f"{model.name}: {model.title}".rstrip(": ")), *verdict_lines(model, design)],
        value_lines("Inputs given", model, values, TYPED_DIGITS),
        value_lines(
            f"Main inputs left at their defaults (all: `verbund models {model.name}`)", model, defaults
        ),
        *(part(model, design) for part in (lead_lines, limit_lines, check_lines, output_lines)),
        *(part(model, design) for part in (quantity_lines, warning_lines, standing_lines)),
    )


def _results(design: Design, names: Iterable[str]) -> dict[str, object]:
    """Those of the named outputs that have a value."""
    values = {name: design["outputs"][name] for name in names}
    return {name: it for name, it in values.items() if number_text(it) not in ("", "n/a")}
