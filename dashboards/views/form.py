"""The form that sets up a study from a model's declarations, saves its file and runs it."""

from collections.abc import Mapping
from functools import partial
from textwrap import shorten
from typing import Any

import panel as pn

from dashboards.address import link
from dashboards.draft import SETTINGS, Draft, Reading
from dashboards.markup import Html, bullets, capitalised, join, label_text, tag
from dashboards.server.runs import Run, Runs, designs_in
from dashboards.typed import typed_text
from dashboards.views.answer import question_html
from dashboards.views.form_fields import BoundLine, InputLine, Line
from dashboards.views.parts import WIDE, Folded, Picker, button, column, html, notice, row
from dashboards.views.running import Running
from dashboards.views.shell import frame
from optimizer.errors import InputError
from optimizer.models.inputs import Input
from optimizer.models.outputs import Output
from optimizer.study.file import parse_study
from optimizer.study.requirements import is_number
from optimizer.study.schema import Study

JOBS = {
    "optimise": ("Optimise", "The best design that passes. Two objectives give a Pareto front, and inputs "
                 "set to “Table” an optimum for each of their values."),
    "sweep": ("Sweep", "Every combination of the varied inputs, or a sample of them."),
    "sensitivity": ("Sensitivity", "Which inputs matter: over their whole ranges, or round one design."),
    "scatter": ("Scatter", "How often a design misses its checks when some inputs are random."),
}  # fmt: skip
METHODS = {"Over the whole ranges (Sobol)": "sobol", "Round one design (tornado)": "local"}
LABELS = {"minimise": "Minimise", "maximise": "Maximise", "of": "Of these outputs"}


class Form:
    def __init__(self, runs: Runs, keys: Mapping[str, Any]) -> None:
        self.runs, self.folder = runs, runs.folder
        self.model = self.folder.model(keys["model"])
        self.folder.refuse_outside(keys.get("files", {}))
        self.draft = Draft.of(self.model, keys)
        self.lines: dict[str, Line] = {}
        self.folds: dict[str, Folded] = {}
        self.saved: tuple[str, str] | None = None
        """The text that was last written, and its file's stem."""
        self.running = Running(runs)
        self.summary, self.job_mistake = html(css="summary"), html(css="mistake job", visible=False)
        self.settings, self.bounds = column(), column()
        self.body = column(self._question(), self._inputs(), self._requirements(), css="stack")
        self._show_settings()
        self.check()

    def _question(self) -> Any:
        title = pn.widgets.TextInput(label="Title", value=self.draft.title, max_length=200, **WIDE)
        title.param.watch(self._titled, "value")
        options = {name: job for job, (name, _) in JOBS.items()}
        job = pn.widgets.RadioButtonGroup(
            options=options, value=self.draft.job, css_classes=["choice"], margin=0
        )
        job.param.watch(self._chose_job, "value")
        models = {capitalised(self.folder.model(it).title or it): it for it in self.folder.model_names()}
        model = pn.widgets.Select(label="Model", options=models, value=self.model.name, **WIDE)
        model.param.watch(
            lambda it: self.running.address.param.update(goto=link(page="form", model=it.new)), "value"
        )
        return column(
            html(tag("h2", "The question")),
            row(model, title, css="toolbar bare"),
            job,
            self.settings,
            self.job_mistake,
            css="card stack",
        )

    def _titled(self, event: Any) -> None:
        self.draft.title = event.new
        self.check()

    def _chose_job(self, event: Any) -> None:
        self.draft.job = event.new
        self._show_settings()
        for line in self.lines.values():
            if isinstance(line, InputLine):
                line.offer(event.new)
        self.check()

    def _numbers(self, *, inputs: bool) -> dict[str, str]:
        """Quantities first, as they are what most studies are about."""
        model = self.model
        items: list[Input | Output] = [
            *(it for it in model.outputs if it.quantity),
            *(it for it in model.inputs if inputs and it.main),
            model.output["u_max"],
            *model.output.values(),
            *(it for it in model.inputs if inputs),
        ]
        return {label_text(it): it.name for it in items if is_number(it)}

    def _show_settings(self) -> None:
        job = self.draft.job
        fields = row(*(self._setting(job, key) for key in SETTINGS[job]), css="toolbar bare")
        self.settings.objects = [html(tag("p", JOBS[job][1], class_="small hint")), fields]

    def _setting(self, job: str, key: str) -> Any:
        settings = self.draft.settings[job]
        value = settings.get(key)

        def write(new: Any) -> None:
            settings[key] = new
            self.check()

        if key in LABELS:
            chosen = [value] if isinstance(value, str) else value or ()
            return Picker(LABELS[key], self._numbers(inputs=key != "of"), chosen, write).panel
        if key == "method":
            field: Any = pn.widgets.Select(label="Method", options=METHODS, value=value or "sobol", **WIDE)
        else:
            usual = "none: the full grid" if job == "sweep" else "the usual number"
            field = pn.widgets.TextInput(label="Samples", value=typed_text(value), placeholder=usual, **WIDE)
        field.param.watch(lambda event: write(event.new), "value")
        return field

    def _inputs(self) -> Any:
        """The main inputs and those that the study names stand open. The rest are folded by group."""
        first, groups = [], dict[str, list[Input]]()
        items = [self.model.input[name] for name in self.draft.entries]
        for item in items:
            if item.main or self.draft.names(item) or len(items) < 12:
                first.append(item)
            else:
                groups.setdefault(item.group or "Other inputs", []).append(item)
        self.folds = {group: Folded(group, partial(self._lines, its)) for group, its in groups.items()}
        more = [html(tag("h3", "More inputs")), *(it.panel for it in self.folds.values())] if groups else []
        return column(html(tag("h2", "Inputs")), *self._lines(first), *more, css="card")

    def _lines(self, items: list[Input]) -> list[Any]:
        made = {
            it.name: InputLine(it, self.draft.entries[it.name], self.draft.job, self.check) for it in items
        }
        self.lines |= made
        return [it.panel for it in made.values()]

    def _requirements(self) -> Any:
        options = {"Choose…": ""} | self._numbers(inputs=False)
        add = pn.widgets.Select(label="Set a limit on", options=options, **WIDE)
        warnings = {shorten(it.message, 90, placeholder="…"): it.output.name for it in self.model.advisories}

        def added(event: Any) -> None:
            if event.new:
                self.draft.bounds.setdefault(event.new, {})
                add.value = ""
                self._show_bounds()
                self.check()

        def ruled_out(names: list[str]) -> None:
            self.draft.without = names
            self.check()

        add.param.watch(added, "value")
        without = Picker("Rule out designs with a warning", warnings, self.draft.without, ruled_out).panel
        self._show_bounds()
        heading = html(
            tag("h2", "Your own requirements"), tag("p", "Beyond the model's checks.", class_="small hint")
        )
        return column(
            heading, self.bounds, row(add, *[without] * bool(warnings), css="toolbar bare"), css="card"
        )

    def _show_bounds(self) -> None:
        def remove(name: str) -> None:
            self.draft.bounds.pop(name, None)
            self._show_bounds()
            self.check()

        made = {
            f"require {name}": BoundLine(
                self.model.find(name), texts, button("Remove", partial(remove, name), "quiet"), self.check
            )
            for name, texts in self.draft.bounds.items()
        }
        self.lines |= made
        self.bounds.objects = [it.panel for it in made.values()]

    def check(self) -> Reading:
        """Read the form, and show each mistake beside its field."""
        reading = self.draft.read(self.folder.path)
        mistakes = {name: self.folder.plain(InputError(it)) for name, it in reading.mistakes.items()}
        for name in mistakes.keys() & self.model.input.keys() - self.lines.keys():
            self.folds[self.model.input[name].group or "Other inputs"].toggle.value = True
        for name, line in self.lines.items():
            line.complain(mistakes.get(name, ""))
        self.job_mistake.param.update(
            object=join(capitalised(mistakes.get("job", ""))), visible="job" in mistakes
        )
        self.summary.object = self._summary(reading)
        if not self.running.run:
            self.running.tell("", "plain")
        return reading

    def _summary(self, reading: Reading) -> Html:
        if (problem := reading.problem) is None:
            places = (
                "the question" if it == "job" else it.replace("require", "the limit on")
                for it in reading.mistakes
            )
            return notice(tag("b", "Not ready to run. "), f"See {', '.join(places)}.", tone="bad")
        count, beyond = designs_in(problem), ""
        try:
            self.runs.limits.refuse_beyond(problem)
        except InputError as error:
            beyond = capitalised(str(error))
        return join(
            question_html(problem),
            tag("p", tag("b", f"{count:,}"), " designs.") if count else None,
            notice(beyond, tone="bad"),
            notice(bullets(problem.notices, "vb-list")),
        )

    def _written(self, reading: Reading) -> Study:
        """The study, as the file that it has now been saved in. Nothing is ever replaced."""
        text = Study(**reading.keys | {"model": self.folder.model_reference(self.model.name)}).to_toml()
        if not (self.saved and self.saved[0] == text):
            stem = self.runs.free_name(self.draft.title or self.model.name)
            self.folder.save(stem, text)
            self.saved = text, stem
        return parse_study(text, self.folder.path / f"{self.saved[1]}.toml")

    def save(self) -> None:
        if (reading := self.check()).problem:
            try:
                path = self._written(reading).path
                self.running.tell(f"Saved as {path and path.name} in the served folder.", "plain")
            except (InputError, OSError) as error:
                self.running.tell(f"Not saved: {self.folder.plain(error)}", "bad")

    def run(self) -> None:
        reading = self.check()

        def launch() -> Run:
            assert reading.problem
            self.runs.admit(reading.problem)
            study = self._written(reading)
            assert study.path
            return self.runs.start(study)

        if reading.problem:
            self.running.start(launch)

    def page(self) -> pn.Template:
        buttons = row(
            button("Run", self.run, "primary", **WIDE),
            button("Save the study file", self.save),
            css="toolbar bare",
        )
        aside = column(
            html(tag("h2", "Your study")), buttons, self.running.panel, self.summary, css="card stack"
        )
        return frame(f"A study: {self.model.title or self.model.name}", "form", body=self.body, aside=aside)
