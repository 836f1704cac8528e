"""The dashboard on a result of 1e7 designs, driven in headless Chromium on the same machine.

uv run python -m benchmarks.dashboard

"On the server" is the time of the call that a widget makes, in this process and with its page built.
"""

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import psutil
from bokeh.document import Document
from playwright.sync_api import expect

import optimizer
from benchmarks.engine import SWEEP
from dashboards import app
from dashboards.opened import Opened
from dashboards.views.explorer import Explorer
from tests.browser.driving import SCREEN, chromium, dashboard, drag, visit

VISITORS = 10


def timed(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def row(label, seconds, unit):
    print(
        f"| {label} | {median(seconds):.2f} | {max(seconds):.2f} | {median(seconds) / unit:.2g} |", flush=True
    )


def on_the_server(result, unit):
    app.prepare()
    explorer = Explorer(Opened(result), {})
    explorer.page().server_doc(Document())
    move = explorer.visit.move
    row("a slider, on the server", [timed(move, {"h": h}) for h in range(150, 200, 5)], unit)
    row("a fixed input's slider, on the server", [timed(move, {"f_ck": it}) for it in range(31, 41)], unit)
    explorer.visit.change(tab="designs")
    brush = explorer.views["designs"].brushed
    boxes = [{"x0": axis, "x1": axis, "y0": low, "y1": 0.95} for axis in (1, 5) for low in (0.05, 0.2, 0.4)]
    row("a brush, on the server", [timed(brush, box) for box in boxes], unit)


def changes(page, selector, act):
    """Seconds from an action to a new text on the page."""
    shown = page.locator(selector)
    before = shown.text_content()
    start = time.perf_counter()
    act()
    while shown.text_content() == before:
        assert time.perf_counter() < start + 30, f"{selector} stays the same"
        time.sleep(0.02)
    return time.perf_counter() - start


def in_a_browser(result, unit):
    expect.set_options(timeout=60_000)
    with chromium() as browser:
        page = browser.new_context(viewport=SCREEN).new_page()
        page.wait_for_timeout(2000)  # for the browser's own start
        start = time.perf_counter()
        with dashboard(result.path) as server:
            listening = time.perf_counter() - start
            drawn = timed(visit, page, server.url)
            row("from the command to a server that listens", [listening], unit)
            row("from the address to a drawn map", [drawn], unit)
            handle = page.locator(".input-q_k .noUi-handle")
            slides = [changes(page, ".design .chips", lambda: handle.press("ArrowRight")) for _ in range(10)]
            row("a slider, from key to page", slides, unit)
            row(
                "from the address to drawn linked views",
                [timed(visit, page, f"{server.url}?result={result.path.name}&tab=designs")],
                unit,
            )
            brushes = [
                changes(page, ".count", lambda low=low: drag(page, ".parallel", (0.2, low), (0.205, 0.3)))
                for low in (0.9, 0.8, 0.7, 0.6, 0.5)
            ]
            row("a brush, from pointer to count", brushes, unit)
            for at in range(VISITORS - 1):
                other = browser.new_context(viewport=SCREEN).new_page()
                visit(other, f"{server.url}?result={result.path.name}&brush.h={130 + 5 * at},&tab=designs")
                other.get_by_role("tab", name="Map").click()
                expect(other.locator(".map")).to_be_visible()
            memory = psutil.Process(server.pid).memory_info().rss
            print(f"\nServer with {VISITORS} visitors: {memory / 1e6:.0f} MB")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        study = Path(name) / "sweep.toml"
        study.write_text(SWEEP % 50)
        sweeping = timed(optimizer.run, study, study.with_suffix(".zarr"))
        swept = optimizer.open_result(study.with_suffix(".zarr"))
        print(f"| step | median s | worst s | over the sweep's {sweeping:.1f} s |\n|---|---|---|---|")
        on_the_server(swept, sweeping)
        in_a_browser(swept, sweeping)
