"""Real processes on loopback: workers, a scheduler, and runs that are killed."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
import xarray as xr
from distributed import Client

import optimizer
from optimizer.engine import cluster, layout
from optimizer.engine.job import Progress

SLOW_MODEL = """
import time
from optimizer import Check, Model, Number, Output

def slow(p):
    time.sleep(0.01)
    return {"f": p.x + p.y, "u_a": 3 / (p.x * p.y)}

inputs = [Number("x", "", "x", 2.0), Number("y", "", "y", 2.0)]
outputs = [Output("f", "", "f")]
model = Model(name="slow", function=slow, inputs=inputs, outputs=outputs, checks=[Check("a", "a")])
"""
STUDY = """model = "slow.py:model"
[vary]
x = { from = 1, to = 4, count = %d }
y = { from = 1, to = 4, count = %d }
[sweep]
"""


def write_study(folder, count):
    (folder / "slow.py").write_text(SLOW_MODEL)
    (folder / "study.toml").write_text(STUDY % (count, count))
    return folder / "study.toml"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def process(*arguments, cwd, **keys):
    started = subprocess.Popen(
        [sys.executable, "-m", *arguments],
        cwd=cwd,
        stderr=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        text=True,
        **keys,
    )
    try:
        yield started
    finally:
        started.kill()
        started.communicate()


def worker(address, folder, **keys):
    loopback = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    return process("dask", "worker", address, "--no-nanny", "--nthreads", "1", *loopback, cwd=folder, **keys)


@pytest.fixture
def address(tmp_path):
    port = free_port()
    loopback = [
        "--host",
        "127.0.0.1",
        "--port",
        str(port),
        "--dashboard-address",
        "127.0.0.1:0",
        "--no-dashboard",
    ]
    with process("dask", "scheduler", *loopback, cwd=tmp_path):
        yield f"tcp://127.0.0.1:{port}"


def test_a_cluster_without_our_disk_gives_the_same_data_though_a_worker_is_killed(
    address, tmp_path, monkeypatch
):
    monkeypatch.setattr(layout, "DESIGNS_PER_CHUNK", 16)
    study = write_study(tmp_path, 20)
    (elsewhere := tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path)
    with (
        worker(address, elsewhere) as victim,
        worker(address, elsewhere),
        Client(address, timeout=60) as client,
    ):
        client.wait_for_workers(2, timeout=60)

        class Killer(Progress):
            def advance(self, steps=1):
                victim.kill()

        remote = optimizer.run(study, "remote.zarr", scheduler=address, progress=Killer())
        search = optimizer.Study(
            model="slow.py:model", vary={"x": {"from": 1, "to": 4}}, optimise={"minimise": "f"}
        )
        assert optimizer.run(search, "search.zarr", client=client).best["inputs"]["x"] == 1.5
    assert victim.returncode
    assert not list(elsewhere.glob("*.zarr"))
    xr.testing.assert_identical(remote.dataset, optimizer.run(study, "local.zarr").dataset)


def test_a_worker_with_another_version_is_named(address, tmp_path, verbund):
    (other := tmp_path / "other" / "verbund-0.0.1.dist-info").mkdir(parents=True)
    (other / "METADATA").write_text("Metadata-Version: 2.1\nName: verbund\nVersion: 0.0.1\n")
    with (
        worker(address, tmp_path, env=os.environ | {"PYTHONPATH": str(other.parent)}),
        Client(address, timeout=60),
    ):
        ran = verbund("run", "least-dosage", "--scheduler", address)
    assert ran.code == 2
    assert "another version: verbund 0.0.1" in ran.err
    assert not (tmp_path / "least-dosage.zarr").exists()


@pytest.mark.parametrize("scheme", ["tcp", "nonsense"])
def test_an_unreachable_scheduler_is_a_clear_error(verbund, monkeypatch, scheme):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    ran = verbund("run", "least-dosage", "--scheduler", f"{scheme}://127.0.0.1:{free_port()}")
    assert ran.code == 2
    assert "no dask scheduler answers" in ran.err


def test_local_workers_listen_on_loopback_and_give_the_same_search(tmp_path):
    hosts = set()

    class Watcher(Progress):
        def stage(self, *arguments):
            for it in (psutil.Process(), *psutil.Process().children(recursive=True)):
                hosts.update(link.laddr.ip for link in it.net_connections() if link.status == "LISTEN")

    vary = {"h": {"from": 150, "to": 220}, "dosage": {"from": 20, "to": 60}}
    study = optimizer.Study(
        model="fibre_slab", fixed={"k_eff": 1}, vary=vary, optimise={"minimise": "co2", "trials": 8}
    )
    on_workers = optimizer.run(study, tmp_path / "workers.zarr", workers=2, progress=Watcher())
    assert hosts == {"127.0.0.1"}
    xr.testing.assert_identical(on_workers.dataset, optimizer.run(study, tmp_path / "threads.zarr").dataset)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send these signals to one process")
def test_the_same_command_resumes_after_ctrl_c_and_after_kill_9(tmp_path):
    study = write_study(tmp_path, 4000)
    tallies = tmp_path / "study.zarr" / "progress" / "tally" / "c"

    def finished():
        return {path: path.stat().st_mtime_ns for path in tallies.glob("*/0")}

    for sign in (signal.SIGINT, signal.SIGKILL):
        before = finished()
        with process("optimizer", "run", "study.toml", cwd=tmp_path) as running:
            while len(finished()) == len(before) and running.poll() is None:
                time.sleep(0.005)
            running.send_signal(sign)
            assert running.wait(60) == (130 if sign == signal.SIGINT else -9)
            assert "Traceback" not in running.stderr.read()
    kept = finished()
    assert not optimizer.open_result(tmp_path / "study.zarr").complete
    resumed = optimizer.run(study, tmp_path / "study.zarr")
    assert kept.items() < finished().items()
    xr.testing.assert_identical(resumed.dataset, optimizer.run(study, tmp_path / "whole.zarr").dataset)
