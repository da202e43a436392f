"""Runs specs, which may be dicts."""

import json
import os
import re
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from rnglab._command import RnglabWarning, call, flags, name_or_path
from rnglab._tables import Tables


def run(
    spec: str | os.PathLike[str] | Mapping[str, Any],
    *,
    profile: str | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    force: bool | None = None,
    progress: bool = True,
) -> Tables:
    """Runs a spec and returns its tables, as in `run({...})["walk"]`.

    `spec` is a file, a folder of specs, a built-in name such as "thesis/walk", or a dict
    with the keys of a spec. The options are the settings of `rnglab run`: tables, reports
    and the cache go to `out`, which is "results" unless set. A bad spec raises InputError,
    and an unmet expectation is a warning.
    """
    lines: list[tuple[str, str]] = []
    if isinstance(spec, Mapping):
        argument, lines = "-", list(json_lines({"name": "unnamed", **spec}, "spec"))
    else:
        argument = name_or_path(spec)

    def name_the_key(place: re.Match[str]) -> str:
        return lines[min(int(place[1]), len(lines)) - 1][1] + ": "

    answer, unmet = call(
        ["run", argument, *flags(profile=profile, out=out, workers=workers, force=force)],
        stdin=["\n".join(text for text, _ in lines).encode()],
        progress=progress,
        reword=lambda message: re.sub(r"\bstdin:(\d+):\d+: ", name_the_key, message) if lines else message,
    )
    if unmet:
        warnings.warn(unmet, RnglabWarning, stacklevel=2)
    return Tables(map(Path, answer["folders"]))


def json_lines(value: Any, place: str, key: str = "", end: str = "") -> Iterator[tuple[str, str]]:
    """Yields JSON, which a spec may be, a value a line. Beside each is its place, for messages."""
    if hasattr(value, "tolist"):  # from NumPy or pandas
        value = value.tolist()
    if isinstance(value, Mapping):
        brackets, members = "{}", [(name, f"{scalar(str(name), place)}: ", item) for name, item in value.items()]
    elif isinstance(value, list | tuple | range):
        brackets, members = "[]", [(i, "", item) for i, item in enumerate(value)]
    else:
        yield key + scalar(value, place) + end, place
        return
    yield key + brackets[0], place
    for count, (name, label, item) in enumerate(members, 1):
        yield from json_lines(item, f"{place}[{name!r}]", label, "," if count < len(members) else "")
    yield brackets[1] + end, place


def scalar(value: object, place: str) -> str:
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if not isinstance(value, str | int | float | None):
        raise TypeError(f"{place} is a {type(value).__name__}; a spec holds numbers, text, lists and dicts")
    # YAML refuses JSON's surrogate pairs, and takes these for line ends or for damage.
    return re.sub("[\x7f-\x9f\u2028\u2029]", lambda c: f"\\u{ord(c[0]):04x}", json.dumps(value, ensure_ascii=False))
