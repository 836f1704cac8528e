"""The gate before every page, socket, file and download: the host's name, the origin and the password."""

import asyncio
import hmac
import re
import secrets
from hashlib import sha256
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher
from tornado.web import RequestHandler

from dashboards.views.shell import login_page

SERVED = re.compile(r"/(|ws|style\.css|static/.*|download/\w+)")
"""Panel and Bokeh answer on further paths, which the dashboard has no use for."""
PAUSE = 1.0
"""Seconds after a wrong password, in which no other is tested."""


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return False


class Gate(Matcher):
    """Matches each request that must not reach the dashboard."""

    def __init__(self, password: str | None, port: int) -> None:
        self._digest = sha256(password.encode()).digest() if password else None
        self.cookie = f"verbund-{port}"
        self.token = secrets.token_urlsafe(32)
        self.guessing = asyncio.Lock()

    def refusal(self, request: HTTPServerRequest) -> int | None:
        """The status with which a request is turned away, if it is."""
        origin = request.headers.get("Origin")
        if origin is not None and urlsplit(origin).netloc.lower() != request.host.lower():
            return 403
        if self._digest is None:
            # Another name for this machine is some web site's, which has pointed it here.
            if not is_loopback(request.host_name):
                return 403
        else:
            shown = request.cookies.get(self.cookie)
            if not (shown and hmac.compare_digest(shown.value.encode(), self.token.encode())):
                return 401
        return None if SERVED.fullmatch(request.path) and request.method in ("GET", "HEAD") else 404

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        return {} if self.refusal(request) else None

    def opens_to(self, password: str) -> bool:
        return hmac.compare_digest(sha256(password.encode()).digest(), self._digest or b"")


class Porter(RequestHandler):
    """Answers what the gate stops. The login page stands at the address that was asked for."""

    def initialize(self, gate: Gate) -> None:
        self.gate = gate

    async def prepare(self) -> None:
        status = self.gate.refusal(self.request)
        at_the_door = self.request.path == "/" and status in (401, 404)
        self.set_header("Cache-Control", "no-store")
        if at_the_door and self.request.method == "POST":
            await self._log_in()
        elif at_the_door and self.request.method == "GET":
            self.finish(login_page())
        else:
            self.send_error(status or 404)

    async def _log_in(self) -> None:
        async with self.gate.guessing:
            if not self.gate.opens_to(self.get_body_argument("password", "", strip=False)):
                await asyncio.sleep(PAUSE)
                self.finish(login_page("That is not the password."))
                return
        self.set_cookie(self.gate.cookie, self.gate.token, httponly=True, samesite="Lax")
        self.redirect(f"./?{self.request.query}", status=303)
