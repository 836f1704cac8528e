"""The small pieces that every page is made of."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from dashboards.markup import Html, join, tag

CROSS = "\N{MULTIPLICATION SIGN}"
WIDE: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}
FULL: dict[str, Any] = {"sizing_mode": "stretch_both", "margin": 0}


def html(*content: Any, css: str = "", **options: Any) -> pn.pane.HTML:
    """Whatever is not `Html` is shown as text."""
    return pn.pane.HTML(join(*content), disable_math=True, css_classes=css.split(), **WIDE | options)


def column(*objects: Any, css: str = "", **options: Any) -> pn.Column:
    return pn.Column(*objects, css_classes=css.split(), **WIDE | options)


def row(*objects: Any, css: str = "", **options: Any) -> pn.Row:
    return pn.Row(*objects, css_classes=css.split(), **WIDE | options)


def plot(figure: Any, css: str) -> pn.Column:
    """A Bokeh figure that fills its room."""
    return column(pn.pane.Bokeh(figure, **FULL), css=css, **FULL)


def button(label: str, action: Callable[[], object], css: str = "", **options: Any) -> pn.widgets.Button:
    return pn.widgets.Button(
        label=label, on_click=lambda _: action(), css_classes=css.split(), **{"margin": 0} | options
    )


def notice(*content: Any, tone: str = "caution") -> Html:
    """`tone` is `caution`, `bad` or `plain`. Empty without content."""
    body = join(*content)
    return tag("div", body, class_=f"notice {tone}", role="status") if body else Html()


def action(label: Any, do: str, on: Any = "", css: str = "button", **attributes: Any) -> Html:
    """A button within `Clickable` markup."""
    return tag("button", label, type="button", class_=css, data_do=do, data_on=on, **attributes)


def swatch(colour: str, css: str = "") -> Html:
    return tag("i", class_=f"swatch {css}".rstrip(), style=f"background-color:{colour}")


class Folded:
    """A heading that unfolds. Its content is made on first use, which keeps a page of 140 inputs light."""

    def __init__(self, title: str, make: Callable[[], list[Any]]) -> None:
        self._make, self._body = make, column(visible=False)
        self.toggle = pn.widgets.Toggle(label=title, css_classes=["fold"], **WIDE)
        self.toggle.param.watch(self._turn, "value")
        self.panel = column(self.toggle, self._body)

    def _turn(self, event: Any) -> None:
        if event.new and not self._body.objects:
            self._body.objects = self._make()
        self._body.visible = event.new


class Clickable(JSComponent):
    """Markup in which a click on an element with `data-do` calls the handler of that name with `data-on`."""

    markup = param.String()
    _esm = """
    export function render({ model }) {
      const box = document.createElement("div")
      const draw = () => { box.innerHTML = model.markup }
      const act = (event) => {
        const source = event.target.closest("[data-do]")
        if (source?.ariaSelected == "false") source.classList.add("waiting")
        if (source) model.send_msg({ do: source.dataset.do, on: source.dataset.on })
      }
      box.addEventListener("click", act)
      box.addEventListener("keydown", (event) => event.key == "Enter" && event.target.tabIndex == 0
        && event.target.tagName != "BUTTON" && act(event))
      model.on("markup", draw)
      draw()
      return box
    }
    """

    def __init__(self, handlers: dict[str, Callable[[str], object]], css: str = "", **options: Any) -> None:
        super().__init__(css_classes=css.split(), **WIDE | options)  # type: ignore[no-untyped-call]
        self._handlers = handlers

    def fill(self, *content: Any) -> None:
        self.markup = str(join(*content))

    def _handle_msg(self, data: Any) -> None:
        self._handlers[data["do"]](str(data["on"]))


class AddressBar(JSComponent):
    """The browser's address. `shown` replaces it, with no step in the history; `goto` leaves the page."""

    shown = param.String()
    goto = param.String()
    _esm = """
    export function render({ model }) {
      let waiting
      const show = () => model.shown && history.replaceState(null, "", model.shown)
      model.on("shown", () => { clearTimeout(waiting); waiting = setTimeout(show, 150) })
      model.on("goto", () => model.goto && location.assign(model.goto))
      show()
    }
    """

    def __init__(self) -> None:
        super().__init__(width=0, height=0, margin=0)  # type: ignore[no-untyped-call]


class Picker:
    """Several of many options. Panel's MultiChoice would render a user's words as markup."""

    def __init__(
        self,
        label: str,
        options: Mapping[str, str],
        chosen: Iterable[str],
        changed: Callable[[list[str]], None],
        css: str = "",
    ) -> None:
        self._texts = {value: text for text, value in options.items()}
        self._chosen, self._changed = list(chosen), changed
        self._add = pn.widgets.Select(
            label=label, options={"Add…": "", **options}, css_classes=css.split(), **WIDE
        )
        self._add.param.watch(self._added, "value")
        self._chips = Clickable(
            {"remove": lambda gone: self._set(it for it in self._chosen if it != gone)}, "picked"
        )
        self.panel = column(self._add, self._chips)
        self._draw()

    def _added(self, event: Any) -> None:
        if event.new:
            self._add.value = ""
            self._set([*self._chosen, event.new])

    def _set(self, chosen: Iterable[str]) -> None:
        self._chosen = list(dict.fromkeys(chosen))
        self._draw()
        self._changed(self._chosen)

    def _draw(self) -> None:
        chips = [
            action(f"{self._texts.get(it, it)} {CROSS}", "remove", it, "chip", title="Remove")
            for it in self._chosen
        ]
        self._chips.fill(tag("div", chips, class_="chips") if chips else None)
