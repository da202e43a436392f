"""Puts a generator through the battery."""

import os
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from rnglab._command import InputError, Progress, call, flags
from rnglab._sources import subject
from rnglab._tables import Tables, framed, read_report

# How many numbers are drawn from a source that costs a call in Python for each.
NUMBERS = {"express": 10**6, "quick": 10**7, "standard": 10**8, "deep": 10**8}


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What the battery found. It is true on a pass, and shows as the report in a notebook."""

    passed: bool
    findings: list[str]
    """All of it in sentences, whose wording may change."""
    notes: list[str]
    """Defects too remote to fail it, such as a linear bit of degree 19937."""
    correlation_length: int | None
    """An upper bound, where one was found."""
    tests: pd.DataFrame
    """A row for each test: verdict, log10_p (corrected), numbers, failing_bits and failing_lengths."""
    tables: Tables
    """Those of the battery and of its follow-ups."""
    html: str
    """The report, a page that needs no other file."""

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return "\n- ".join(self.findings)

    def _repr_html_(self) -> str:
        return framed(self.html)


def test(
    source: object,
    level: Literal["express", "quick", "standard", "deep"] = "quick",
    *,
    name: str | None = None,
    seed: int | None = None,
    numbers: int | None = None,
    strict: bool = False,
    filter: str | Sequence[str] = (),
    format: str | None = None,
    member: str | None = None,
    column: str | int | None = None,
    word_bits: int | None = None,
    modulus: int | str | None = None,
    range: tuple[float, float] | str | None = None,
    distribution: Literal["normal", "exponential"] | None = None,
    mean: float | None = None,
    sd: float | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Result:
    """Puts a generator through the battery. A sound one fails at most once in a thousand.

    `source` is a NumPy Generator, BitGenerator or RandomState, a random.Random, a function
    or an iterator of numbers, an array, Series or list, a file, or the name of a built-in
    generator. NumPy's generators and random.Random are copied, and stay where they were.

    The options are the flags of `rnglab test`. Nothing is stored unless `out` is given.
    Numbers whose range is in doubt raise InputError, which names the option that settles it.
    """
    if level not in NUMBERS:
        raise InputError(f"level is one of {', '.join(NUMBERS)}, not {level!r}")
    with tempfile.TemporaryDirectory(prefix="rnglab-") as scratch:
        count = NUMBERS[level] if numbers is None else int(numbers)
        s = subject(source, Path(scratch), count, Progress(progress))
        layout = flags(format=format, member=member, column=column, word_bits=word_bits, modulus=modulus)
        layout += flags(range=range if isinstance(range, str | None) else "..".join(map(str, range)))
        layout += flags(distribution=distribution, mean=mean, sd=sd)
        if s.argument == "-" and layout:
            raise InputError(f"{s.options['name']} is read in whole words, so {pythonic(layout[0])} does not apply")
        if seed is not None and s.options:
            raise InputError("seed is for a built-in generator; seed your own before you hand it over")
        if numbers is not None and not s.counted:
            layout += flags(numbers=count)

        def reword(message: str) -> str:
            return pythonic(message.replace(s.argument, str(name or s.options["name"])) if s.stored else message)

        args = ["test", s.argument, *flags(**s.options), *layout]
        args += flags(level=level, name=name, seed=seed, strict=strict, workers=workers)
        args += flags(out=Path(scratch, "results") if out is None else out)
        args += [f"--filter={each}" for each in ([filter] if isinstance(filter, str) else filter)]
        answer, _ = call(args, stdin=s.blocks, progress=progress, reword=reword)
        found, folders = answer["generators"][0], [Path(folder) for folder in answer["folders"]]
        columns = ["test", "verdict", "log10_p", "numbers", "failing_bits", "failing_lengths"]
        tests = [{"failing_bits": [], "failing_lengths": [], **each} for each in found["tests"]]
        return Result(
            passed=answer["verdict"] == "pass",
            findings=found["findings"],
            notes=found.get("notes") or [],
            correlation_length=found["onset"] and found["onset"]["length"],
            tests=pd.DataFrame(tests, columns=columns).set_index("test"),
            tables=Tables(folders),
            html=read_report(folders[0]) or "",
        )


test.__test__ = False  # type: ignore[attr-defined]  # or pytest collects it wherever it is imported


def pythonic(message: str) -> str:
    """Spells the options that a message suggests as keywords. 10^9 needs its quotes, or it is 3."""

    def keyword(match: re.Match[str]) -> str:
        return f"{match[1]}={match[2]}" if match[2].isdigit() else f'{match[1]}="{match[2]}"'

    message = re.sub(r"`(\w+): ([^`]+)` \(--[^)]*\)", keyword, message)
    message = re.sub(r"(`\w+`) \(--[^)]*\)", r"\1", message)
    return re.sub(r"(?<![\w-])--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_"), message)
