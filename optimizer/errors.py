"""The errors that users are meant to see, and the hints that go into them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

MOST_LISTED = 14


class InputError(ValueError):
    """The request is wrong. The message names the place, the cause and the cure."""


class RunError(RuntimeError):
    """A sound study was cut short by its machine or cluster. Running it again resumes it."""


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name that `name` most likely stands for, if any is close."""
    known = list(known)
    by_fold = {word.casefold(): word for word in reversed(known)}
    if name.casefold() in by_fold:
        return by_fold[name.casefold()]
    if exact_case := get_close_matches(name, known, n=1, cutoff=max(cutoff, 0.8)):
        return exact_case[0]
    close = get_close_matches(name.casefold(), by_fold, n=1, cutoff=cutoff)
    return by_fold[close[0]] if close else None


def unknown(kind: str, name: str, known: Iterable[str], see: str = "") -> InputError:
    """An error for a name that is not among `known`. `see` says where a long list is found."""
    known = list(known)
    parts = [f"unknown {kind} {name!r}."]
    if guess := nearest(name, known):
        parts.append(f"Did you mean {guess!r}?")
    if 0 < len(known) <= MOST_LISTED:
        parts.append(f"Choose from: {', '.join(known)}.")
    elif see:
        parts.append(f"`{see}` lists them.")
    return InputError(" ".join(parts))


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a file, table or cell in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
