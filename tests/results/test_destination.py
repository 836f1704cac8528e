"""Nothing finished is lost, whatever stops a run."""

import errno
import json
import shutil

import pytest
import xarray as xr

import optimizer
from optimizer.engine import layout, sweep
from optimizer.engine.job import Progress
from optimizer.engine.search import exhaust

VARY = {"h": list(range(150, 230, 10)), "dosage": [40, 50, 60]}
SWEEP = optimizer.Study(model="fibre_slab", vary=VARY, sweep={})
OTHER = optimizer.Study(model="fibre_slab", fixed={"L": 3}, vary=VARY, sweep={})


class Steps(Progress):
    """Counts the steps of a run, and presses Ctrl-C at one of them."""

    def __init__(self, stop_at=None):
        self.stop_at, self.count = stop_at, 0

    def advance(self, steps=1):
        self.count += 1
        if self.count == self.stop_at:
            raise KeyboardInterrupt


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "DESIGNS_PER_CHUNK", 3)
    return tmp_path / "Decke über EG" / "result.zarr"


def interrupt(study, out, **keys):
    with pytest.raises(KeyboardInterrupt):
        optimizer.run(study, out, progress=Steps(stop_at=3), **keys)


def test_an_interrupted_sweep_says_so_and_resumes_to_the_same_data(out, tmp_path, verbund):
    whole = optimizer.run(SWEEP, tmp_path / "whole.zarr")
    interrupt(SWEEP, out)
    part = optimizer.open_result(out)
    missing = part.dataset.u_max.isnull()
    assert not part.complete
    assert 0 < missing.sum() == 24 - part.summary["evaluated"]
    assert not (part.dataset.feasible & missing).any()
    assert "UNFINISHED" in verbund("show", out).out
    left = int(missing.sum()) // 3
    resumed = optimizer.run(SWEEP, out, progress=(steps := Steps()))
    assert steps.count == left
    xr.testing.assert_identical(resumed.dataset, whole.dataset)
    assert [path.name for path in out.parent.iterdir()] == ["result.zarr"]


def test_an_interrupted_search_resumes_from_its_checkpoints(out, tmp_path, monkeypatch):
    monkeypatch.setattr(exhaust, "DESIGNS_PER_CALL", 3)
    study = optimizer.Study(model="fibre_slab", fixed={"k_eff": 1}, vary=VARY, optimise={"minimise": "co2"})
    whole = optimizer.run(study, tmp_path / "whole.zarr")
    interrupt(study, out)
    assert optimizer.open_result(out).best is None
    calls, shortlist = [], exhaust.shortlist
    monkeypatch.setattr(exhaust, "shortlist", lambda *it: calls.append(1) or shortlist(*it))
    xr.testing.assert_identical(optimizer.run(study, out).dataset, whole.dataset)
    assert len(calls) <= 8 - 3


def test_a_full_disk_keeps_the_finished_chunks(out, monkeypatch):
    written, write = [], sweep.write_chunk

    def filling_up(*chunk):
        if len(written) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")
        written.append(write(*chunk))

    with monkeypatch.context() as patch:
        patch.setattr(sweep, "write_chunk", filling_up)
        with pytest.raises(optimizer.RunError, match="free some disk space"):
            optimizer.run(SWEEP, out)
    assert optimizer.open_result(out).summary["evaluated"] == 6
    assert optimizer.run(SWEEP, out).summary["evaluated"] == 24


def test_a_changed_study_is_not_mixed_into_an_unfinished_result(out):
    interrupt(SWEEP, out)
    with pytest.raises(optimizer.InputError, match="another study"):
        optimizer.run(OTHER, out)
    assert optimizer.run(OTHER, out, overwrite=True).problem.fixed == {"L": 3}


def test_a_finished_result_stays_until_its_replacement_is_finished(out):
    first = optimizer.run(SWEEP, out).dataset.load()
    for study in (SWEEP, OTHER):
        with pytest.raises(optimizer.InputError, match="--overwrite"):
            optimizer.run(study, out)
    interrupt(OTHER, out, overwrite=True)
    xr.testing.assert_identical(optimizer.open_result(out).dataset, first)
    replaced = optimizer.run(OTHER, out, overwrite=True, progress=(steps := Steps()))
    assert steps.count < 8
    assert replaced.problem.fixed == {"L": 3}


def test_a_result_left_aside_by_a_dying_run_is_put_back(out):
    optimizer.run(SWEEP, out)
    (work := out.with_name("result.zarr.work")).mkdir()
    out.rename(work / "old.zarr")
    with pytest.raises(optimizer.InputError, match="finished result"):
        optimizer.run(OTHER, out)
    assert optimizer.open_result(out).complete


def test_a_folder_that_is_no_result_is_never_replaced(out):
    out.mkdir(parents=True)
    (out / "notes.txt").write_text("mine")
    with pytest.raises(optimizer.InputError, match="left alone"):
        optimizer.run(SWEEP, out, overwrite=True)
    assert (out / "notes.txt").read_text() == "mine"


def test_a_second_run_on_one_result_is_refused(out):
    refusals = []

    class Rival(Progress):
        def stage(self, *arguments):
            with pytest.raises(optimizer.InputError, match="another run") as refusal:
                optimizer.run(SWEEP, out, overwrite=True)
            refusals.append(refusal)

    assert optimizer.run(SWEEP, out, progress=Rival()).complete
    assert refusals


def test_a_newer_or_damaged_result_gets_a_message_and_can_be_replaced(out, verbund):
    optimizer.run(SWEEP, out)
    metadata = json.loads((out / "zarr.json").read_text())
    for change, message in [({"format_version": 99}, "newer verbund"), ({"summary": "{"}, "is damaged")]:
        (out / "zarr.json").write_text(json.dumps(metadata | {"attributes": metadata["attributes"] | change}))
        ran = verbund("show", out)
        assert ran.code == 2
        assert message in ran.err
    (out / "zarr.json").write_text("{")
    assert verbund("show", out).code == 2
    assert optimizer.run(SWEEP, out, overwrite=True).complete


def test_an_open_result_never_reads_the_run_that_replaced_it(tmp_path):
    opened, unread = (
        optimizer.run(SWEEP, tmp_path / "a.zarr").dataset,
        optimizer.open_result(tmp_path / "a.zarr"),
    )
    optimizer.run(OTHER, tmp_path / "a.zarr", overwrite=True)
    for read in (lambda: opened.feasible.values, lambda: unread.dataset):
        with pytest.raises(optimizer.InputError, match="replaced by another run"):
            read()


def test_a_copy_that_lacks_a_chunk_is_refused(verbund):
    verbund("run", "least-dosage")
    assert verbund("export", "least-dosage", "whole.csv").code == 0
    shutil.rmtree("least-dosage.zarr/warn_estimate/c")
    ran = verbund("export", "least-dosage", "cut.csv")
    assert (ran.code, "warn_estimate/c/0 is missing" in ran.err) == (2, True)


def test_a_users_own_folder_of_the_work_folders_name_is_left_alone(tmp_path):
    notes = tmp_path / "a.zarr.work" / "notes.txt"
    notes.parent.mkdir()
    notes.write_text("mine")
    for out, words in ((tmp_path / "a.zarr", "holds something else"), (notes / "a.zarr", "is a file")):
        with pytest.raises(optimizer.InputError, match=words):
            optimizer.run(SWEEP, out)
    assert notes.read_text() == "mine"
