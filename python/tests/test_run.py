import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import rnglab

WALK = {"test": "walk", "generators": ["GGL", "R31"], "params": {"length": 100, "samples": 1e5}}


def test_a_dict_a_file_and_the_stored_folder_give_the_same_tables():
    tables = rnglab.run({"name": "walk", **WALK})
    assert list(tables["walk_verdicts"].verdict) == ["pass", "fail"]
    assert rnglab.load("results/walk") == rnglab.load("results") == tables
    Path("walk.yaml").write_text(json.dumps(WALK))
    assert rnglab.run(Path("walk.yaml"), out="other") == tables


def test_numpy_values_large_seeds_and_odd_names_arrive_whole():
    name, seed = 'a: "b" # \U0001f3b2', 2**63 - 1
    generator = {"name": name, "type": "lcg", "a": 6364136223846793005, "c": 1, "m": 2**64}
    params = {"length": np.arange(10, 31, 10), "samples": np.int64(1000)}
    walks = rnglab.run({"test": "walk", "generators": [generator], "seeds": [seed], "params": params})["walk"]
    assert list(walks.length) == [10, 20, 30]
    assert set(walks.generator) == {name}
    assert set(walks.seed) == {seed}


def test_a_bad_spec_raises_with_the_key_and_writes_nothing():
    with pytest.raises(rnglab.InputError, match=r"spec\['params'\]\['lenght'\].*did you mean \"length\""):
        rnglab.run({**WALK, "params": {"lenght": 100}})
    with pytest.raises(rnglab.InputError, match="nowhere"):
        rnglab.run("nowhere.yaml")
    assert not list(Path().iterdir())


def test_an_unmet_expectation_is_a_warning():
    with pytest.warns(rnglab.RnglabWarning, match="unmet|not met"):
        tables = rnglab.run({**WALK, "expect": [{"where": {"generator": "R31"}, "verdict": "pass"}]})
    assert list(tables["walk_expectations"].status) == ["unmet"]


def test_load_names_what_is_wrong():
    with pytest.raises(rnglab.InputError, match="holds no results"):
        rnglab.load(".")
    with pytest.raises(KeyError, match="only walk, walk_verdicts"):
        rnglab.run(WALK)["wolff"]
    Path("results/unnamed/walk.parquet").write_bytes(b"PAR1")
    with pytest.raises(rnglab.InputError, match=r"walk\.parquet"):
        rnglab.load()


def test_the_tables_of_the_thesis_are_joined_by_name(thesis):
    walks = rnglab.load(thesis / "results")["walk"]
    assert set(walks.experiment) == {"walk", "walk-onset", "walk-four-lags"}


def test_a_notebook_is_shown_progress(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    rnglab.run({**WALK, "generators": "ChaCha8", "params": {"length": 1000, "samples": 1e6}}, workers=1)
    assert "%" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the binary through /proc")
def test_an_interrupt_stops_the_work():
    endless = {**WALK, "params": {"length": 1000, "samples": 1e11}}
    code = f"import rnglab, signal; signal.signal(signal.SIGINT, signal.default_int_handler); rnglab.run({endless})"
    python = subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True)
    while not Path("results").exists() and python.poll() is None:
        time.sleep(0.05)
    (binary,) = Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().split()
    python.send_signal(signal.SIGINT)  # to Python alone, as a notebook may send it
    assert "KeyboardInterrupt" in python.communicate(timeout=120)[1]
    assert not Path("/proc", binary).exists()
