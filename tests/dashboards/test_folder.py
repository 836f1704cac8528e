"""What visitors may open and run, and what not."""

import json
import time
from pathlib import Path

import pytest

from dashboards.server.folder import Folder, Trusted
from dashboards.server.runs import Limits, Runs
from optimizer import InputError, open_result
from tests.dashboards import plank
from tests.dashboards.studies import altered, result_of

SWEEP = 'model = "stud_push_test"\n[vary]\nP_1 = [90, 100]\n[sweep]\n'
LONG = 'model = "floor"\n[vary]\nL = { from = 6, to = 12 }\n[sweep]\nsamples = 1e7\n'


@pytest.fixture
def served(tmp_path):
    (tmp_path / "served").mkdir()
    return tmp_path / "served"


@pytest.fixture
def result(tmp_path_factory):
    return result_of("grid", tmp_path_factory)


def linked(link, target):
    try:
        link.symlink_to(target, target_is_directory=target.is_dir())
    except OSError:
        pytest.skip("this account may not make symbolic links")


def test_only_the_folders_own_results_open(served, result):
    altered(result, served / "in.zarr")
    altered(result, served.parent / "out.zarr")
    linked(served / "link.zarr", served.parent / "out.zarr")
    folder = Folder(served)
    assert folder.result_names() == ["in.zarr"]
    assert folder.opened("in.zarr") is folder.opened("in.zarr")
    for name in (
        "../out.zarr",
        str(served.parent / "out.zarr"),
        "link.zarr",
        "in.zarr/../link.zarr",
        "",
        "\0",
    ):
        with pytest.raises(InputError, match="no result"):
            folder.opened(name)


def test_a_link_inside_a_result_is_not_followed(served, result):
    altered(result, served / "in.zarr")
    linked(served / "in.zarr" / "more", result.path / "u_max")
    with pytest.raises(InputError, match="holds a link"):
        Folder(served).opened("in.zarr")


def test_a_result_in_a_format_that_can_unpickle_is_not_read(served, result):
    altered(result, served / "in.zarr")
    (served / "in.zarr" / "progress" / "tally" / ".zarray").write_text(json.dumps({"zarr_format": 2}))
    with pytest.raises(InputError, match="format that verbund does not write"):
        Folder(served).opened("in.zarr")


def test_a_damaged_result_gives_a_message(served, result):
    altered(result, served / "in.zarr")
    for chunk in (served / "in.zarr" / "u_max" / "c").rglob("0"):
        if chunk.is_file():
            chunk.write_bytes(b"torn")
    with pytest.raises(InputError, match="is damaged") as refusal:
        Folder(served).opened("in.zarr")
    assert Folder(served).plain(refusal.value).startswith("in.zarr is damaged")


def test_a_study_that_names_python_is_never_run(served):
    (served / "own.py").write_text(f"open({str(served / 'ran')!r}, 'w')")
    (served / "study.toml").write_text(SWEEP.replace("stud_push_test", "own.py:MODEL"))
    with pytest.raises(InputError, match="names a Python file"):
        Runs(Folder(served)).start_named("study.toml")
    with pytest.raises(InputError, match="unknown model"):
        Folder(served).model("own.py:MODEL")
    assert not (served / "ran").exists()


@pytest.mark.parametrize("file", ["../decks.csv", "{outside}", "link.csv"])
def test_a_study_reads_no_file_outside_the_folder(served, file):
    outside = served.parent / "decks.csv"
    outside.write_text("deck\n")
    linked(served / "link.csv", outside)
    (served / "study.toml").write_text(f'{SWEEP}[files]\ndecks = "{file.format(outside=outside.as_posix())}"')
    with pytest.raises(InputError, match="outside the served folder"):
        Folder(served).study("study.toml")


def test_a_users_model_computes_only_if_the_operator_names_it(served, answer):
    answer(plank.PLANK, out="served/plank.zarr", **plank.GRID)
    stored = Folder(served).opened("plank.zarr")
    assert not stored.live
    assert "--model" in stored.why_not_live
    assert Folder(served, [Trusted.load(f"{plank.__file__}:PLANK")]).opened("plank.zarr").live


def test_a_name_is_never_one_that_exists(served):
    (served / "my-slab.toml").touch()
    (served / "my-slab-2.zarr").mkdir()
    assert Folder(served).free_name("../My <slab>") == "my-slab-3"


def test_a_run_leaves_its_result_and_imports_nothing_from_the_folder(served, monkeypatch):
    monkeypatch.chdir(served)
    Path("json.py").write_text("open('ran', 'w')")
    Path("study.toml").write_text(SWEEP)
    run = Runs(Folder(served)).start_named("study.toml")
    run.wait()
    assert (run.error, run.share) == ("", 1.0)
    assert open_result(run.result).summary["evaluated"] == 2
    assert not Path("ran").exists()


def test_runs_are_limited_in_size_number_and_time(served):
    (served / "long.toml").write_text(LONG)
    with pytest.raises(
        InputError, match="has 10,000,000 designs, and a run from the dashboard may have 1,000"
    ):
        Runs(Folder(served), Limits(designs=1000)).start_named("long.toml")
    runs = Runs(Folder(served), Limits(seconds=1, at_once=1))
    run = runs.start_named("long.toml")
    with pytest.raises(InputError, match="running already"):
        runs.start_named("long.toml")
    run.wait()
    assert "longer than the 1 s" in run.error
    assert runs.active() == []


def test_a_cancelled_run_is_unfinished_and_resumes_under_its_name(served):
    (served / "long.toml").write_text(LONG)
    runs = Runs(Folder(served))
    run = runs.start_named("long.toml")
    while run.stage == "Starting" and not run.finished:
        time.sleep(0.02)
    runs.stop_all()
    assert "cancelled" in run.error
    assert not runs.folder.opened("long.zarr").result.complete
    assert runs.start_named("long.toml").result == "long.zarr"
    runs.stop_all()
