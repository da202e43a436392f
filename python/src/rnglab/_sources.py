"""Turns what users have into what `rnglab test` reads, with no bit lost or added."""

import copy
import itertools
import os
import random
import types
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rnglab._command import InputError, Progress, name_or_path
from rnglab._specs import json_lines

BLOCK = 1 << 17  # numbers


@dataclass
class Subject:
    argument: str
    options: dict[str, object] = field(default_factory=dict)  # the user's go before these
    blocks: Iterable[bytes | memoryview] = ()  # for stdin
    stored: bool = False  # the argument is a file of ours
    counted: bool = False  # it holds as many numbers as were asked for


def subject(source: Any, scratch: Path, numbers: int, progress: Progress) -> Subject:
    """Draws so many numbers from a source that gives one a call. Files go to scratch."""
    if isinstance(source, str | os.PathLike):
        return Subject(name_or_path(source))
    if isinstance(source, Mapping):
        return Subject(" ".join(text for text, _ in json_lines(source, "source")))
    source = behind(source)
    name = getattr(source, "__name__", type(source).__name__)
    if type(source) in (random.Random, random.SystemRandom):
        generator = copy.copy(source) if type(source) is random.Random else source
        return piped(name, 32, lambda: generator.randbytes(4 * BLOCK))
    if isinstance(source, np.random.BitGenerator):
        return from_bit_generator(source)
    if isinstance(source, bytes | bytearray):
        (scratch / "numbers").write_bytes(source)
        return Subject(str(scratch / "numbers"), {"name": name, "format": "u32le"}, stored=True)
    if isinstance(source, pd.DataFrame):  # as a table, whose columns keep their types
        refuse_missing(int(source.isna().to_numpy().sum()))
        source.rename(columns=str).to_parquet(scratch / "numbers", index=False)
        return Subject(str(scratch / "numbers"), {"name": name}, stored=True)
    if draw := one_at_a_time(source):
        source = (draw() for _ in itertools.count())
    counted, file = isinstance(source, Iterator), scratch / "numbers.npy"
    np.save(file, readable(drawn(source, numbers, progress) if counted else as_array(source)))
    return Subject(str(file), {"name": "array" if name == "ndarray" else name}, stored=True, counted=counted)


def behind(source: Any) -> Any:
    """Returns the generator that gives source its numbers."""
    if source is random and isinstance(random.random, types.BuiltinMethodType):
        return random.random.__self__
    if source is np.random:
        return np.random.get_bit_generator()
    if type(source) is np.random.Generator:
        return source.bit_generator
    if type(source) is np.random.RandomState:
        return source._bit_generator
    return source


def piped(name: str, width: int, block: Callable[[], bytes | memoryview]) -> Subject:
    # With the width stated, a stuck top bit is a verdict and not a doubt.
    options = {"name": name, "format": f"u{width}le", "word_bits": width}
    return Subject("-", options, (block() for _ in itertools.count()))


def from_bit_generator(bits: np.random.BitGenerator) -> Subject:
    # random_raw is padded with zeros in MT19937, and may be anything in a generator from
    # elsewhere, so it only tells the width. Generator's whole words are always full.
    width = 32 if copy.deepcopy(bits).random_raw(64).max() < 1 << 32 else 64
    generator, word = np.random.Generator(copy.deepcopy(bits)), np.dtype(f"u{width // 8}")

    def block() -> memoryview:
        return generator.integers(1 << width, size=BLOCK, dtype=word).astype(word.newbyteorder("<"), copy=False).data

    return piped(type(bits).__name__, width, block)


def one_at_a_time(source: Any) -> Callable[[], Any] | None:
    """Returns the function that gives the next number, if there is one."""
    if isinstance(source, type):
        raise TypeError(f"{source.__name__} is a class; give an instance, such as {source.__name__}(12345)")
    if isinstance(source, random.Random):
        # What a subclass inherits draws on the Mersenne Twister, and would test that.
        if source.random == random.Random.random.__get__(source):
            return lambda: source.getrandbits(32)
        return source.random
    if isinstance(source, np.random.Generator | np.random.RandomState):
        return source.random
    return source if callable(source) else None


def drawn(source: Iterator[Any], numbers: int, progress: Progress) -> NDArray[Any]:
    blocks: list[NDArray[Any]] = []
    try:
        for done in range(0, numbers, BLOCK):
            if not (block := list(itertools.islice(source, min(BLOCK, numbers - done)))):
                break
            blocks.append(as_array(block))
            progress.show(f"drawing {numbers:,} numbers: {done / numbers:.0%}")
    finally:
        progress.wipe()
    if {block.dtype.kind for block in blocks} == {"i", "u"}:  # NumPy would join these as reals
        return as_array([number for block in blocks for number in block.tolist()])
    return np.concatenate(blocks) if blocks else np.empty(0)


def as_array(source: Any) -> NDArray[Any]:
    if isinstance(source, pd.Series | pd.Index):
        refuse_missing(int(np.count_nonzero(source.isna())))
        source = source.to_numpy()
    if np.ma.isMaskedArray(source):
        refuse_missing(int(np.count_nonzero(source.mask)))
    array = np.asarray(source)
    if array.ndim == 0:
        raise TypeError(f"cannot test a {type(source).__name__}: give a generator, a function, numbers or a name")
    if array.dtype.kind != "O" and (array.dtype.kind != "f" or hasattr(source, "__array__")):
        return array
    # NumPy rounds a mix of integers to reals, or keeps them as objects.
    items = np.asarray(source, dtype=object).ravel()
    if not items.size or not all(isinstance(item, int | np.integer) for item in items):
        reals = array.dtype.kind == "O" and all(isinstance(item, int | float | np.number) for item in items)
        return array.astype(np.float64) if reals else array
    integers = [int(item) for item in items]
    try:
        return np.array(integers, dtype=np.int64 if min(integers) < 0 else np.uint64).reshape(array.shape)
    except OverflowError:
        raise InputError("the integers do not fit 64 bits; test a part of each, such as x >> 64") from None


def refuse_missing(count: int) -> None:
    if count:
        raise InputError(f"{count} of the values are missing; drop them first")


def readable(array: NDArray[Any]) -> NDArray[Any]:
    """Returns the numbers in the order of their indices, however they lie in memory."""
    if array.dtype.kind == "b":  # 32 to a word, the first on top
        return np.packbits(array.ravel()[: array.size // 32 * 32]).view(">u4")
    if array.dtype.kind not in "iuf":
        raise InputError(f"the values must be integers, reals or booleans, not {array.dtype}")
    return np.ascontiguousarray(array, dtype=np.float64 if array.dtype == np.longdouble else None)
