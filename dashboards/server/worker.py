"""The process that runs one visitor's study. It reads its order from standard input, and reports in lines."""

import json
import os
import sys
from pathlib import Path
from threading import Thread
from typing import Any, TextIO

from optimizer.engine.job import Progress
from optimizer.engine.run import plan_for, run
from optimizer.errors import InputError, RunError
from optimizer.study.file import parse_study
from optimizer.study.resolve import resolve
from optimizer.text import size_text


class Lines(Progress):
    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.label, self.total, self.done = "", 1, 0

    def tell(self, **news: Any) -> None:
        print(json.dumps(news), file=self.stream, flush=True)

    def stage(self, label: str, total: int, done: int = 0) -> None:
        self.label, self.total, self.done = label, max(total, 1), done
        self.advance(0)

    def advance(self, steps: int = 1) -> None:
        self.done += steps
        self.tell(stage=self.label, share=min(self.done / self.total, 1.0))


def _end_with_the_server(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(1)


def main() -> None:
    order = json.loads(sys.stdin.readline())
    lines, sys.stdout = Lines(sys.stdout), sys.stderr
    if hasattr(os, "nice"):
        os.nice(10)
        # On Windows a pending read of standard input blocks the loading of libraries.
        Thread(target=_end_with_the_server, args=[sys.stdin.fileno()], daemon=True).start()
    try:
        study = parse_study(order["text"], Path(order["path"]))
        if (size := plan_for(resolve(study)).size) > order["bytes"]:
            raise InputError(
                f"the result would take about {size_text(size)}, and a run from the dashboard may take "
                f"{size_text(order['bytes'])}. Take wider steps, or use `verbund run`."
            )
        run(study, order["out"], progress=lines)
    except (InputError, RunError, OSError) as error:
        lines.tell(error=str(error))
        sys.exit(2)


if __name__ == "__main__":
    main()
