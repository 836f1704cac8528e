"""Putting the dashboard on a port."""

import asyncio
import errno
import gc
import logging
import secrets
import signal
from collections.abc import Callable
from contextlib import suppress

from panel.io.server import get_server
from tornado.routing import Rule
from tornado.web import RequestHandler

from dashboards import app
from dashboards.server.downloads import Download
from dashboards.server.gate import Gate, Porter, is_loopback
from dashboards.server.runs import Runs
from dashboards.views.shell import style_sheet
from optimizer.errors import InputError

LARGEST_REQUEST = 1_000_000
"""Bytes."""


class StyleSheet(RequestHandler):
    def get(self) -> None:
        self.set_header("Content-Type", "text/css; charset=utf-8")
        self.set_header("Cache-Control", "private, max-age=86400")
        self.write(style_sheet())


def serve(
    runs: Runs, *, first: str, address: str, port: int, password: str | None, ready: Callable[[str], None]
) -> None:
    """Serve until the process is told to stop. `first` names the result that the bare address shows."""
    if not (password or is_loopback(address)):
        raise InputError(f"other machines can reach {address!r}, so the dashboard needs a password there.")
    with suppress(KeyboardInterrupt):
        asyncio.run(_serve(runs, first, address, port, password, ready))


async def _serve(
    runs: Runs, first: str, address: str, port: int, password: str | None, ready: Callable[[str], None]
) -> None:
    app.prepare()
    gc.freeze()  # or each full collection walks all that was imported, in the middle of an answer
    for chatty in ("tornado.access", "bokeh.server.util"):
        logging.getLogger(chatty).setLevel(logging.ERROR)
    try:
        server = get_server(
            {"/": lambda: app.page(runs, first)},
            address=address,
            port=port,
            location=False,
            websocket_origin="*",  # the gate admits a page's own origin alone
            extra_patterns=[
                (r"/style\.css", StyleSheet),
                (r"/download/(\w+)", Download, {"folder": runs.folder}),
            ],
            sign_sessions=True,
            secret_key=secrets.token_bytes(32),
            include_cookies=[],
            include_headers=[],
            http_server_kwargs={"max_body_size": LARGEST_REQUEST},
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is taken, perhaps by another dashboard. Stop that, or choose another --port."
            ) from None
        raise InputError(
            f"cannot listen on {address}, port {port}: {error.strerror}. Check --address and --port."
        ) from None
    gate = Gate(password, server.port or port)
    server._tornado.default_router.rules.insert(0, Rule(gate, Porter, {"gate": gate}))
    stopped, loop = asyncio.Event(), asyncio.get_running_loop()
    for sign in (signal.SIGINT, signal.SIGTERM):
        signal.signal(sign, lambda *_: loop.call_soon_threadsafe(stopped.set))
    server.start()
    host = "localhost" if address in ("", "0.0.0.0", "::") else f"[{address}]" if ":" in address else address
    ready(f"http://{host}:{server.port}/")
    try:
        await stopped.wait()
    finally:
        runs.stop_all()
        server.unlisten()
