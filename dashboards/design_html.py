"""One design as fragments of HTML, for a side panel or a report. A fragment with nothing to say is empty.

Each takes the model and the design. A page needs `CSS` once, and `section` puts a heading on a fragment.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from dashboards import theme
from dashboards.markup import Html, bullets, capitalised, join, names_itself, prose, table, tag, unit_text
from optimizer.models.design import Design, factors_used, failing_checks, has_result, used_inputs
from optimizer.models.inputs import Named
from optimizer.models.model import Model
from optimizer.results import verdict_wording
from optimizer.results.wording import TYPED_DIGITS
from optimizer.text import number_text, utilisation_text

FULL_BAR = 1.25
"""The utilisation that fills a bar."""

CSS = f"""
.vb-part, .vb-verdict, .vb-table, .vb-list, .vb-note, .vb-lead {{
  font-family: {theme.FONT}; font-size: 13px; line-height: 1.4; color: {theme.INK}; overflow-wrap: break-word;
}}
.vb-part {{ margin: 16px 0 0; }}
.vb-part > h3 {{
  margin: 0 0 5px; font-size: 11px; font-weight: 700; letter-spacing: .06em; text-transform: uppercase;
  color: {theme.MUTED};
}}
.vb-verdict {{
  padding: 9px 12px; border-radius: 4px; border-left: 4px solid {theme.BAD};
  background: {theme.mixed(theme.BAD, 0.92)};
}}
.vb-verdict strong {{ display: block; font-size: 16px; color: {theme.BAD}; }}
.vb-verdict.vb-good {{ border-color: {theme.GOOD}; background: {theme.mixed(theme.GOOD, 0.91)}; }}
.vb-verdict.vb-good strong {{ color: {theme.GOOD}; }}
.vb-verdict.vb-plain {{ border-color: {theme.MUTED}; background: {theme.BACKDROP}; }}
.vb-verdict.vb-plain strong {{ color: {theme.INK}; }}
.vb-lead {{ margin: 8px 0 0; }}
.vb-note {{ margin: 5px 0 0; font-size: 11.5px; color: {theme.MUTED}; }}
.vb-table {{ width: 100%; margin: 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }}
.vb-table th, .vb-table td {{
  padding: 3px 10px 3px 0; border-bottom: 1px solid {theme.RULE}; text-align: left; vertical-align: baseline;
}}
.vb-table th:last-child, .vb-table td:last-child {{ padding-right: 0; }}
.vb-table th {{ font-size: 11.5px; font-weight: 600; color: {theme.MUTED}; }}
.vb-table .vb-n {{ text-align: right; }}
.vb-table small {{ font-size: 11px; font-weight: 400; color: {theme.MUTED}; }}
.vb-table code {{ padding: 0; background: none; font: italic 11.5px {theme.FONT}; color: {theme.MUTED}; }}
.vb-values td:nth-child(2) {{ padding-right: 5px; }}
.vb-values td:nth-child(3) {{ width: 5.4em; min-width: 5.4em; }}
.vb-values .vb-source, .vb-checks td:first-child small {{ display: block; }}
.vb-checks td {{ vertical-align: middle; }}
.vb-checks td:nth-child(2) {{ width: 30%; }}
.vb-checks td:nth-child(3) {{ width: 3.7em; line-height: 1.15; }}
.vb-checks td:nth-child(3) small {{ display: block; color: inherit; }}
.vb-fails {{ color: {theme.BAD}; }}
.vb-bar {{ position: relative; height: 10px; border-radius: 2px; background: {theme.BACKDROP}; }}
.vb-bar > div {{ height: 100%; border-radius: 2px; }}
.vb-checks .vb-bar::after {{
  content: ""; position: absolute; left: {1 / FULL_BAR:.0%}; top: -3px; bottom: -3px;
  border-left: 1.5px solid {theme.INK};
}}
.vb-list {{ margin: 0; padding: 0 0 0 17px; }}
.vb-list code, .vb-note code {{
  padding: 0; background: none; color: inherit; font: inherit; font-style: italic;
}}
.vb-list li {{ margin: 0 0 3px; }}
.vb-warn, .vb-broken {{ padding: 7px 10px 4px 26px; border-radius: 4px; }}
.vb-warn {{ background: {theme.mixed(theme.STAR, 0.83)}; }}
.vb-broken {{ background: {theme.mixed(theme.BAD, 0.92)}; }}
"""


def section(title: str, *fragments: Any) -> Html:
    body = join(*fragments)
    return tag("section", tag("h3", title), body, class_="vb-part") if body else Html()


def note(*text: Any) -> Html:
    return tag("p", body, class_="vb-note") if (body := join(*text)) else Html()


def banner(headline: str, text: Any, tone: str = "bad") -> Html:
    """`tone` is `good`, `bad` or `plain`."""
    return tag("div", tag("strong", headline), text, class_=f"vb-verdict vb-{tone}")


def bar(share: float, colour: str) -> Html:
    filled = tag("div", style=f"width:{min(share, 1):.1%};background:{colour}") if share > 0 else None
    return tag("div", filled, class_="vb-bar")


def named(item: Named) -> Html:
    """An input or output in words, and then by its name."""
    return join(capitalised(item.meaning), None if names_itself(item) else (" ", tag("code", item.name)))


def value_text(model: Model, name: str, value: Any) -> str:
    """An input is never rounded for print, as that could make it fail."""
    if name in model.output and name.startswith("u_"):
        return utilisation_text(value)
    return number_text(value, TYPED_DIGITS if name in model.input else 4)


def values_table(model: Model, texts: Mapping[str, Any], remarks: Mapping[str, str] | None = None) -> Html:
    """Inputs or outputs, each with its written value, its unit and any remark."""
    rows = []
    for name, text in texts.items():
        item, remark = model.find(name), (remarks or {}).get(name)
        label = join(named(item), tag("small", remark, class_="vb-source") if remark else None)
        rows.append((label, text, tag("small", unit_text(item.unit))))
    return table(rows, right=[1], style="vb-values")


def verdict(model: Model, design: Design) -> Html:
    headline, text, tone = verdict_wording.verdict(model, design)
    return banner(headline, capitalised(text), tone)


def lead(model: Model, design: Design) -> Html:
    """The model's own opening sentences."""
    return join(tag("p", prose(sentence), class_="vb-lead") for sentence in design["lead"])


def limits(model: Model, design: Design) -> Html:
    """Each broken limit of the model's range, and any requirement of the study that is missed."""
    texts = (join(capitalised(why), " ", tag("small", f"({name})")) for name, why in design["limits"].items())
    return bullets(texts, "vb-list vb-broken")


def checks(model: Model, design: Design) -> Html:
    """A bar for each check in its own colour, the highest first. Those that do not apply share a line."""
    every = {name: design["outputs"][f"u_{name}"] for name in model.check}
    if all(math.isnan(u) for u in every.values()):
        return Html()
    colours, failing = theme.check_colours(model), failing_checks(model, design)
    order = sorted(every.keys() - failing, key=lambda name: (model.check[name].detailing, -every[name], name))
    rows = []
    for name in (it for it in (*failing, *order) if every[it] != 0):
        check, u = model.check[name], every[name]
        figure: Any = utilisation_text(u)
        if name in failing:
            figure = tag("b", figure, tag("small", "fails"), class_="vb-fails")
        elif name == design["outputs"]["governing"]:
            figure = tag("b", figure, tag("small", "governs"))
        label = join(capitalised(check.meaning), " ", tag("small", check.clause))
        rows.append((label, bar(u / FULL_BAR, colours[name]), figure))
    idle = "; ".join(model.check[name].meaning for name, u in every.items() if u == 0)
    return join(
        table(rows, right=[2], style="vb-checks"),
        note("A check passes up to the mark, at 1. " * bool(rows), idle and f"Do not apply: {idle}."),
    )


def warnings(model: Model, design: Design) -> Html:
    return bullets(dict.fromkeys(design["warnings"].values()), "vb-list vb-warn")


def standing(model: Model, design: Design) -> Html:
    return bullets(design["standing"], "vb-list")


def quantities(model: Model, design: Design) -> Html:
    """Masses, volumes and totals."""
    texts = _results(model, design, (it.name for it in model.outputs if it.quantity))
    return values_table(model, texts, {name: model.output[name].help for name in texts})


def factors(model: Model, design: Design) -> Html:
    """The carbon factors and prices behind the totals, each with its source."""
    if not has_result(model, design):
        return Html()
    used = {name: it for group in factors_used(model, design).values() for name, it in group.items()}
    texts = {name: number_text(it) for name, it in used.items()}
    return values_table(
        model, texts, {name: factor_source(model, name, design["inputs"][name]) for name in used}
    )


def factor_source(model: Model, name: str, given: Any) -> str:
    item = model.input[name]
    return (
        "; ".join(filter(None, (item.derived * (given is None), item.source)))
        if given == item.default
        else "given"
    )


def results(model: Model, design: Design) -> Html:
    """The model's own outputs, quantities apart."""
    return values_table(model, _results(model, design, (it.name for it in model.outputs if not it.quantity)))


def inputs(model: Model, design: Design, marked: Collection[str] = ()) -> Html:
    """Every input that bears on the design, by group, but for the factors."""
    return grouped_inputs(model, input_texts(model, design, marked))


def input_texts(model: Model, design: Design, marked: Collection[str]) -> dict[str, Any]:
    """Derived values are in italics, and the `marked` ones bold."""
    texts: dict[str, Any] = {}
    for name, value in used_inputs(model, design).items():
        if name in design["derived"]:
            texts[name] = tag("i", number_text(value))
        else:
            text = value_text(model, name, value)
            texts[name] = tag("b", text) if name in marked else text
    return texts


def grouped_inputs(model: Model, texts: Mapping[str, Any]) -> Html:
    apart = {it.factors for it in model.outputs if it.factors}
    groups: dict[str, dict[str, Any]] = {}
    for name, text in texts.items():
        if model.input[name].group not in apart:
            groups.setdefault(model.input[name].group or "Inputs", {})[name] = text
    return join(section(group, values_table(model, its)) for group, its in groups.items())


def _results(model: Model, design: Design, names: Iterable[str]) -> dict[str, str]:
    texts = {name: value_text(model, name, design["outputs"][name]) for name in names}
    return {name: text for name, text in texts.items() if text not in ("", "n/a")}
