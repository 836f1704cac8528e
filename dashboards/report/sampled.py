"""The answer of a sensitivity or scatter study."""

from dashboards import spreads, theme
from dashboards.design_html import banner, bar, named, note, section, value_text
from dashboards.markup import Html, capitalised, join, prose, table, tag, unit_text
from dashboards.report.answers import counted_warnings, listed
from dashboards.report.charts import histogram_chart, sobol_chart, tornado_chart
from optimizer.results import sampling_wording as wording
from optimizer.results.result import Result
from optimizer.text import number_text

LEVELS = ("0.01", "0.05", "0.5", "0.95", "0.99")


def _figure(title: str, *parts: Html | None) -> Html:
    return tag("div", section(title, parts), class_="whole")


def sobol(result: Result) -> Html:
    summary, model = result.summary, result.problem.model
    figures = []
    for name, about in summary["outputs"].items():
        indices, chart = summary["indices"][name], None
        if about["samples_used"]:
            chart = sobol_chart(
                name, [(model.input[it], indices[it]) for it in wording.ranked(indices, "total")]
            )
        figures.append(
            _figure(
                spreads.title("Shares of variance", model.output[name]), chart, *map(note, about["notes"])
            )
        )
    counts = f"They rest on {summary['evaluated']:,} designs, of which {summary['feasible']:,} pass."
    intervals = f"Intervals are at {100 * summary['confidence']:g} %."
    return join(
        banner("Sobol indices", f"{counts} {wording.HOW_TO_READ_INDICES} {intervals}", "plain"),
        figures,
        listed("Outside the model's range", wording.range_texts(model, summary)),
        counted_warnings(model, summary["warnings"], summary["evaluated"], "designs"),
    )


def local(result: Result) -> Html:
    summary, model = result.summary, result.problem.model
    headline, _, text = wording.centre_text(model, summary["centre"]).partition(": ")
    moved = f" Each input moves by {100 * summary['share']:g} % to either side." if summary["share"] else ""
    along = [
        (named(model.input[name]), prose(wording.stretches_text(model, name, line)))
        for name, line in summary["inputs"].items()
    ]
    return join(
        banner(
            headline,
            capitalised(text) + moved,
            "plain" if summary["centre"]["outputs"]["feasible"] else "bad",
        ),
        (
            _figure(spreads.title("Tornado", it.output), tornado_chart(it), note(it.caption))
            for it in spreads.tornadoes(result)
        ),
        section("Verdict and governing check along each input", table(along, style="small")),
        listed("Bear in mind", summary["notes"]),
    )


def scatter(result: Result) -> Html:
    summary, model = result.summary, result.problem.model
    causes = [
        (
            capitalised(cause),
            wording.percent(it["share"]),
            wording.interval_text(it),
            bar(it["share"], theme.BAD),
        )
        for cause, it in wording.failure_causes(model, summary).items()
    ]
    quantiles = [
        (
            named(model.find(name)),
            *(
                value_text(model, name, q) if name in model.output else number_text(q)
                for q in map(it["quantiles"].get, LEVELS)
            ),
            tag("small", unit_text(model.find(name).unit)),
        )
        for name, it in summary["spread"].items()
        if it["quantiles"] and it["min"] != it["max"]
    ]
    head = ["", *(f"{100 * float(level):g} %" for level in LEVELS), ""]
    charts = (
        section(it.item.meaning, histogram_chart(it), note(it.caption)) for it in spreads.histograms(result)
    )
    tone = "bad" if summary["failing"]["count"] else "plain"
    return join(
        banner(wording.scatter_headline(summary).rstrip("."), wording.NOT_COLLAPSE, tone),
        section(
            "What they fail by",
            table(causes, head=["", "Share", "Interval", ""], right=[1, 2], style="shares"),
            note("A design counts under every check that it misses." * bool(causes)),
        ),
        tag("div", charts, class_="pairs"),
        section("Quantiles", table(quantiles, head=head, right=range(1, len(LEVELS) + 1), style="small")),
        listed("Bear in mind", [*wording.range_texts(model, summary), *wording.spread_notes(summary)]),
        counted_warnings(model, summary["warnings"], summary["evaluated"], "designs"),
    )
