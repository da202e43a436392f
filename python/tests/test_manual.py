"""Runs the manual's snippets and the notebook as they are printed."""

import re
import subprocess
import sys

import duckdb
import nbclient
import nbformat
import polars as pl
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest


def snippets(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    assert found
    return found


@pytest.mark.parametrize("page", ["tables.md", "python.md"])
def test_python_snippets(page, repository, thesis):
    for code in snippets(repository / "docs" / page, "python"):
        command = [sys.executable, "-c", code]
        done, again = (subprocess.run(command, cwd=thesis, capture_output=True, text=True) for _ in range(2))
        assert done.returncode == 0, done.stderr
        assert done.stdout == again.stdout, f"the rows come in no fixed order:\n{code}"
        assert re.search("GGL|R250|PCG64", done.stdout), code


def test_sql_snippets(repository, thesis, monkeypatch):
    monkeypatch.chdir(thesis)
    for query in snippets(repository / "docs" / "tables.md", "sql"):
        assert duckdb.sql(query).fetchall(), query


def test_the_notebook(repository, thesis):
    notebook = nbformat.read(repository / "examples" / "thesis.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=thesis, timeout=1800)
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in data for data in shown)
    assert any("PCG64 passes" in data.get("text/html", "") for data in shown)


def test_filters_that_readers_push_down_give_the_rows_of_a_full_read(thesis):
    files = [*thesis.glob("results/walk-onset@quick/*.parquet"), *thesis.glob("results/wolff@quick/*.parquet")]
    assert files
    for file in files:
        whole = pq.read_table(file)
        for name in whole.column_names:
            values = whole[name].to_pylist()
            known = [value for value in values if value is not None]
            for value in [None, *known[:1], *known[-1:]]:
                arrow = pc.field(name).is_null() if value is None else pc.field(name) == value
                polars = pl.col(name).is_null() if value is None else pl.col(name) == value
                duck = duckdb.ColumnExpression(name)
                duck = duck.isnull() if value is None else duck == duckdb.ConstantExpression(value)
                counts = [
                    pq.read_table(file, filters=arrow).num_rows,
                    pl.scan_parquet(file).filter(polars).collect().height,
                    len(duckdb.read_parquet(str(file)).filter(duck)),
                ]
                assert counts == [values.count(value)] * 3, (file.name, name, value)
