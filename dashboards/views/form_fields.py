"""The lines of the form: one for each input, and one for each requirement."""

from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn

from dashboards.design_html import named
from dashboards.draft import ROLES, Entry, roles_for
from dashboards.markup import capitalised, join, tag, unit_text
from dashboards.views.parts import WIDE, Picker, column, html, row
from optimizer.models.inputs import Input, Named, Row, Word
from optimizer.models.reference import condition_text

PLACEHOLDERS = {"values": "140; 160; 180", "step": "none", "cov": "0.1"}
CAPTIONS = {"cov": "sd / mean", "value": "", "values": ""}
LONG_LIST = 40
"""From so many words on, a list offers whole families such as `IPE *`."""


class Line:
    """A label, fields, a unit, and room for a mistake."""

    def __init__(
        self, item: Named, remark: str, control: Any, changed: Callable[[], object], css: str
    ) -> None:
        self.changed = changed
        self.fields = row(css="fields")
        self.mistake = html(css="mistake", visible=False)
        name = html(named(item), tag("small", remark) if remark else None, css="name")
        unit = html(unit_text(item.unit), css="unit")
        self.panel = column(name, control, self.fields, unit, self.mistake, css=f"entry {css}")

    def text_field(self, texts: dict[str, str], key: str, name: str, placeholder: str = "") -> Any:
        """A field without a caption keeps its label for those who do not see the line."""
        caption = CAPTIONS.get(key, key)
        field = pn.widgets.TextInput(
            label=caption or name,
            value=texts.get(key, ""),
            placeholder=placeholder or PLACEHOLDERS.get(key, ""),
            css_classes=["captioned" if caption else "unlabelled"],
            **WIDE,
        )
        field.param.watch(lambda event: self.write(texts, key, event.new), "value")
        return field

    def write(self, texts: dict[str, str], key: str, text: str) -> None:
        texts[key] = text
        self.changed()

    def complain(self, mistake: str) -> None:
        self.mistake.param.update(object=join(capitalised(mistake)), visible=bool(mistake))


class InputLine(Line):
    def __init__(self, item: Input, entry: Entry, job: str, changed: Callable[[], object]) -> None:
        self.item, self.entry = item, entry
        self.role = pn.widgets.Select(label=f"Role of {item.name}", css_classes=["unlabelled"], **WIDE)
        remarks = [
            item.help,
            f"Only with {condition_text(item.when)}." if item.when else "",
            f"Default: {item.source}." if item.source else "",
        ]
        super().__init__(
            item, " ".join(filter(None, remarks)).replace("`", ""), self.role, changed, f"input-{item.name}"
        )
        self.offer(job)
        self._fill()
        self.role.param.watch(self._chose_role, "value")

    def offer(self, job: str) -> None:
        """A role that the job does not take stays on offer while it is chosen, beside its complaint."""
        roles = dict.fromkeys([*roles_for(self.item, job), self.entry.role])
        self.role.param.update(options={ROLES[it]: it for it in roles}, value=self.entry.role)

    def _chose_role(self, event: Any) -> None:
        self.entry.role = event.new
        self._fill()
        self.changed()

    def _fill(self) -> None:
        item, texts = self.item, self.entry.texts
        make = self._word_field if isinstance(item, Word) else partial(self._number_field, texts)
        self.fields.objects = [make(key) for key in self.entry.fields]
        self.panel.css_classes = ["entry", f"input-{item.name}", *["varied"] * (self.entry.role != "fixed")]

    def _number_field(self, texts: dict[str, str], key: str) -> Any:
        return self.text_field(texts, key, self.item.name, self.item.default_text if key == "value" else "")

    def _word_field(self, key: str) -> Any:
        item, texts = self.item, self.entry.texts
        assert isinstance(item, Word)
        chosen = [it.strip() for it in texts.get(key, "").split(";") if it.strip()]
        options = {it: it for it in item.choices}
        if key == "value":
            empty = {f"({item.default_text})": ""} if item.default is None else {}
            options = empty | options | {it: it for it in chosen}
            field = pn.widgets.Select(
                label=item.name, options=options, value=texts[key], css_classes=["unlabelled"], **WIDE
            )
            field.param.watch(lambda event: self.write(texts, key, event.new), "value")
            return field
        families = [f"{it.split()[0]} *" for it in item.choices if " " in it] * (
            len(item.choices) > LONG_LIST
        )
        patterns = {"All that have enough data": "*"} if isinstance(item, Row) else {}
        patterns |= {it: it for it in families}
        return Picker(
            item.name,
            patterns | options,
            chosen,
            lambda it: self.write(texts, key, ";".join(it)),
            "unlabelled",
        ).panel


class BoundLine(Line):
    def __init__(
        self, item: Named, texts: dict[str, str], remove: Any, changed: Callable[[], object]
    ) -> None:
        super().__init__(item, "", remove, changed, f"require-{item.name}")
        self.fields.objects = [self.text_field(texts, key, item.name, "none") for key in ("min", "max")]
