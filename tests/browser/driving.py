"""A dashboard in a process of its own, and headless Chromium to look at it."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
SCREEN = {"width": 1366, "height": 768}
DRAWN = "window.Bokeh?.documents?.[0]?.is_idle"


def chromium_path():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=OFFLINE)


@contextmanager
def dashboard(path, *options, log=None, password=""):
    """The server's process, on a free loopback port. Its address is `url`."""
    command = [sys.executable, "-m", "optimizer", "dashboard", str(path), "--port", "0", "--no-browser"]
    environment = os.environ | {"VERBUND_PASSWORD": password}
    with subprocess.Popen(
        [*command, *options], stdout=subprocess.PIPE, stderr=log, text=True, env=environment
    ) as process:
        try:
            process.url = process.stdout.readline().strip()
            assert process.url, "the dashboard did not start"
            yield process
        finally:
            process.terminate()


def visit(page, url):
    page.goto(url)
    page.wait_for_function(DRAWN)


def spot(page, plot, across, down):
    """A place in a plot, by shares of its width and height, axes included."""
    box = page.locator(f"{plot} .bk-events").first.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def drag(page, plot, start, end):
    page.mouse.move(*spot(page, plot, *start))
    page.mouse.down()
    page.mouse.move(*spot(page, plot, *end), steps=4)
    page.mouse.up()


def enter(field, text):
    field.fill(text)
    field.press("Enter")
