import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rnglab


class Randu(random.Random):
    x = 1

    def random(self):
        self.x = self.x * 65539 % 2**31
        return self.x / 2**31


@pytest.mark.parametrize(
    "source",
    [
        np.random.default_rng(1),
        np.random.MT19937(1),
        np.random.RandomState(1),
        random.Random(1),
        np.random.default_rng(1).random(10**5),
        np.random.default_rng(1).random((10**4, 3), dtype=np.float32),
        pd.Series(np.random.default_rng(1).integers(2**32, size=10**5, dtype=np.uint32)),
        "PCG64",
    ],
    ids=lambda source: type(source).__name__,
)
def test_sound_numbers_pass_however_they_come(source):
    result = rnglab.test(source, "express")
    assert result.passed, result
    assert set(result.tests.verdict) <= {"pass", "note"}
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    "source", ["RANDU", Randu(), Randu().random, np.repeat(np.random.default_rng(1).random(10**4), 2)]
)
def test_flawed_numbers_fail(source):
    result = rnglab.test(source, "express", numbers=None if isinstance(source, str | np.ndarray) else 10**5)
    assert not result
    assert "fails" in result.findings[0]


def test_a_generator_stays_where_it_was_and_is_read_whole():
    generator = np.random.default_rng(7)
    ours, built_in = rnglab.test(generator, "express"), rnglab.test("PCG64", "express", seed=7)
    assert generator.random() == np.random.default_rng(7).random()
    assert "PCG64 passes" in ours.findings[0] and "PCG64 passes" in built_in.findings[0]
    assert len(ours.tables["equidistribution"]) == len(built_in.tables["equidistribution"]) == 64


def test_the_result_shows_as_its_report_with_the_name_as_text():
    shown = rnglab.test(np.random.default_rng(1).random(5000), "express", name="<i>mine</i>")._repr_html_()
    assert "What was found" in shown and "&amp;lt;i&amp;gt;mine" in shown and "<i>" not in shown


def test_a_range_is_taken_with_a_warning_unless_it_is_given():
    dice = np.random.default_rng(1).integers(1, 7, 5000)
    with pytest.warns(rnglab.RnglabWarning, match='range="1..6"'):
        rnglab.test(dice, "express")
    assert rnglab.test(dice, "express", range=(1, 6))


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("MT1993", {}, "MT19937"),
        ("GGL", {"level": "slow"}, "express, quick"),
        (pd.Series([0.5, None]), {}, "missing"),
        (np.random.default_rng(1).integers(2**32, size=5000), {}, "give word_bits=32"),
        (["a", "b"], {}, "integers, reals or booleans"),
        ([2**70, 1], {}, "64 bits"),
        (random.Random(1), {"seed": 1}, "seed your own"),
    ],
)
def test_bad_input_is_named(source, options, message):
    with pytest.raises(rnglab.InputError, match=message):
        rnglab.test(source, **options)
