"""Use the verbund that is installed beside this Python as a new user would, outside any checkout."""

import socket
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, build_opener

VERBUND = str(Path(sys.executable).with_name("verbund"))


def verbund(folder, *arguments):
    return subprocess.run(
        [VERBUND, *arguments], cwd=folder, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def dashboard_page(folder):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    arguments = [VERBUND, "dashboard", "least-dosage.zarr", "--no-browser", "--port", str(port)]
    with subprocess.Popen(arguments, cwd=folder) as server:
        try:
            for _ in range(600):
                try:
                    with socket.create_connection(("127.0.0.1", port)):
                        break
                except ConnectionError:
                    assert server.poll() is None, "the dashboard ended"
                    time.sleep(0.2)
            return (
                build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/", timeout=120).read().decode()
            )
        finally:
            server.terminate()


with TemporaryDirectory(prefix="Büro Süd ") as folder:
    assert "55.5" in verbund(folder, "run", "least-dosage")
    verbund(folder, "report", "least-dosage.zarr", "Bericht.html")
    assert "55.5" in Path(folder, "Bericht.html").read_text(encoding="utf-8")
    for ending in ("xlsx", "nc"):
        verbund(folder, "export", "least-dosage.zarr", f"Decke.{ending}")
    assert "Ackermann" in verbund(folder, "validate", "fibre_slab")
    verbund(folder, "calibrate", "bode-storck")
    assert "Bokeh" in dashboard_page(folder)
print("The installed package runs its study, report, exports, evidence and dashboard.")
