"""The frame round every page: the bar at the top, the style sheet, and the pages that need no session."""

from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import Any
from urllib.parse import quote

import panel as pn
from bokeh.models import CustomJS

from dashboards import design_html, theme
from dashboards.address import link
from dashboards.markup import Html, join, tag
from dashboards.views.parts import column, html

COLOURS = ("INK", "MUTED", "RULE", "PAPER", "BACKDROP", "BRAND", "ACCENT", "GOOD", "BAD", "CAUTION", "STAR")
LOGO = Html(
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 28 28" aria-hidden="true">'
    f'<rect width="28" height="28" rx="6" fill="{theme.ACCENT}"/>'
    '<path d="M4 5h20v6H4z" fill="#fff" opacity=".6"/>'
    '<path d="M8 12h12v2h-5v7h5v2H8v-2h5v-7H8zM13 7h2v5h-2z" fill="#fff"/></svg>'
)
ICON = f"data:image/svg+xml,{quote(LOGO)}"
POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; base-uri 'self'; form-action 'self'"
"""The browser itself refuses whatever would come from another host."""

COVER_THE_PAGE = 'setTimeout(() => { document.getElementById("lost").hidden = false }, 500)'
"""Without its server, a page would keep its verdict while the sliders move."""

TEMPLATE = """
{% extends base %}
{% block preamble %}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{{ policy }}">
<link rel="icon" href="{{ app_favicon }}">
{% endblock %}
{% block contents %}
<header>{{ brand }}<h1>{{ heading }}</h1>{{ embed(roots.actions) }}</header>
<main class="{{ layout }}">
{% for name in areas %}<div class="{{ name }}">{{ embed(roots[name]) }}</div>{% endfor %}
</main>
<div id="lost" hidden><p>The dashboard no longer answers, so this page may be out of date.</p>
<a class="button primary" href="">Load it again</a></div>
{% endblock %}
"""


@cache
def style_sheet() -> str:
    colours = "".join(f"--{name.lower()}:{getattr(theme, name)};" for name in COLOURS)
    own = (files("dashboards.views") / "style.css").read_text(encoding="utf-8")
    return f":root{{{colours}--font:{theme.FONT};}}\n{design_html.CSS}\n{own}"


def style_address() -> str:
    """It changes with the sheet, so that a browser may keep its copy."""
    return f"style.css?v={sha256(style_sheet().encode()).hexdigest()[:12]}"


class Frame(pn.Template):
    heading = ""

    def __repr__(self) -> str:
        """Panel asks for this with each area that is added, and its own lists every widget."""
        return "Frame"

    def server_doc(self, doc: Any = None, title: str | None = None, location: Any = False) -> Any:
        document = super().server_doc(doc, " · ".join(filter(None, (self.heading, "verbund"))), location)
        document.config.update(reconnect_session=False, notify_connection_status=False)
        document.js_on_event("connection_lost", CustomJS(code=COVER_THE_PAGE))
        return document


def frame(heading: str, layout: str, actions: Any = "", **areas: Any) -> pn.Template:
    """Each area is laid out on its own, so that a change in one does not redraw the others."""
    page = Frame(
        TEMPLATE,
        items={"actions": html(actions, sizing_mode=None) if isinstance(actions, str) else actions, **areas},
    )
    variables = {
        "heading": join(heading),
        "brand": tag(
            "a", LOGO, "verbund", href=link(page="start"), class_="brand", title="All results and studies"
        ),
        "layout": layout,
        "areas": list(areas),
        "policy": POLICY,
        "app_favicon": ICON,
        "apple_icon": ICON,
    }
    for name, value in variables.items():
        page.add_variable(name, value)
    page.heading = heading
    return page


def message_page(heading: str, text: str) -> pn.Template:
    back = tag("a", "All results and studies", href=link(page="start"), class_="button primary")
    body = html(tag("h2", heading), tag("p", text), back, css="card message")
    return frame("", "sheet", body=column(body))


def login_page(complaint: str = "") -> str:
    """It stands alone, since no file is served without the password."""
    form = tag(
        "form",
        tag("div", LOGO, "verbund", class_="brand"),
        tag("label", "Password", for_="password"),
        Html(
            '<input id="password" name="password" type="password" autocomplete="current-password" autofocus>'
        ),
        tag("p", complaint, class_="mistake", role="alert") if complaint else None,
        tag("button", "Open the dashboard", class_="button primary"),
        method="post",
        class_="login",
    )
    head = join(
        Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'),
        Html(f'<link rel="icon" href="{ICON}">'),
        tag("title", "verbund"),
        tag("style", Html(style_sheet())),
    )
    return f"<!DOCTYPE html>{tag('html', tag('head', head), tag('body', form), lang='en')}"
