import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

from dashboards import region
from dashboards.report import report_html
from optimizer.models.design import design_at, used_inputs
from optimizer.models.registry import get_model
from tests.dashboards.pages import MARKUP, chapters, shapes, tree, words
from tests.dashboards.studies import LEAST, STUDIES, altered, result_of

OWN_MODEL = f"""
from pathlib import Path
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Model
from optimizer.models.outputs import Check

Path("ran").touch()
text = {MARKUP!r}
tie = Model(
    name="slab",
    title=text,
    function=lambda p: {{"u_pull": p.N / p.A}},
    inputs=[
        Number("N", text, text, 30.0),
        Number("A", "mm2", "area", 10.0),
        Word("w", "", text, text, choices=(text, "b")),
    ],
    checks=[Check("pull", text, text)],
    standing=text,
)
"""


@pytest.fixture(autouse=True)
def coarse_maps(monkeypatch):
    monkeypatch.setattr(region, "THOROUGH", 20_000)


@pytest.fixture
def study(tmp_path_factory):
    return lambda kind: result_of(kind, tmp_path_factory)


@pytest.mark.parametrize("kind", STUDIES)
def test_every_kind_has_all_chapters_and_needs_nothing_else(study, kind):
    page = report_html(study(kind))
    found, text = chapters(page), words(tree(page).find(".//body"))
    assert {"The question", "The answer", "How far to trust it", "Where designs pass", "Every input"} < set(
        found
    )
    assert all(words(body) for body in found.values())
    for needed in (
        "Section through the slab",
        "Ackermann 2010, (6.4)",
        "Research model",
        "ec_fibre",
        "IStructE",
    ):
        assert needed in text
    assert f"computed by verbund {version('verbund')}" in text
    for element in tree(page).iter():
        assert element.tag not in ("script", "link", "img", "iframe")
        assert not {"src", "href"} & set(element.attrib)
    assert "url(" not in page


def test_an_optimum_is_given_as_printed_with_every_input_and_its_warnings(study):
    result = study("optimum")
    found, design = chapters(report_html(result)), result.summary["printed"]
    tile = found["The answer"].find("div[@class='tiles']/div")
    assert float(tile.find("span/b").text) == design["inputs"]["dosage"] > result.best["inputs"]["dosage"]
    assert design["warnings"]["warn_estimate"] in words(found["The answer"])
    listed = words(found["Every input"]).lower()
    assert all(name.lower() in listed for name in used_inputs(result.problem.model, design))


def test_the_star_lies_on_the_edge_of_the_passing_region(study):
    page = report_html(study("optimum"))
    star, cells = shapes(page, "optimum")[0].mean(axis=0), shapes(page, "state 1")[0].reshape(-1, 4, 2)
    gaps = np.maximum(cells.min(axis=1) - star, star - cells.max(axis=1)).max(axis=1)
    assert -5 < gaps.min() < 8


def test_a_nearest_miss_never_reads_as_an_answer(study):
    page = report_html(study("none"))
    found = chapters(page)
    assert words(found["The answer"]).startswith("No design passes")
    assert words(found["The nearest miss"]).startswith("It fails, and is no answer.")
    assert not [it for it in tree(page).iter("div") if it.get("class") in ("tiles", "vb-verdict vb-good")]
    assert shapes(page, "optimum") == []


def test_each_cell_of_a_table_stands_in_its_row_and_column(study):
    result = study("table")
    answer = chapters(report_html(result))["The answer"]
    heads = [float(it.text) for it in answer.findall("table/thead/tr[2]/th")]
    written = {
        (float(row[0].text), h): cell[0].text.rstrip("*")
        for row in answer.findall("table/tbody/tr")
        for h, cell in zip(heads, row[1:], strict=True)
    }
    assert written == {
        (it["at"]["L"], it["at"]["h"]): f"{it['best']['inputs']['dosage']:g}" if it["best"] else "none"
        for it in result.summary["cells"]
    }
    assert "In a cell marked none, no design passes" in words(answer)


def test_a_chosen_design_is_told_from_the_answer(study):
    result = study("optimum")
    found = chapters(report_html(result, design_at(get_model("fibre_slab")(L=4.5, dosage=30))))
    assert "The optimum" not in found
    assert "not the study's answer. dosage = 30 kg/m³, L = 4.5 m.Fails" in words(found["A chosen design"])
    assert "The optimum" in chapters(report_html(result, result.summary["printed"]))


@pytest.mark.parametrize("kind", ["optimum", "table", "grid", "sobol", "scatter"])
def test_an_unfinished_result_has_no_answer(study, kind, tmp_path):
    found = chapters(report_html(altered(study(kind), tmp_path / "cut.zarr", complete=0)))
    assert words(found["The answer"]).startswith("No answer yetThis result is UNFINISHED.")
    assert "ec_fibre" in words(found["Every input"])
    assert set(found) <= {
        "The question",
        "The answer",
        "How far to trust it",
        "Where designs pass",
        "Every input",
        "The study file",
    }


def test_a_users_table_is_listed(answer, tmp_path):
    (tmp_path / "mix.csv").write_text("dosage,f_eq_I,f_eq_II\n20,1.1,0.9\n60,2.345,1.9\n")
    result = answer(
        "fibre_slab", **LEAST, fixed={"fibre_law": "table"}, files={"fibre_table": str(tmp_path / "mix.csv")}
    )
    assert "dosage = 60, f_eq_I = 2.345" in words(chapters(report_html(result))["Every input"])


def test_a_users_model_runs_only_if_it_is_named_and_its_words_stay_text(verbund):
    Path("own.py").write_text(OWN_MODEL)
    Path("tie.toml").write_text(
        f"title = '{MARKUP}'\nmodel = 'own.py:tie'\n[vary]\nA = {{from = 10, to = 50, step = 5}}\nw = '*'\n"
        "[optimise]\nminimise = 'A'\n"
    )
    assert verbund("run", "tie.toml", "--out", "tie.zarr").code == 0
    Path("ran").unlink()
    for option, runs in (((), False), (("--model", "own.py:tie"), True)):
        ran = verbund("report", "tie.zarr", "tie.html", *option)
        page = tree(Path("tie.html").read_text(encoding="utf-8"))
        assert (ran.code, Path("ran").exists(), "stored values only" not in ran.err) == (0, runs, runs)
        assert page.find(".//title").text == page.find(".//h1").text == MARKUP
        assert page.find(".//img") is None
        assert [it.get("aria-label") for it in page.iter("svg")] == ["Map of the passing region"]


def test_a_bad_request_or_a_failed_write_leaves_the_old_file(verbund, study, monkeypatch):
    result = study("optimum").path
    Path("old.html").write_text("old")
    assert "must end in .html" in verbund("report", result, "old.pdf").err
    assert "there is no result" in verbund("report", "missing.zarr", "old.html").err
    assert "Leave --model out" in verbund("report", result, "old.html", "--model", "slab").err

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    ran = verbund("report", result, "old.html")
    assert (ran.code, "No space left" in ran.err) == (2, True)
    assert [(it.name, it.read_text()) for it in Path().iterdir()] == [("old.html", "old")]


def test_the_report_needs_no_plotting_library():
    code = "import sys, dashboards.report; print({'bokeh', 'holoviews', 'panel'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
