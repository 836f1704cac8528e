"""The legends under the plots."""

from collections.abc import Collection, Mapping
from typing import Any

from dashboards import outlines, states
from dashboards.figures.region import HATCHED
from dashboards.markup import Html, join, label_text, tag
from dashboards.region import Region
from dashboards.views.parts import swatch
from optimizer.models.model import Model

STAR = tag("i", "★", class_="star solid")
HOLLOW_STAR = tag("i", "☆", class_="star")


def key_list(*entries: Any) -> Html:
    return tag("ul", (tag("li", it) for it in entries), class_="keys")


def state_entries(model: Model, keys: Mapping[int, states.Key], hatched: Collection[int] = ()) -> list[Html]:
    """The checks come last, under one "Fails by"."""
    checks = [state for state in keys if state >= states.FIRST_CHECK]
    others = sorted(keys.keys() - checks, key=lambda it: it != states.PASSES)
    return [
        *(join(swatch(keys[it].colour, "hatched" * (it in hatched)), keys[it].label) for it in others),
        *(
            join(
                None if at else tag("b", "Fails by"),
                swatch(keys[it].colour),
                model.checks[it - states.FIRST_CHECK].meaning,
            )
            for at, it in enumerate(checks)
        ),
    ]


def map_legend(region: Region, star: Html | None) -> Html:
    """`star` is the entry for the design that the star marks."""
    passing = region.passing
    marks = [join(tag("i", class_="swatch ring"), "This design"), *filter(None, [star])]
    if not passing.any():
        marks.insert(0, tag("b", "Nothing on this map passes", class_="vb-fails"))
    elif not passing.all():
        only_checks = (passing | (region.states >= states.FIRST_CHECK)).all()
        marks.append(join(tag("i", class_="swatch edge"), "u = 1" if only_checks else "u = 1, or a limit"))
    if outlines.contours(region):
        marks.append(
            join(tag("i", class_="swatch contour"), label_text(region.model.find(region.cut.contours)))
        )
    return key_list(*marks, *state_entries(region.model, region.legend(), HATCHED))
