import json
import sys
from typing import NamedTuple

import pytest

import optimizer
from optimizer.cli.main import main


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        """Standard output without its line breaks."""
        return " ".join(self.out.split())


@pytest.fixture
def verbund(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def verbund(*arguments):
        monkeypatch.setattr(sys, "argv", ["verbund", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Ran(stop.value.code or 0, *capsys.readouterr())

    return verbund


@pytest.fixture
def answer(tmp_path):
    """Runs a study given by its keys, for its result."""

    def answer(model, out="result.zarr", **keys):
        return optimizer.run(optimizer.Study(model=model, **keys), tmp_path / out, overwrite=True)

    return answer
