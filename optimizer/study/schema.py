"""The tables and keys of a study file. What they mean for a model is settled in `resolve`."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

import tomli_w
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    PrivateAttr,
    ValidationError,
    model_validator,
)

from optimizer.errors import InputError, unknown
from optimizer.models.model import Model
from optimizer.text import json_ready

JOBS = ("sweep", "optimise", "sensitivity", "scatter")


def _one_of(kind: str, words: Any) -> BeforeValidator:
    def check(word: Any) -> Any:
        if word not in get_args(words):
            raise unknown(kind, str(word), get_args(words))
        return word

    return BeforeValidator(check)


def _a_model(value: Any) -> str | Model:
    if not isinstance(value, str | Model):
        raise InputError('must be a name in quotes, such as "fibre_slab".')
    return value


def _whole_float(value: Any) -> Any:
    """`samples = 1e6` is a float in TOML."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


Finite = Annotated[float, Field(allow_inf_nan=False, strict=True)]
Count = Annotated[int, Field(ge=1, strict=True), BeforeValidator(_whole_float)]
Seed = Annotated[int, Field(ge=0, lt=2**32, strict=True)]
Names = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
Shape = Literal["normal", "lognormal", "uniform"]
Method = Literal["sobol", "local"]


class Section(BaseModel):
    """A table of the study file. An unknown key is an error that suggests the nearest one."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in keys:
                raise unknown("key", str(key), keys)
        return data

    @classmethod
    def parse(cls, data: Any) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise _in_plain_words(error) from None


def _in_plain_words(error: ValidationError) -> InputError:
    first = error.errors()[0]
    keys = [str(key) for key in first["loc"]]
    if first["type"] == "value_error":
        cause = str(first["ctx"]["error"])
    elif first["type"] == "missing":
        cause = f"the key {keys.pop()!r} is missing. Add it."
    elif first["type"] in ("dict_type", "model_type"):
        cause = f"must be a table of keys and values, not {first['input']!r}."
    else:
        cause = f"{first['msg'].replace('Input should', 'must')}, not {first['input']!r}."
    if keys and (keys[0] in JOBS or len(keys) > 1):
        keys[0] = f"[{keys[0]}]"
    return InputError(f"{' '.join(keys)}: {cause}" if keys else cause)


class Range(Section):
    low: Finite = Field(alias="from")
    high: Finite = Field(alias="to")
    step: Annotated[Finite, Field(gt=0)] | None = None
    count: Count | None = None

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if self.low > self.high:
            raise InputError(f"from = {self.low:g} lies above to = {self.high:g}. Swap them.")
        if self.step and self.count:
            raise InputError("give step or count, not both.")
        if self.count == 1 and self.low < self.high:
            raise InputError("count must be 2 or more, since both ends are included.")
        return self


class Distribution(Section):
    """`mean` with `cov` or `sd`; a uniform one may give `from` and `to` instead."""

    dist: Annotated[Shape, _one_of("distribution", Shape)]
    mean: Finite | None = None
    cov: Annotated[Finite, Field(gt=0)] | None = None
    sd: Annotated[Finite, Field(gt=0)] | None = None
    low: Finite | None = Field(None, alias="from")
    high: Finite | None = Field(None, alias="to")

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if self.low is not None or self.high is not None:
            if self.dist != "uniform" or (self.mean, self.cov, self.sd) != (None, None, None):
                raise InputError("from and to belong to a uniform distribution without mean, cov or sd.")
            if self.low is None or self.high is None or self.low >= self.high:
                raise InputError("give both from and to, the smaller first.")
        elif self.mean is None or (self.cov is None) == (self.sd is None):
            raise InputError("give mean, and either cov (standard deviation over mean) or sd.")
        elif self.dist == "lognormal" and self.mean <= 0:
            raise InputError("a lognormal distribution needs a mean above 0.")
        elif self.cov and self.mean == 0:
            raise InputError("cov gives no scatter round a mean of 0. Give sd.")
        return self


class Bounds(Section):
    min: Finite | None = None
    max: Finite | None = None

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if self.min is None and self.max is None:
            raise InputError("give min, max or both.")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise InputError(f"min = {self.min:g} lies above max = {self.max:g}. Swap them.")
        return self


class Job(Section):
    seed: Seed = 0
    keep: Names = Field(default_factory=list)


class Sweep(Job):
    samples: Count | None = None


class Optimise(Job):
    minimise: Names = Field(default_factory=list)
    maximise: Names = Field(default_factory=list)
    tie_break: Names | None = None
    trials: Annotated[Count, Field(le=100_000)] | None = None

    @model_validator(mode="after")
    def _has_an_objective(self) -> Self:
        names = self.minimise + self.maximise
        if not names:
            raise InputError('say what to minimise or maximise, such as minimise = "m_steel".')
        if len(set(names)) < len(names):
            raise InputError("an objective is named twice. Name each once.")
        return self


class Sensitivity(Job):
    of: Annotated[Names, Field(min_length=1)]
    method: Annotated[Method, _one_of("method", Method)] = "sobol"
    samples: Count | None = None


class Scatter(Job):
    samples: Count | None = None


class Study(Section):
    """A question to a model. The arguments are the keys and tables of a study file, as dicts."""

    title: str = ""
    model: Annotated[Any, PlainValidator(_a_model)]
    fixed: dict[str, Any] = Field(default_factory=dict)
    vary: dict[str, Any] = Field(default_factory=dict)
    require: dict[str, Any] = Field(default_factory=dict)
    for_each: dict[str, Any] = Field(default_factory=dict)
    files: dict[str, Path] = Field(default_factory=dict)
    sweep: Sweep | None = None
    optimise: Optimise | None = None
    sensitivity: Sensitivity | None = None
    scatter: Scatter | None = None

    _path: Path | None = PrivateAttr(None)
    _text: str | None = PrivateAttr(None)

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise _in_plain_words(error) from None

    @model_validator(mode="after")
    def _one_job(self) -> Self:
        jobs = [f"[{job}]" for job in JOBS if getattr(self, job) is not None]
        if len(jobs) != 1:
            found = " and ".join(jobs) or "none"
            wanted = ", ".join(f"[{job}]" for job in JOBS)
            raise InputError(f"a study has exactly one of {wanted}; this one has {found}.")
        return self

    def _read_from(self, path: Path, text: str) -> Self:
        self._path, self._text = path, text
        return self

    @property
    def path(self) -> Path | None:
        """The file that the study was read from."""
        return self._path

    @property
    def job(self) -> str:
        return next(job for job in JOBS if getattr(self, job) is not None)

    def to_toml(self) -> str:
        """The study as a file: the text it was read from, or else its keys written out."""
        if self._text is not None:
            return self._text
        keys = self.model_dump(exclude={"model", "files"}, exclude_defaults=True)
        keys["model"] = self.model if isinstance(self.model, str) else self.model.name
        keys["files"] = {key: path.as_posix() for key, path in self.files.items()}
        keys["fixed"] = {name: value for name, value in self.fixed.items() if value is not None}
        for table in ("vary", "for_each"):
            keys[table] = {n: list(v) if isinstance(v, range) else v for n, v in getattr(self, table).items()}
        return tomli_w.dumps(json_ready({key: it for key, it in keys.items() if it or key == self.job}))
