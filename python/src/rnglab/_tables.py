"""Reads stored results."""

import html
import json
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.parquet as pq  # type: ignore[import-untyped]

from rnglab._command import InputError

FORMAT_VERSION = 1

# Left to itself, pandas makes reals of integers wherever one is null.
NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


class Tables(Mapping[str, pd.DataFrame]):
    """Frames by name, each with the rows of every experiment that has such a table."""

    def __init__(self, folders: Iterable[Path]) -> None:
        # All is read now, since a later run may replace a folder.
        folders, parts = list(folders), defaultdict(list)
        for folder in folders:
            for file in table_files(folder):
                parts[file.stem].append(read_table(file))
        self._frames: dict[str, pd.DataFrame] = {
            name: pa.concat_tables(tables, promote_options="default").to_pandas(types_mapper=NULLABLE.get)
            for name, tables in sorted(parts.items())
        }
        self._report = read_report(folders[0]) if len(folders) == 1 else None

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._frames:
            raise KeyError(f"there is no table {name!r}, only {', '.join(self)}")
        return self._frames[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._frames)

    def __len__(self) -> int:
        return len(self._frames)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tables) and list(self) == list(other) and all(self[n].equals(other[n]) for n in self)

    def __repr__(self) -> str:
        sizes = {name: {"rows": len(frame), "columns": frame.shape[1]} for name, frame in self.items()}
        return pd.DataFrame(sizes).T.to_string() if sizes else "no tables"

    def _repr_html_(self) -> str | None:
        return self._report and framed(self._report)


def load(folder: str | os.PathLike[str] = "results") -> Tables:
    """Reads one experiment's folder, such as "results/walk@quick", or all those in an output folder."""
    root = Path(folder).expanduser()
    if not root.is_dir():
        raise InputError(f"{root} is no folder")
    if read_manifest(root):
        return Tables([root])
    results: dict[str, Path] = {}
    for inner in sorted(root.iterdir()):
        if manifest := read_manifest(inner):
            name = "@".join(filter(None, [manifest["name"], manifest.get("profile")]))
            if name not in results or inner.name == name:  # a copy of a folder would count its rows twice
                results[name] = inner
    if not results and not table_files(root):
        raise InputError(f"{root} holds no results of rnglab")
    return Tables(results.values() or [root])


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """Returns None unless the folder is one experiment's."""
    file = folder / "manifest.json"
    if not file.is_file():
        return None
    try:
        manifest = json.loads(file.read_bytes())
    except ValueError as cause:
        raise InputError(f"{file} is damaged: {cause}") from None
    if not isinstance(manifest, dict) or manifest.get("format") != "rnglab result":
        return None
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(f"{file} has format version {manifest['format_version']}: use a newer rnglab")
    return manifest


def table_files(folder: Path) -> list[Path]:
    if manifest := read_manifest(folder):
        return [folder / f"{table['name']}.parquet" for table in manifest["tables"]]
    return sorted(folder.glob("*.parquet"))


def read_table(file: Path) -> pa.Table:
    try:
        return pq.ParquetFile(pa.BufferReader(file.read_bytes())).read()
    except (OSError, pa.ArrowInvalid) as cause:
        raise InputError(f"cannot read {file}: {cause}") from None


def read_report(folder: Path) -> str | None:
    file = folder / "report.html"
    return file.read_text(encoding="utf-8") if file.is_file() else None


def framed(page: str) -> str:
    """Puts a report in a frame, where its styles and the notebook's leave each other alone."""
    page += '<base href="about:srcdoc">'  # or its links would lead into the notebook's server
    return (
        f'<iframe title="rnglab report" sandbox srcdoc="{html.escape(page)}" '
        'style="width: 100%; height: 48em; border: 1px solid #8884; resize: vertical"></iframe>'
    )
