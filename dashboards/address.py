"""What one visitor sees of a result, and the same as the query of an address."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from dashboards.region import Cut
from dashboards.typed import read_number, read_value
from optimizer.errors import InputError
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Model
from optimizer.study.requirements import is_number

MOST_PINS = 6

Interval = tuple[float, float]
Query = Mapping[str, str]


@dataclass(frozen=True)
class View:
    cut: Cut
    """The map. Its values are the design on show."""
    tab: str = ""
    pins: tuple[Mapping[str, Any], ...] = ()
    brushes: Mapping[str, Interval] = field(default_factory=dict)
    """The raw values that a selected design must lie between."""
    passing_only: bool = False
    sort: str = ""
    """A column, after a minus if the largest come first."""
    pair: tuple[str, ...] = ()
    """The axes of the Pareto front."""

    def with_cut(self, **changes: Any) -> "View":
        return replace(self, cut=replace(self.cut, **changes))


def link(path: str = "", /, **query: Any) -> str:
    """An address relative to the dashboard's own."""
    return f"./{path}?{urlencode(query, safe=',')}"


def _exact(value: Any) -> str:
    """The open end of a brush is empty."""
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0") * math.isfinite(value)


def query_of(view: View, home: View) -> dict[str, str]:
    """All that differs from the view that the result opens with."""

    def entries(it: View) -> dict[str, str]:
        cut = it.cut
        return {
            **{"tab": it.tab, "x": cut.x, "y": cut.y, "best": ",".join(cut.best), "contours": cut.contours},
            **{f"set.{name}": _exact(value) for name, value in cut.values.items()},
            **{f"zoom.{name}": ",".join(map(_exact, ends)) for name, ends in cut.ranges.items()},
            **{f"brush.{name}": ",".join(map(_exact, ends)) for name, ends in it.brushes.items()},
            **{"passing": "1" * it.passing_only, "sort": it.sort, "pair": ",".join(it.pair)},
            **{
                f"pin.{at}": urlencode({n: _exact(v) for n, v in pin.items()})
                for at, pin in enumerate(it.pins)
            },
        }

    usual = entries(home)
    return {key: text for key, text in entries(view).items() if text != usual.get(key)}


def view_of(query: Query, home: View, model: Model) -> tuple[View, list[str]]:
    """The view that a query asks for, and a complaint for each part that was left out."""
    view, complaints = home, []
    for key, text in query.items():
        try:
            view = _with_entry(view, model, key, text)
        except InputError as error:
            complaints.append(f"The link's {key[:40]} was left out: {str(error)[:300]}")
    if view.cut.x == view.cut.y:
        view = view.with_cut(y=home.cut.x if view.cut.x == home.cut.y else home.cut.y)
    return view, complaints


def _with_entry(view: View, model: Model, key: str, text: str) -> View:
    kind, _, name = key.partition(".")
    names = list(dict.fromkeys(filter(None, text.split(","))))
    match kind:
        case "tab":
            return replace(view, tab=text)
        case "x" | "y":
            return view.with_cut(**{kind: _movable(model, [text])[0]})
        case "best":
            return view.with_cut(best=_movable(model, names))
        case "contours":
            return view.with_cut(contours=text and _numbers(model, [text])[0])
        case "set":
            return view.with_cut(values={**view.cut.values, name: read_value(model.find_input(name), text)})
        case "zoom":
            return view.with_cut(ranges={**view.cut.ranges, _numbers(model, [name])[0]: _interval(text)})
        case "brush":
            return replace(
                view, brushes={**view.brushes, model.find(name).name: _interval(text, open_ended=True)}
            )
        case "passing":
            return replace(view, passing_only=text == "1")
        case "sort":
            return replace(view, sort=text)
        case "pair":
            return replace(view, pair=_numbers(model, text.split(",")))
        case "pin":
            pin = {it: read_value(model.find_input(it), value) for it, value in parse_qsl(text)}
            return replace(view, pins=(*view.pins, {**pin})[:MOST_PINS])
    return view


def _movable(model: Model, names: Iterable[str]) -> tuple[str, ...]:
    for name in names:
        if not isinstance(model.find_input(name), Number | Word):
            raise InputError(f"{name} is a table, and cannot vary.")
    return tuple(names)


def _numbers(model: Model, names: Iterable[str]) -> tuple[str, ...]:
    for name in names:
        if not is_number(model.find(name)):
            raise InputError(f"{name} is not a number.")
    return tuple(names)


def _interval(text: str, *, open_ended: bool = False) -> Interval:
    ends = zip(text.partition(",")[::2], (-math.inf, math.inf), strict=True)
    low, high = (read_number(it) if it or not open_ended else otherwise for it, otherwise in ends)
    if low >= high:
        raise InputError("it needs two numbers, the smaller first.")
    return low, high
