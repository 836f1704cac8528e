"""What a model declares besides its inputs: outputs, checks, limits, advisories and standing."""

from dataclasses import KW_ONLY, dataclass, field

from optimizer.models.inputs import Named, When


@dataclass(frozen=True)
class Output(Named):
    """A number, or a word if it has `choices`, or a flag."""

    _: KW_ONLY
    choices: tuple[str, ...] = ()
    flag: bool = False
    quantity: bool = False
    """A mass, volume or total that every result stores and every summary prints."""
    factors: str = ""
    """The group of inputs to print next to it."""


@dataclass(frozen=True)
class Check:
    """The output `u_<name>`, which passes at 1 or less."""

    name: str
    meaning: str
    clause: str = ""
    _: KW_ONLY
    detailing: bool = False
    """A ratio that sits near 1 in sound designs, and so governs only when it fails."""

    @property
    def output(self) -> Output:
        return Output(f"u_{self.name}", "", self.meaning, help=self.clause)


@dataclass(frozen=True)
class Advisory:
    """The flag `warn_<name>`. It is shown with a result and never changes `feasible`."""

    name: str
    message: str

    @property
    def output(self) -> Output:
        return Output(f"warn_{self.name}", "", self.message, flag=True)


@dataclass(frozen=True)
class Limit:
    """One bound of the range of validity. `text` says what must hold."""

    name: str
    text: str
    _: KW_ONLY
    no_result: bool = False
    """Beyond it every number is NaN."""
    catch_all: bool = False
    """Named only where no more telling limit is broken."""


@dataclass(frozen=True)
class Standing:
    """One line on how far a model, or one of its methods, can be trusted."""

    text: str
    when: When = field(default_factory=dict)
    _: KW_ONLY
    qualifier: str = ""
    """Where a pass verifies nothing, the words that follow "Passes,"."""


def rule_standing(text: str, when: When) -> Standing:
    """The standing of one of several rules. If it says "for comparison only", so does every pass."""
    comparison = "for comparison only"
    return Standing(text, when, qualifier=comparison if comparison in text else "")


POSSIBLE_INPUTS = Limit("inputs", "every input is physically possible", no_result=True, catch_all=True)
