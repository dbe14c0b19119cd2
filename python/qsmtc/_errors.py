"""The command's exit codes as exceptions, and its warnings as Python's."""

import re
import warnings
from collections.abc import Mapping
from typing import Any

SWITCHES = ("reduce", "exact", "detect")  # the flags that take no value


class Error(Exception):
    """Whatever qsmtc refuses. str() gives the whole text, with the source line and the hint."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        found = re.search(r"^(?:(.+?)(?::(\d+):(\d+))?: )??error: (.*)", text, re.MULTILINE)
        hint = re.search(r"^hint: (.*)", text, re.MULTILINE)
        self.message: str = found[4] if found else text
        self.file: str | None = found[1] if found else None
        self.line: int | None = int(found[2]) if found and found[2] else None
        self.column: int | None = int(found[3]) if found and found[3] else None
        self.hint: str | None = hint[1] if hint else None
        if keywords := _as_keywords(self.hint or ""):
            self.add_note(f"in Python: {keywords}")


def _as_keywords(hint: str) -> str:
    """Spells the flags of a hint as keywords."""
    keywords: dict[str, str] = {}
    for flag, value in re.findall(r"(?<![\w-])--([a-z][a-z-]+)(?: (?:to )?(\d+\b|\w+=-?\d+\.\.-?\d+))?", hint):
        if bound := re.fullmatch(r"(\w+)=(.+)\.\.(.+)", value):
            value = '{{"{}": ({}, {})}}'.format(*bound.groups())
        keywords.setdefault(flag.replace("-", "_"), value or ("True" if flag in SWITCHES else "..."))
    return ", ".join(f"{keyword}={value}" for keyword, value in keywords.items())


class Refuted(Error):
    """A check said no, as when a search is asked for and there is no solution. Exit code 1."""


class InputError(Error):
    """The problem, the options or the counts are at fault. Exit code 2."""


class LimitError(Error):
    """A limit was reached, or a check could not decide. Exit code 3."""


class Bug(Error):
    """qsmtc is at fault. Exit code 4."""


def warn_of(answer: Mapping[str, Any], stacklevel: int = 4) -> None:
    """Raises those of an answer's notes that put it in doubt, at the user's call."""
    for note in answer.get("notes") or ():
        if "for today's hardware" in note:  # it casts no doubt on a run that is simulated
            continue
        if note.startswith("warning: ") or "--bit-order" in note:
            text = re.sub(r"--bit-order (\w+)", r'bit_order="\1"', note.removeprefix("warning: "))
            warnings.warn(text, stacklevel=stacklevel)


BY_EXIT_CODE = {1: Refuted, 2: InputError, 3: LimitError, 4: Bug}

for _kind in (Error, *BY_EXIT_CODE.values()):
    _kind.__module__ = "qsmtc"  # as a traceback names it
