"""One visitor's look at one result. Views change it through its methods, and redraw when it has changed."""

import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import panel as pn

from dashboards import region
from dashboards.address import MOST_PINS, Query, View, link, query_of, view_of
from dashboards.opened import Opened
from optimizer.errors import InputError
from optimizer.models.design import Design


class Visit:
    def __init__(self, opened: Opened, query: Query) -> None:
        self.opened = opened
        view, self.complaints = view_of(query, opened.home, opened.model)
        self.view = sound(opened, view)
        self.tried = ""
        """What the search for the design on show tried, if that was not everything."""
        self.trouble = ""
        self._listeners: list[Callable[[], None]] = []
        self._design = lru_cache(MOST_PINS + 2)(lambda items: opened.design(dict(items)))

    @property
    def values(self) -> Mapping[str, Any]:
        """The design on show."""
        return self.view.cut.values

    def design(self, values: Mapping[str, Any] | None = None) -> Design | None:
        return self._design(tuple((self.values if values is None else values).items()))

    def address(self, path: str = "") -> str:
        return link(path, result=self.opened.name, **query_of(self.view, self.opened.home))

    def listen(self, listener: Callable[[], None]) -> None:
        """Call it now, and after each change."""
        self._listeners.append(listener)
        self._tell(listener)

    def _tell(self, listener: Callable[[], None]) -> None:
        try:
            listener()
        except InputError as error:
            self.trouble = str(error)
        except Exception:
            logging.getLogger(__name__).exception("The view %s failed.", self.address())
            self.trouble = "This view could not be drawn. The server's log has the cause."

    def show(self, view: View) -> None:
        self.view, self.trouble = sound(self.opened, view), ""
        with pn.io.hold():
            for listener in self._listeners:
                self._tell(listener)

    def change(self, **changes: Any) -> None:
        self.show(replace(self.view, **changes))

    def change_cut(self, **changes: Any) -> None:
        self.show(self.view.with_cut(**changes))

    def select(self, values: Mapping[str, Any], **changes: Any) -> None:
        """Show exactly this design."""
        self.tried = ""
        self.change_cut(values=values, **changes)

    def select_stored(self, values: Mapping[str, Any]) -> None:
        """A stored design has the study's fixed values, whatever was moved since."""
        self.select({**self.opened.home.cut.values, **values})

    def move(self, values: Mapping[str, Any], best: tuple[str, ...] | None = None) -> None:
        """Change some inputs. Those under "best" follow."""
        cut = self.view.cut
        cut = replace(cut, values={**cut.values, **values}, best=cut.best if best is None else best)
        found, self.tried = dict[str, Any](), ""
        if cut.best and self.opened.live:
            with suppress(InputError):  # the views meet the same error, and tell it
                found, self.tried = region.best_design(self.opened.problem, cut)
        self.change_cut(values={**cut.values, **found}, best=cut.best)

    def reset(self) -> None:
        home = self.opened.home.cut
        self.select(home.values, best=home.best, ranges={})

    def pin(self) -> None:
        if self.values not in self.view.pins:
            self.change(pins=(*self.view.pins, self.values)[:MOST_PINS])


def sound(opened: Opened, view: View) -> View:
    """A view without whatever this result cannot show."""
    cut, home, designs = view.cut, opened.home.cut, opened.designs
    cut = replace(cut, values=opened.settled(cut.values))
    if not opened.live:
        usable = {cut.x, cut.y} <= {*opened.movable, home.x, home.y}
        cut = replace(
            cut,
            **({} if usable else {"x": home.x, "y": home.y}),  # type: ignore[arg-type]
            best=tuple(name for name in opened.movable if name in (*cut.best, *home.best)),
            ranges={},
        )
    columns, measures = (designs.columns, designs.measures) if designs else ([], [])
    return replace(
        view,
        cut=cut,
        pins=tuple(map(opened.settled, view.pins)),
        brushes={name: it for name, it in view.brushes.items() if name in (*columns, *measures)},
        sort=view.sort if view.sort.removeprefix("-") in columns else "",
        pair=view.pair if len(set(view.pair) & set(measures)) == len(view.pair) == 2 else (),
    )
