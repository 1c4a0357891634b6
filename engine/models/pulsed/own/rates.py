"""A set of own rates with their parameters, and the sets that this process knows.

A scenario holds only a set's name, which ends in a digest. So links, files and cache keys can tell two sets apart
without holding any code.
"""

import hashlib
import keyword
import logging
import math
from collections.abc import Collection, Mapping, Sequence
from types import FunctionType

import numpy as np

from engine.core.errors import ScenarioError, quoted
from engine.core.parameters import Parameter, Slider, Values, read_number
from engine.models.pulsed.fish import MOST_OWN_PARAMETERS
from engine.models.pulsed.own.compiling import CompiledRate
from engine.models.pulsed.own.freezing import freeze
from engine.models.pulsed.own.hooks import RATES
from engine.models.pulsed.parameters import ModelConstants
from engine.numerics.arrays import Floats

FORMAT = 5  # of the files and links that name a set
SLIDER_STEPS = 100  # at least
LARGEST_VALUE = 1e30

_known: dict[str, "OwnRates"] = {}
_digests_seen: set[str] = set()  # of each function that has been frozen, or been warned of


class OwnRates:
    """Own rates are a user's functions, by the name of the rate that each stands for, and their new parameters."""

    def __init__(self, functions: Mapping[str, FunctionType], parameters: Sequence[Parameter]) -> None:
        self._frozen = {rate: freeze(functions[rate]) for rate in RATES if rate in functions}
        self._originals = dict(functions)
        self.parameters = tuple(parameters)
        self.functions = {rate: each.function for rate, each in self._frozen.items()}
        self._names = (*ModelConstants._fields, *(each.name for each in parameters))
        spelling = [(rate, each.function.__name__, each.digest) for rate, each in self._frozen.items()]
        numbers = [(each.name, each.default, each.limits) for each in parameters]
        self.name = "-".join(
            [*self._frozen, hashlib.sha256(repr([spelling, numbers]).encode()).hexdigest()[:20]]
        )
        self.compiled: dict[str, CompiledRate] = {}

    def registered(self) -> "OwnRates":
        """Return these rates compiled, and known by their name to every scenario in this process."""
        if self.name not in _known:
            self.compiled = {
                rate: CompiledRate(rate, function, self._names) for rate, function in self.functions.items()
            }
            _digests_seen.update(each.digest for each in self._frozen.values())
        return _known.setdefault(self.name, self)

    def reads(self, attribute: str) -> bool:
        """Tell whether any of the functions reads a parameter, or a property of the fish, of this name."""
        return any(attribute in each.attributes for each in self._frozen.values())

    def as_array(self, values: Values) -> Floats:
        """Return every parameter's value as the compiled rates read them, with infinity in place of None."""
        return np.array([math.inf if values[name] is None else values[name] for name in self._names])

    def warn_of_edits(self) -> None:
        """Warn once if a function, or a value that it reads, has changed and `with_rates` has not been told."""
        for function in self._originals.values():
            try:
                digest = freeze(function).digest
            except ScenarioError as error:
                digest = str(error)
            if digest not in _digests_seen:
                _digests_seen.add(digest)
                logging.getLogger("perchlab").warning(
                    "%s, or a value that it reads, has changed. This lake keeps it as it was; "
                    "call with_rates again to use it as it is now.",
                    function.__name__,
                )


def find_rates(name: object) -> OwnRates:
    """Return the own rates of a name, or raise ScenarioError if this process has not been given them."""
    if not isinstance(name, str) or name not in _known:
        raise ScenarioError(
            f"This lake has rates of its own ({quoted(name)}), and code never travels with a lake. It opens only in a "
            "program that has called with_rates with the very same functions and parameters, and in the dashboard "
            "which that program serves."
        )
    return _known[name]


def read_function(rate: str, raw: object) -> FunctionType:
    """Return the plain function that is given for a rate, or raise ScenarioError."""
    if rate not in RATES:
        raise ScenarioError(f"There is no rate called {quoted(rate)}; choose from {', '.join(RATES)}.")
    function, first = getattr(raw, "py_func", raw), "ratio" if rate == "window" else "fish"
    if not isinstance(function, FunctionType):
        raise ScenarioError(f"Your {rate} must be a plain function of ({first}, p), not {quoted(raw)}.")
    taken = function.__code__.co_argcount
    if not taken - len(function.__defaults__ or ()) <= 2 <= taken:
        raise ScenarioError(f"Your {rate}, {function.__name__}, must take two arguments: ({first}, p).")
    return function


def read_parameters(raw: object, taken: Collection[str]) -> dict[str, Parameter]:
    """Return new parameters by name, from a mapping of each name to its default, least and most value."""
    if not isinstance(raw, Mapping):
        raise ScenarioError(
            f"The new parameters must be names with (default, least, most), not {quoted(raw)}."
        )
    if len(raw) > MOST_OWN_PARAMETERS:
        raise ScenarioError(f"A lake can have {MOST_OWN_PARAMETERS} parameters of its own at most.")
    for name in raw:
        is_word = isinstance(name, str) and name.isidentifier() and name[0].isalpha() and len(name) <= 40
        if not is_word or keyword.iskeyword(name):
            raise ScenarioError(f"A parameter needs a name such as pike_risk, not {quoted(name)}.")
        if name in taken:
            raise ScenarioError(f"The name {name} is in use already, so give your parameter another.")
    return {name: _parameter(name, numbers) for name, numbers in raw.items()}


def _parameter(name: str, numbers: object) -> Parameter:
    if not isinstance(numbers, tuple | list) or len(numbers) != 3:
        raise ScenarioError(f"The parameter {name} needs (default, least, most), not {quoted(numbers)}.")
    least, most = (
        read_number(each, f"An end of {name}", (-LARGEST_VALUE, LARGEST_VALUE)) for each in numbers[1:]
    )
    if least >= most:
        raise ScenarioError(
            f"The parameter {name} needs (default, least, most), with the least below the most."
        )
    return Parameter(
        name=name,
        label=(name[0].upper() + name[1:]).replace("_", " "),
        default=read_number(numbers[0], f"The default of {name}", (least, most)),
        limits=(least, most),
        slider=Slider(least, most, 10.0 ** math.floor(math.log10((most - least) / SLIDER_STEPS) + 1e-9)),
        help=f"A parameter of your own rates, which read it as p.{name}.",
        since_format=FORMAT,
    )
