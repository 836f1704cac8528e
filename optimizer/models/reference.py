"""A model's declarations as tables of text, for `verbund models` and the manual."""

from typing import NamedTuple

from optimizer.models.inputs import Input, Row, When, Word
from optimizer.models.model import Model


class TextTable(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def condition_text(when: When) -> str:
    return " and ".join(f"{name} = {' or '.join(words)}" for name, words in when.items())


def input_text(item: Input) -> str:
    """All that is declared about an input, in sentences."""
    words = f": {', '.join(item.choices)}" if isinstance(item, Word) and not isinstance(item, Row) else ""
    parts = [
        f"{item.meaning}{words}.",
        item.help,
        f"`{item.listed_by}` lists them." if isinstance(item, Row) else "",
        f"Only with {condition_text(item.when)}." if item.when else "",
        f"Default: {item.source}." if item.source else "",
    ]
    return " ".join(filter(None, parts))


def reference_tables(model: Model) -> list[TextTable]:
    inputs = [(it.name, it.unit, it.default_text, input_text(it)) for it in model.inputs]
    outputs = [
        (it.name, it.unit, f"{it.meaning}{': ' * bool(it.choices)}{', '.join(it.choices)}. {it.help}".strip())
        for it in model.outputs
    ]
    checks = [(f"u_{it.name}", it.meaning + " (detailing)" * it.detailing, it.clause) for it in model.checks]
    limits = [(it.name, it.text, "no result" if it.no_result else "fails") for it in model.limit.values()]
    standing = [(condition_text(it.when) or "always", it.text) for it in model.standings]
    tables = [
        TextTable("Standing", ("when", "how far it can be trusted"), list(standing)),
        TextTable("Inputs", ("name", "unit", "default", "meaning"), list(inputs)),
        TextTable("Outputs", ("name", "unit", "meaning"), list(outputs)),
        TextTable("Checks", ("name", "what is checked", "clause"), list(checks)),
        TextTable("Limits", ("name", "needs", "otherwise"), list(limits)),
        TextTable(
            "Warnings", ("name", "message"), [(f"warn_{it.name}", it.message) for it in model.advisories]
        ),
    ]
    return [table for table in tables if table.rows]
