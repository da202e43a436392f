"""Runs the binary: its progress, its warnings, its errors and its end."""

import contextlib
import functools
import importlib.metadata
import json
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any

UNMET, BAD_INPUT = 1, 2  # exit statuses


class Error(Exception):
    """rnglab could not finish."""


class InputError(Error, ValueError):
    """A spec, an option or the numbers are at fault. The message says how."""


class RnglabWarning(UserWarning):
    """Something that the results should be read with."""


@functools.cache
def binary() -> Path:
    """Returns the one that was installed with this package, whatever the PATH has."""
    name = "rnglab.exe" if sys.platform == "win32" else "rnglab"
    recorded = [Path(str(file.locate())) for file in importlib.metadata.files("rnglab") or [] if file.name == name]
    for path in [Path(__file__).parent.parent / "bin" / name, *recorded]:  # the first is for pip's --target
        if path.is_file():
            return path
    raise Error("the rnglab binary is missing from this environment: install the package again")


def name_or_path(given: str | os.PathLike[str]) -> str:
    """Returns an argument that is no flag. A Path is never taken for a built-in name."""
    if isinstance(given, str) and not given.startswith(("-", "~")):
        return given
    return str(Path(given).expanduser().absolute())


def flags(**options: object) -> list[str]:
    """Spells options as the command line does. None leaves one to its default."""
    words = []
    for name, value in options.items():
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if value is not None:
            words.append(f"--{name.replace('_', '-')}={value}")
    return words


class Progress:
    """One line on stderr, which is written over and in the end wiped. A log gets none."""

    def __init__(self, wanted: bool) -> None:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.shown, self.width = wanted and watched, 0

    def show(self, text: str) -> None:
        if self.shown:
            self.width = max(self.width, len(text))
            print(f"\r{text:{self.width}}", end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)


def call(
    args: list[str], *, stdin: Iterable[bytes | memoryview], progress: bool, reword: Callable[[str], str]
) -> tuple[Any, str]:
    """Returns the command's JSON, and its complaint if something failed or was unmet."""
    with tempfile.TemporaryFile() as stdout, ThreadPoolExecutor(1) as feeder:
        process = subprocess.Popen(
            [binary(), *args, "--json"],
            stdin=subprocess.PIPE,
            stdout=stdout,
            stderr=subprocess.PIPE,
            env=os.environ | {"RNGLAB_PROGRESS": "steady"},
        )
        assert process.stdin and process.stderr
        try:
            feeding = feeder.submit(feed, process.stdin, stdin)
            said = listen(process.stderr, Progress(progress))
            process.wait()
        finally:
            process.terminate()  # after an interrupt; it keeps what is finished
            process.wait()
            process.stderr.close()
        feeding.result()  # the source's own error, which is why the numbers ended
        stdout.seek(0)
        printed = stdout.read()

    notes, signed, complaint = f"\n{said}".partition("\nrnglab: ")
    for warning in re.findall(r"^warning: (.*)", notes, re.MULTILINE):
        warnings.warn(reword(warning), RnglabWarning, stacklevel=3)
    if process.returncode in (0, UNMET) and printed:
        return json.loads(printed), reword(complaint.strip())
    message = reword((complaint if signed else said).strip())  # mistakes in a spec open with their place
    if process.returncode == BAD_INPUT and "\ngoroutine " not in said:  # a crash in Go has that status too
        raise InputError(message)
    raise Error(message if signed else f"the binary ended with status {process.returncode}\n{message}".strip())


def feed(pipe: IO[bytes], blocks: Iterable[bytes | memoryview]) -> None:
    """Writes until the blocks end or the binary has had enough."""
    try:
        for block in blocks:
            try:
                pipe.write(block)
            except OSError:
                return
    finally:
        with contextlib.suppress(OSError):
            pipe.close()


def listen(stderr: IO[bytes], progress: Progress) -> str:
    """Shows progress until the binary ends, and returns all else that it said."""
    said = []
    try:
        for raw in stderr:
            line = raw.decode(errors="replace")
            if share := re.match(r" *(\d+)%(  |$)", line):
                progress.show(f"{'█' * (int(share[1]) // 5):░<20} {line.rstrip()}")
            else:
                said.append(line)
    finally:
        progress.wipe()
    return "".join(said)
