"""The pages without a browser: every view of every kind of result and of every model, and the address."""

import io
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from dashboards.opened import Opened
from dashboards.server.downloads import write_download
from dashboards.server.folder import Folder
from dashboards.server.runs import Runs
from dashboards.views.explorer import Explorer
from dashboards.views.form import Form
from dashboards.views.visit import Visit
from optimizer import InputError, load_study
from optimizer.cli.dashboard import PASSWORD_VARIABLE, password_for
from optimizer.models.registry import get_model, model_names
from optimizer.study.template import starter
from tests.dashboards.pages import words
from tests.dashboards.plank import GRID, PLANK, TEN, passes
from tests.dashboards.studies import STUDIES, altered, result_of


def query_of(visit):
    return dict(parse_qsl(urlsplit(visit.address()).query, keep_blank_values=True))


def walk(explorer, skipped=("evidence",)):
    for tab in explorer.tabs.keys() - skipped:
        explorer.visit.change(tab=tab)
        assert explorer.visit.trouble == "", tab


@pytest.mark.parametrize("kind", STUDIES)
def test_every_view_of_every_kind_draws(kind, tmp_path_factory):
    explorer = Explorer(Opened(result_of(kind, tmp_path_factory)), {})
    walk(explorer)
    assert {"map", "answer", "design", "compare"} <= explorer.views.keys()


@pytest.mark.parametrize("kind", ["optimum", "table", "grid", "local", "scatter"])
def test_without_its_model_a_result_shows_what_is_stored(kind, tmp_path_factory, tmp_path):
    result = altered(result_of(kind, tmp_path_factory), tmp_path / "own.zarr", shipped_model=0)
    explorer = Explorer(Opened(result), {"set.f_ck": "50", "x": "g_k", "best": "q_k"})
    walk(explorer, skipped=("charts",))
    assert "Stored designs only" in explorer.top.markup
    assert "f_ck" not in explorer.visit.values


@pytest.mark.parametrize("kind", STUDIES)
def test_the_design_on_show_has_the_inputs_on_show(kind, tmp_path_factory):
    visit = Visit(Opened(result_of(kind, tmp_path_factory)), {})
    assert visit.values.items() <= visit.design()["inputs"].items()


def test_a_tornado_opens_at_its_centre_though_that_is_not_the_middle(answer):
    result = answer(
        PLANK, vary={"span": {"from": 3, "to": 8}}, sensitivity={"of": "u_max", "method": "local"}
    )
    assert Visit(Opened(result, [PLANK]), {}).values == {"span": PLANK.input["span"].default}


def test_an_unfinished_search_opens_and_says_so(tmp_path_factory, tmp_path):
    result = altered(result_of("optimum", tmp_path_factory), tmp_path / "cut.zarr", complete=0)
    explorer = Explorer(Opened(result), {})
    walk(explorer)
    assert "Unfinished" in explorer.top.markup
    assert "optimum" not in explorer.design.heading.object


@pytest.mark.parametrize("name", model_names())
def test_the_form_opens_every_model_with_a_study_that_can_run(name, tmp_path):
    form = Form(Runs(Folder(tmp_path)), starter(get_model(name)) | {"model": name})
    form.save()
    form.save()
    [file] = tmp_path.iterdir()
    assert (load_study(file).model, load_study(file).vary.keys()) == (
        name,
        starter(get_model(name))["vary"].keys(),
    )


def test_an_input_under_best_follows_the_others(answer):
    visit = Visit(Opened(answer(PLANK, vary={"depth": TEN}, optimise={"minimise": "mass"}), [PLANK]), {})
    assert visit.values == {"depth": 4}
    visit.move({"span": 4.5})
    assert not visit.design()["outputs"]["feasible"]
    visit.move({}, best=("depth",))
    visit.move({"span": 6.5})
    assert visit.values == {"depth": 7, "span": 6.5}
    visit.reset()
    assert query_of(visit) == {"result": "result.zarr"}


def test_a_model_that_raises_leaves_no_verdict_or_map_standing(answer):
    def brittle(p):
        if np.any(p.load > 2):
            raise InputError("too heavy")
        return PLANK.function(p)

    model = replace(PLANK, function=brittle)
    explorer = Explorer(Opened(answer(PLANK, **GRID), [model]), {})
    assert "Passes" in explorer.design.body.object
    explorer.visit.move({"load": 3.0})
    assert "too heavy" in explorer.top.markup
    assert words(explorer.design.body.object).startswith("No result")
    assert not explorer.views["map"].panel.visible


def test_a_tap_on_a_table_opens_that_cells_answer(tmp_path_factory):
    result = result_of("table", tmp_path_factory)
    explorer = Explorer(Opened(result), {})
    [tap] = explorer.views["charts"].taps
    for cell in result.summary["cells"]:
        tap.event(x=f"{cell['at']['h']:g}", y=f"{cell['at']['L']:g}")
        assert cell["at"].items() <= explorer.visit.values.items()
        assert explorer.visit.design()["outputs"]["feasible"] == bool(cell["best"])
        assert not cell["best"] or explorer.visit.values == cell["best"]["inputs"]


def test_the_address_holds_the_whole_view(answer):
    opened = Opened(answer(PLANK, **GRID), [PLANK])
    visit = Visit(opened, {})
    visit.move({"load": 0.1 + 0.2, "timber": "oak"})
    visit.pin()
    visit.move({"span": 7.0}, best=("timber",))
    visit.change_cut(x="load", contours="", ranges={"depth": (2.0, 3.5)})
    visit.change(
        tab="designs",
        brushes={"mass": (-np.inf, 7.5)},
        passing_only=True,
        sort="-mass",
        pair=("span", "mass"),
    )
    again = Visit(opened, query_of(visit))
    assert (again.view, again.complaints) == (visit.view, [])


def test_no_link_breaks_a_page(answer):
    opened = Opened(answer(PLANK, **GRID), [PLANK])
    numbers = ("", "nan", "1e308", "-1", "9e14", "0,1e-14", "-5,5", "span=x")
    names = ("", "span", "knot", "timber", "mass", "governing", "<b>", "mass,span")
    queries = [{key: it} for key in ("x", "y", "best", "contours", "set.timber") for it in names]
    queries += [{key: it} for key in ("set.span", "set.knot", "zoom.span", "pin.0") for it in numbers]
    queries += [
        {"tab": "designs", key: it} for key in ("pair", "sort", "brush.mass") for it in numbers + names
    ]
    explorer = Explorer(opened, {})
    for query in queries:
        if (view := Visit(opened, query).view) != explorer.visit.view:
            explorer.visit.show(view)
        assert explorer.visit.trouble == "", query
    assert "Did you mean 'span'?" in Visit(opened, {"x": "spn"}).complaints[0]


def test_a_download_has_every_selected_row(answer, tmp_path):
    answer(PLANK, **GRID)
    file = io.BytesIO()
    write_download(
        Folder(tmp_path), "csv", {"result": "result.zarr", "brush.depth": "2.5,", "passing": "1"}, file
    )
    span, depth, timber = np.meshgrid(range(1, 11), range(3, 11), ["pine", "oak"])
    assert len(file.getvalue().splitlines()) == 1 + passes(span, depth, timber).sum()


@pytest.mark.parametrize("address", ["0.0.0.0", "", "::", "office-pc", "127.0.0.1.example"])
def test_an_address_beyond_loopback_demands_a_password(address, monkeypatch):
    monkeypatch.delenv(PASSWORD_VARIABLE, raising=False)
    monkeypatch.setattr("sys.stdin", io.StringIO())
    assert [password_for(it) for it in ("127.0.0.1", "localhost", "::1")] == [None] * 3
    with pytest.raises(InputError, match="needs a password"):
        password_for(address)
    monkeypatch.setenv(PASSWORD_VARIABLE, "secret")
    assert password_for(address) == "secret"
