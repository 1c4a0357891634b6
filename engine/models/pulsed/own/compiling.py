"""Compiling one of a user's functions into a loop over fish, which the engine and Python can both call."""

import ctypes
import math
import re
from functools import partial
from types import FunctionType, SimpleNamespace
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types

from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.models.pulsed.own.freezing import freeze, paths_read_by
from engine.models.pulsed.own.hooks import RATES
from engine.models.pulsed.rates import FATAL_CONDITION
from engine.numerics.arrays import Floats

_NUMBERS, _ADDRESS = types.CPointer(types.float64), ctypes.c_void_p
_LOOP = ctypes.CFUNCTYPE(None, *[_ADDRESS] * 5, ctypes.c_int64, ctypes.c_double, _ADDRESS, _ADDRESS)
_helper = partial(numba.njit, boundscheck=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


class OneFish(NamedTuple):
    """This is the `fish` that an own rate is given. `usual` is the built-in value of that rate."""

    length_mm: Any  # a number in a user's function, and a number or an array in `CompiledRate.at`
    mass_g: Any
    condition: Any
    age: Any
    resource_g_per_l: float
    usual: Any


class CompiledRate:
    """A compiled rate is a frozen copy of a user's function, as a loop that replaces an array of usual values.

    `names` are the parameters, in the order of the values that the loop is given.
    """

    def __init__(self, rate: str, function: FunctionType, names: tuple[str, ...]) -> None:
        self.rate, self._function, self._names = rate, function, names
        self.label = f"Your {rate}" + (
            "" if function.__name__ in (rate, "<lambda>") else f", {function.__name__},"
        )
        self._check_attributes()
        record = numba.from_dtype(np.dtype([(name, "f8") for name in names]))
        signature = types.void(*[_NUMBERS] * 5, types.int64, types.float64, record, _NUMBERS)
        try:
            self._loop = numba.cfunc(signature)(_loop_of(rate, freeze(function, _helper).function))
        except Exception as error:  # numba has several kinds, with no common base
            raise ScenarioError(f"{self.label} does not compile: {_first_reason(error)}") from error
        self.address: int = self._loop.address

    def _check_attributes(self) -> None:
        code = self._function.__code__
        first, second = code.co_varnames[:2]
        known = {second: ("parameter", self._names)}
        if self.rate != "window":
            known[first] = ("property of a fish", OneFish._fields)
        for name, *attributes in paths_read_by(code, "LOAD_FAST"):
            if attributes and name in known and attributes[0] not in known[name][1]:
                reason = unknown_name(known[name][0], attributes[0], known[name][1])
                raise ScenarioError(f"{self.label} reads {name}.{attributes[0]}. {reason}")

    def at(self, fish: OneFish, values: Floats) -> tuple[Floats, Floats]:
        """Return the rate for fish whose properties are arrays, with NaN where it fails, and the first failure.

        The window takes its ratios as `usual`.
        """
        *traits, rates = (np.array(each, np.float64) for each in np.broadcast_arrays(*fish[:4], fish.usual))
        failure = np.zeros(1 + len(fish))
        arrays = [each.ctypes.data for each in (*traits, rates)]
        _LOOP(self.address)(
            *arrays, len(rates), fish.resource_g_per_l, values.ctypes.data, failure.ctypes.data
        )
        return rates, failure

    def complaint(self, failure: Floats, values: Floats, when: str = "") -> ScenarioError:
        """Return the error for a failure. Compiled code cannot say what went wrong, so Python tries the same fish."""
        fish = OneFish(*failure[1 : 1 + len(OneFish._fields)].tolist())
        p = SimpleNamespace(**dict(zip(self._names, values.tolist(), strict=False)))
        allowed = "from 0 to 1" if self.rate == "winter_survival" else "a number of 0 or more"
        try:
            with np.errstate(all="ignore"):
                value = self._function(fish.usual if self.rate == "window" else fish, p)
            shown = f"{value:.4g}".replace("nan", "NaN") if isinstance(value, float) else repr(value)
            what, advice = f"gives {shown}", f"It must be {allowed}."
        except Exception as error:
            what, advice = f"raises {type(error).__name__} ({quoted(error)})", ""
        if self.rate == "window":
            whom = f"a victim of {fish.usual:.3g} times the cannibal's length"
        else:
            whom = (
                f"a fish of {fish.length_mm:.4g} mm and {fish.mass_g:.3g} g, of age {fish.age:g} and condition "
                f"{fish.condition:.2g}, in {fish.resource_g_per_l:.2g} g/L of zooplankton"
            )
        return ScenarioError(f"{self.label} {what} {when}for {whom}. {advice}".strip())


def _loop_of(rate: str, function: Any) -> Any:
    """Return the loop that `engine.models.pulsed.own.hooks` calls. It notes the first fish on which the rate fails."""
    number, is_window = RATES.index(rate) + 1, rate == "window"
    most = 1.0 if rate == "winter_survival" else np.finfo(np.float64).max

    def loop(
        lengths: Any,
        masses: Any,
        conditions: Any,
        ages: Any,
        rates: Any,
        count: int,
        resource: float,
        p: Any,
        failure: Any,
    ) -> None:
        # The solver's trial steps may overshoot to values that no fish has.
        resource = max(resource, 0.0)
        for i in range(count):
            usual, condition = rates[i], max(conditions[i], FATAL_CONDITION)
            try:  # Adding 0.0 makes a float of any number, and raises for None.
                if is_window:
                    value = function(usual, p) + 0.0 if usual < 1 else 0.0
                else:
                    value = (
                        function(OneFish(lengths[i], masses[i], condition, ages[i], resource, usual), p) + 0.0
                    )
            except Exception:
                value = math.nan
            rates[i] = value
            if not 0 <= value <= most:
                rates[i] = math.nan
                if failure[0] == 0:
                    failure[0], failure[1], failure[2], failure[3] = number, lengths[i], masses[i], condition
                    failure[4], failure[5], failure[6] = ages[i], resource, usual

    return loop


def _first_reason(error: Exception) -> str:
    """Return the line of numba's long message that names the cause, and where in the user's code it is."""
    lines = [line.strip() for line in re.sub(r"\x1b\[\d+m", "", str(error)).splitlines()]
    reason = next((line for line in lines if line and not line.startswith("Failed in")), type(error).__name__)
    places = [re.fullmatch(r'File "(.*)", line (\d+):', line) for line in lines]
    line = next((place[2] for place in places if place and "pulsed" not in place[1]), None)
    where = f", in line {line}" if line else ""
    return (
        f"{reason.rstrip(':.')[:200]}{where}. Use plain arithmetic, if, math and NumPy, and return a number."
    )
