"""The first page: the folder's results and study files, a new study, and the shipped studies."""

from datetime import datetime
from typing import Any

import panel as pn

from dashboards.address import link
from dashboards.markup import Html, capitalised, join, tag
from dashboards.server.folder import Folder
from dashboards.server.runs import Runs
from dashboards.views.answer import KINDS, short_answer
from dashboards.views.parts import Clickable, action, column
from dashboards.views.running import Running
from dashboards.views.shell import frame
from optimizer.errors import InputError
from optimizer.study.file import shipped_studies
from optimizer.study.schema import Study

MOST_LISTED = 200


class Start:
    def __init__(self, runs: Runs) -> None:
        self.runs, self.folder = runs, runs.folder
        self.running = Running(runs, self.refresh)
        self.lists = Clickable(
            {"run": lambda name: self.running.start(lambda: runs.start_named(name))}, "start"
        )
        self.refresh()

    def refresh(self) -> None:
        folder = self.folder
        results = [_result_card(self.runs, name) for name in folder.result_names()[:MOST_LISTED]]
        own = [_study_line(folder, name) for name in folder.study_names()[:MOST_LISTED]]
        welcome = tag(
            "div",
            tag("h2", "Find the lightest floor that passes, and see why no lighter one does"),
            tag("p", "This folder has no results yet. Set up a study of your own, or run a ready-made one."),
            class_="welcome",
        )
        self.lists.fill(
            _part("Results", tag("div", results, class_="cards")) if results else welcome,
            _part("Study files in this folder", tag("div", own, class_="card lines")) if own else None,
            _part("Start a study", tag("div", _model_cards(folder), class_="models")),
        )

    def page(self) -> pn.Template:
        new = tag("a", "New study", href=link(page="form"), class_="button primary")
        return frame(
            f"Folder {self.folder.path.name}",
            "sheet",
            new,
            status=self.running.panel,
            body=column(self.lists),
        )


def _part(title: str, content: Html) -> Html:
    return tag("section", tag("h2", title), content, class_="part")


def _result_card(runs: Runs, name: str) -> Html:
    folder = runs.folder
    try:
        result = folder.result(name)
        with result.reading():
            tone, answer = short_answer(result)
            about = f"{KINDS.get(result.kind, result.kind)} · {result.problem.model.name}"
        written = datetime.fromtimestamp((result.path / "zarr.json").stat().st_mtime).astimezone()
    except (InputError, OSError) as error:
        why = tag("p", capitalised(folder.plain(error)), class_="answer bad")
        return tag("div", tag("small", "Cannot be opened"), tag("h4", name), why, class_="card result")
    if name in (it.result for it in runs.active()):
        tone, answer = "caution", "Running now"
    return tag(
        "a",
        tag("small", f"{about} · {written:%d %b, %H:%M}"),
        tag("h4", result.title),
        tag("p", answer, class_=f"answer {tone}"),
        tag("small", name),
        href=link(result=name),
        class_="card result",
    )


def _kind_of(study: Study) -> str:
    if asked := study.optimise:
        return (
            "table" if study.for_each else "front" if len(asked.minimise + asked.maximise) > 1 else "optimum"
        )
    return study.sensitivity.method if study.sensitivity else "scatter" if study.scatter else "grid"


def _line(name: str, study: Study, *more: Any) -> Html:
    title = study.title or name
    return tag(
        "div",
        tag("span", title, " ", tag("small", KINDS[_kind_of(study)], *more)),
        tag(
            "a", "Edit", href=link(page="form", study=name), class_="button quiet", aria_label=f"Edit {title}"
        ),
        action("Run", "run", name, aria_label=f"Run {title}"),
        class_="study",
    )


def _study_line(folder: Folder, name: str) -> Html:
    try:
        return _line(name, folder.study(name), " · ", name)
    except (InputError, OSError) as error:
        return tag(
            "div",
            tag("span", name, " ", tag("small", folder.plain(error), class_="vb-fails")),
            class_="study",
        )


def _model_cards(folder: Folder) -> list[Html]:
    shipped = {name: folder.study(name) for name in shipped_studies()}
    cards = []
    for name in folder.model_names():
        title = capitalised(folder.model(name).title or name)
        new = tag(
            "a",
            "New study",
            href=link(page="form", model=name),
            class_="button primary",
            aria_label=f"New study of {name}",
        )
        lines = join(_line(key, it) for key, it in shipped.items() if it.model == name)
        head = tag("div", tag("div", tag("h4", title), tag("small", name)), new, class_="model")
        cards.append(tag("div", head, lines, class_="card lines"))
    return cards
