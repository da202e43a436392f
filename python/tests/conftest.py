import os
import shutil
from pathlib import Path

import pytest

import rnglab


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def thesis(tmp_path_factory):
    """A folder whose `results` holds the quick thesis. RNGLAB_TEST_CACHE names an earlier run's, to save time."""
    folder = tmp_path_factory.mktemp("thesis")
    if earlier := os.environ.get("RNGLAB_TEST_CACHE"):
        shutil.copytree(Path(earlier, ".rnglab"), folder / "results" / ".rnglab")
    with pytest.warns(rnglab.RnglabWarning, match="no power of two"):
        rnglab.run("thesis", profile="quick", out=folder / "results")
    return folder
