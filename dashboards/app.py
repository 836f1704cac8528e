"""Which page an address leads to. Each visitor gets pages of their own."""

import logging
import tomllib
from typing import Any

import holoviews as hv
import panel as pn

from dashboards.address import Query
from dashboards.server.folder import Folder
from dashboards.server.runs import Runs
from dashboards.views.explorer import Explorer
from dashboards.views.form import Form
from dashboards.views.shell import message_page, style_address
from dashboards.views.start import Start
from optimizer.errors import InputError
from optimizer.study.template import starter


def prepare() -> None:
    """Once for the process."""
    hv.extension("bokeh", logo=False)
    hv.renderer("bokeh").webgl = False
    pn.config.css_files = [style_address()]


def page(runs: Runs, first: str) -> pn.Template:
    """The page for the request in hand. `first` names the result that the bare address shows."""
    query = {key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()}
    try:
        return page_for(runs, query or ({"result": first} if first else {}))
    except (InputError, OSError) as error:
        return message_page("This cannot be opened", runs.folder.plain(error))
    except Exception:
        logging.getLogger(__name__).exception("The page for %r failed.", query)
        return message_page(
            "This cannot be shown", "Its file may be damaged. The server's log has the cause."
        )


def page_for(runs: Runs, query: Query) -> pn.Template:
    if query.get("page") == "form":
        return Form(runs, study_keys(runs.folder, query)).page()
    if "result" in query:
        return Explorer(runs.folder.opened(query["result"]), query).page()
    return Start(runs).page()


def study_keys(folder: Folder, query: Query) -> dict[str, Any]:
    """What the form starts from: a result's study, a study file, or a model's usual question."""
    if "result" in query:
        return folder.study_keys(folder.result(query["result"]))
    if "study" in query:
        return tomllib.loads(folder.study(query["study"]).to_toml())
    model = folder.model(query.get("model") or folder.model_names()[0])
    return starter(model) | {"model": model.name, "title": f"My {model.name.replace('_', ' ')} study"}
