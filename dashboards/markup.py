"""HTML and SVG from nested calls. Whatever is not already `Html` is text, and is escaped."""

import re
from collections.abc import Collection, Iterable, Sequence
from html import escape
from typing import Any

from optimizer.models.inputs import Named

_POWERS = str.maketrans("234", "²³⁴")


class Html(str):
    """Finished markup."""


def join(*parts: Any) -> Html:
    """Markup, text and iterables of them, one after the other. None is nothing."""

    def written(part: Any) -> str:
        if isinstance(part, Html):
            return part
        if isinstance(part, Iterable) and not isinstance(part, str):
            return join(*part)
        return "" if part is None else escape(str(part))

    return Html("".join(map(written, parts)))


def tag(name: str, /, *children: Any, **attributes: Any) -> Html:
    """An element. `class_` and `stroke_width` stand for `class` and `stroke-width`; None is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Html(f"<{name}{written}>{join(*children)}</{name}>")


def prose(text: str) -> Html:
    """A sentence from a model, with its units as they are printed and its `names` set apart."""
    if isinstance(text, Html):
        return text
    parts = re.split(r"`([^`]+)`", text)
    return join(tag("code", it) if at % 2 else unit_text(it) for at, it in enumerate(parts))


def bullets(texts: Iterable[str], style: str | None = None) -> Html:
    items = [tag("li", prose(text)) for text in texts]
    return tag("ul", items, class_=style) if items else Html()


def table(
    rows: Iterable[Sequence[Any]], *, head: Sequence[Any] = (), right: Collection[int] = (), style: str = ""
) -> Html:
    """Empty without rows. The columns under `right` hold numbers."""

    def line(cell: str, row: Sequence[Any]) -> Html:
        return tag("tr", (tag(cell, it, class_="vb-n" if at in right else None) for at, it in enumerate(row)))

    body = [line("td", row) for row in rows]
    header = tag("thead", line("th", head)) if head else None
    return tag("table", header, tag("tbody", body), class_=f"vb-table {style}".rstrip()) if body else Html()


def capitalised(text: str) -> str:
    """With a capital, unless it opens with a symbol such as `f_ck` or `m-k`."""
    return text[:1].upper() + text[1:] if re.match(r"(a |[a-z]{2,}(?![\w]))", text) else text


def unit_text(unit: str) -> str:
    """`kN/m2` as it is printed."""
    return re.sub(r"(?<![\w.])(?:mm|cm|m)[234]\b", lambda it: it[0].translate(_POWERS), unit).replace(
        "CO2", "CO₂"
    )


def names_itself(item: Named) -> bool:
    """Whether its meaning ends with its name, as `fibre dosage` does."""
    return item.meaning.rpartition(" ")[2] == item.name


def label_text(item: Named) -> str:
    """For an axis: `Imposed load q_k [kN/m²]`."""
    name, unit = f" {item.name}" * (not names_itself(item)), f" [{unit_text(item.unit)}]" * bool(item.unit)
    return capitalised(item.meaning) + name + unit
