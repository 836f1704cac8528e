"""The table of designs. It holds the first rows only, and the server sorts all of them."""

from typing import Any

from dashboards import states
from dashboards.design_html import value_text
from dashboards.figures.pareto import mark_colours
from dashboards.markup import Html, join, tag, unit_text
from dashboards.selection import Designs, Numbers, Selection
from dashboards.typed import brief_text
from dashboards.views.parts import action, swatch
from optimizer.models.model import Model


def listing(designs: Designs, selection: Selection, sort: str, current: Numbers) -> Html:
    if not selection.count:
        return tag("p", "No design lies in this selection.", class_="empty")
    model, rows, numbers = designs.model, designs.rows, selection.listed
    keys, colours = states.keys(model), mark_colours(designs)

    def head(name: str, *content: Any, title: str) -> Html:
        order = "descending" if sort == f"-{name}" else "ascending" if sort == name else None
        return tag("th", action(content, "sort", name, "plain", title=title), aria_sort=order)

    heads = [head("", "Verdict", title="The best first")]
    names = sorted(designs.columns, key=lambda name: name != "u_max")
    for item in map(model.find, names):
        heads.append(head(item.name, item.name, tag("small", unit_text(item.unit)), title=item.meaning))
    columns = {name: designs.values(name, numbers) for name in names}
    lines = []
    for at, (number, state) in enumerate(zip(numbers, rows.states[numbers], strict=True)):
        words = keys[state].label
        short = "Fails" if state > states.PASSES else words
        verdict = tag("td", swatch(colours[state]), short, " ★" * (number in rows.optimum), title=words)
        cells = (tag("td", cell_text(model, name, values[at])) for name, values in columns.items())
        chosen = "chosen" if number in current else None
        lines.append(tag("tr", verdict, cells, data_do="row", data_on=number, tabindex=0, class_=chosen))
    rest = f"The first {len(numbers)} of {selection.count:,}." * (selection.count > len(numbers))
    table = tag("table", tag("thead", tag("tr", heads)), tag("tbody", lines), class_="rows")
    return join(table, tag("p", rest, class_="small"))


def cell_text(model: Model, name: str, value: Any) -> str:
    return brief_text(value) if name in model.input else value_text(model, name, value)
