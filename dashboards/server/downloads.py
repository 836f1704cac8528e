"""The report, the study file and the selected rows, for the view that the address holds."""

import asyncio
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import BinaryIO, cast
from urllib.parse import quote

import numpy as np
from tornado.iostream import StreamClosedError
from tornado.web import HTTPError, RequestHandler

from dashboards.address import Query
from dashboards.report import report_html
from dashboards.server.folder import Folder
from dashboards.views.visit import Visit
from optimizer.errors import InputError
from optimizer.results.export import write_designs

FORMS = {
    "report": ("html", "text/html; charset=utf-8"),
    "study": ("toml", "application/toml; charset=utf-8"),
    "csv": ("csv", "text/csv; charset=utf-8"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}
WRITERS = ThreadPoolExecutor(2, "download")
PIECE = 2**20


def write_download(folder: Folder, form: str, query: Query, file: BinaryIO) -> None:
    opened = folder.opened(query.get("result", ""))
    result, visit = opened.result, Visit(opened, query)
    view = visit.view
    if form == "study":
        file.write(str(result.attributes.get("study", "")).encode())
    elif form == "report":
        design = None if visit.values == opened.home.cut.values else visit.design()
        file.write(report_html(result, design, folder.trusted_models).encode())
    elif opened.designs:
        rows = np.flatnonzero(opened.designs.selected(view.brushes, view.passing_only))
        write_designs(result, file, "csv" if form == "csv" else "xlsx", rows=rows)
    else:
        raise InputError("this result has no table of designs here. Use `verbund export`.")


class Download(RequestHandler):
    """The file is finished before its first byte is sent, so that no failure leaves a part of it."""

    def initialize(self, folder: Folder) -> None:
        self.folder = folder

    async def get(self, form: str) -> None:
        if form not in FORMS:
            raise HTTPError(404)
        query = {key: self.get_query_argument(key, strip=False) for key in self.request.query_arguments}
        ending, kind = FORMS[form]
        self.set_header("Cache-Control", "no-store")
        self.set_header("X-Content-Type-Options", "nosniff")
        with tempfile.TemporaryFile() as file:
            try:
                await asyncio.wrap_future(
                    WRITERS.submit(write_download, self.folder, form, query, cast(BinaryIO, file))
                )
            except (InputError, OSError) as error:
                self.set_status(400)
                self.set_header("Content-Type", "text/plain; charset=utf-8")
                self.write(self.folder.plain(error))
                return
            name = quote(f"{query['result'].removesuffix('.zarr')}.{ending}")
            self.set_header("Content-Type", kind)
            self.set_header("Content-Length", file.seek(0, 2))
            self.set_header("Content-Disposition", f"attachment; filename*=UTF-8''{name}")
            file.seek(0)
            with suppress(StreamClosedError):
                while piece := file.read(PIECE):
                    self.write(piece)
                    await self.flush()
