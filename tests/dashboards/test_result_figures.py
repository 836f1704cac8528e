from dataclasses import replace

import holoviews as hv
import numpy as np
import pytest

from dashboards import spreads
from dashboards.figures.evidence import evidence_figures
from dashboards.figures.results import result_figures
from optimizer import Check, Model, Number, Output
from optimizer.evidence.compare import comparisons
from optimizer.models.registry import get_model
from tests.dashboards.studies import altered, result_of


@pytest.fixture
def study(tmp_path_factory):
    return lambda kind: result_of(kind, tmp_path_factory)


def layers(figure, kind):
    return figure.plot.traverse(specs=[lambda it: type(it) is kind])


def labels(figure):
    return {(x, y): text for x, y, text, _ in layers(figure, hv.Labels)[0].dframe().to_numpy()}


@pytest.mark.parametrize("kind", ["table", "sobol", "local", "scatter"])
def test_figures_render_without_a_complaint(study, kind, caplog):
    figure = result_figures(study(kind))[0]
    assert hv.render(figure.plot).xaxis[0].axis_label_text_font_style == "normal"
    assert figure.title
    assert figure.caption
    assert not caplog.records


def test_there_is_no_empty_figure(study, tmp_path):
    assert result_figures(study("grid")) == result_figures(study("optimum")) == []
    assert result_figures(altered(study("table"), tmp_path / "cut.zarr", complete=0)) == []
    assert len(result_figures(study("sobol"))) == 1  # m_deck is constant


def test_a_heat_map_has_each_answer_in_its_cell(study):
    (figure,) = result_figures(study("table"))
    assert [it.name for it in layers(figure, hv.HeatMap)[0].kdims] == ["h", "L"]
    for cell in study("table").summary["cells"]:
        text = labels(figure)[f"{cell['at']['h']:g}", f"{cell['at']['L']:g}"]
        assert text.startswith(
            f"{cell['best']['inputs']['dosage']:g}*" if cell["best"] else f"none\n{cell['stopped_by']}"
        )
    assert "In a cell marked none, no design passes" in figure.caption


@pytest.mark.parametrize(
    ("for_each", "held"),
    [({"L": [6, 9]}, [{}]), ({"f_y": [235, 355], "q_k": [2, 5], "L": [6, 9]}, [{"f_y": 235}, {"f_y": 355}])],
)
def test_the_section_leads_in_a_table_over_one_or_three_inputs(answer, for_each, held):
    result = answer(
        "beam",
        vary={"section": "IPE *"},
        fixed={"n_r": 2},
        for_each=for_each,
        optimise={"minimise": "m_steel"},
    )
    figures = result_figures(result)
    assert [it.held for it in figures] == held
    texts = [text.split("\n")[0].rstrip("*") for it in figures for text in labels(it).values()]
    assert texts == [
        it["best"]["inputs"]["section"] if it["best"] else "none" for it in result.summary["cells"]
    ]


def test_the_history_follows_the_best_passing_trial(study):
    result = replace_history(study("optimum"), [(50, True), (10, False), (55, True), (45, True)])
    (figure,) = result_figures(result)
    assert layers(figure, hv.Curve)[0].array().tolist() == [[1, 50], [3, 50], [4, 45], [4, 45]]
    assert "3 of 4 trials" in figure.caption


def replace_history(result, trials):
    other = type(result)(result.path, result.attributes)
    other.summary["history"] = [
        {"trial": at, "values": [it], "feasible": ok} for at, (it, ok) in enumerate(trials)
    ]
    return other


def test_sobol_bars_end_at_their_indices(study):
    (figure,), indices = result_figures(study("sobol")), study("sobol").summary["indices"]["u_hogging"]
    for bars, lines, kind in zip(
        layers(figure, hv.Rectangles), layers(figure, hv.Segments), ("total", "first"), strict=True
    ):
        assert bars["x1"].tolist() == [indices[name][kind] for name in bars["input"]]
        assert lines.array([0, 2]).tolist() == [indices[name][f"{kind}_interval"] for name in bars["input"]]


def test_a_tornado_spans_ten_percent_of_a_mass_that_is_proportional(study):
    tornado = next(it for it in spreads.tornadoes(study("local")) if it.output.name == "m_fibre")
    dosage = next(it for it in tornado.swings if it.item.name == "dosage")
    assert (dosage.least, dosage.greatest) == pytest.approx((0.9 * tornado.centre, 1.1 * tornado.centre))
    assert (dosage.least_at, dosage.greatest_at) == ("54", "66")


def test_a_tornado_marks_where_another_check_begins_to_govern(answer):
    def two_checks(p):
        return {"y": 10 * p.x, "u_low": 1 - p.x, "u_high": p.x / 3}

    model = Model(
        name="pair",
        function=two_checks,
        inputs=[Number("x", "", "x", 0.5)],
        outputs=[Output("y", "", "y")],
        checks=[Check("low", "too low", ""), Check("high", "too high", "")],
    )
    result = answer(model, vary={"x": {"from": 0.1, "to": 0.9}}, sensitivity={"of": "y", "method": "local"})
    [tornado] = spreads.tornadoes(result)
    # 1 - x = x / 3 at x = 0.75; the stored designs are 0.008 apart.
    assert tornado.swings[0].switches == [(pytest.approx(7.5, abs=0.04), "from x = 0.75, too high governs")]


def test_a_histogram_parts_passing_from_failing_at_one(study):
    u_max = spreads.histograms(study("scatter"))[0]
    beyond = u_max.edges[1:] > 1
    assert not u_max.passing[beyond].any()
    assert not u_max.failing[~beyond].any()
    assert u_max.failing.sum() == pytest.approx(100 * study("scatter").summary["failing"]["share"], abs=0.11)


def test_every_test_of_the_method_in_use_is_a_point(caplog):
    stud, words = get_model("stud"), {"method": ["en1994"], "ribs": ["transverse"]}
    figures, compared = evidence_figures(stud, words), comparisons("stud", words)
    assert figures
    for figure, it in zip(figures, compared, strict=True):
        points = np.concatenate([dots.array([0, 1]) for dots in layers(figure, hv.Scatter)])
        assert sorted(points.tolist()) == sorted([point.prediction, point.test] for point in it.points)
        assert ("UNCONSERVATIVE" in figure.caption) == bool(it.unconservative)
    assert hv.render(figures[0].plot).yaxis[0].axis_label == "Tested P_R [kN]"
    assert not caplog.records


def test_a_users_model_borrows_no_tests_by_its_name():
    assert evidence_figures(replace(get_model("stud"), function=lambda p: {}), {}) == []


def test_the_longest_names_of_sections_fit_ten_columns(answer):
    loads = {"q_k": {"from": 1, "to": 10, "step": 1}}
    result = answer(
        "beam",
        vary={"section": ["UB 610x229x113", "IPE 80"]},
        for_each=loads,
        optimise={"minimise": "m_steel"},
    )
    texts = {" ".join(it.rstrip("*").split()) for it in labels(result_figures(result)[0]).values()}
    assert texts - {"none"} == {"UB 610x229x113"}
