"""Tests of random number generators for the correlations that spoil Monte Carlo simulations.

`test` gives a verdict on a generator, `run` runs a spec, and `load` reads stored tables.
The rnglab binary, which comes with this package, computes everything.
"""

from importlib.metadata import version as _version

from rnglab._battery import Result, test
from rnglab._command import Error, InputError, RnglabWarning
from rnglab._specs import run
from rnglab._tables import Tables, load

__all__ = ["Error", "InputError", "Result", "RnglabWarning", "Tables", "load", "run", "test"]
__version__ = _version("rnglab")
