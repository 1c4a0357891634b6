"""Copying a user's function together with all that it reads, so that one digest stands for all that it does.

The copy has its own helpers, constants and arrays. Nothing that the user edits later can change it, so a result that
is cached under its digest cannot be stale. What cannot be copied for sure is refused.
"""

import dis
import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from engine.core.errors import ScenarioError

LIBRARIES = ("math", "numpy", "builtins", "_operator")
NUMBERS = (bool, int, float, str, type(None), np.bool_, np.integer, np.floating)
Path = tuple[str, ...]  # a name, and the attributes that are read from it


@dataclass(frozen=True)
class Frozen:
    """A frozen function is a private copy, with its digest and the names of all the attributes that it reads."""

    function: Any
    digest: str
    attributes: frozenset[str]


def freeze(function: FunctionType, wrap: Callable[[FunctionType], Any] = lambda copy: copy) -> Frozen:
    """Return a frozen copy of a function. It and each of its helpers is passed through `wrap`."""
    freezer = _Freezer(function.__name__, wrap)
    copy = freezer.copy_of(function, function.__name__)
    digest = hashlib.sha256(repr(freezer.description).encode()).hexdigest()
    return Frozen(copy, digest, frozenset(freezer.attributes))


def paths_read_by(code: CodeType, *loads: str) -> Iterator[Path]:
    """Yield each name that the code loads with one of these instructions, and the attributes that follow it."""
    path: Path = ()
    for instruction in dis.get_instructions(code):
        if path and instruction.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            path += (instruction.argval,)
        elif instruction.opname != "EXTENDED_ARG":
            if path:
                yield path
            name = instruction.argval  # from Python 3.13, one instruction may load two
            is_wanted = any(load in instruction.opname for load in loads)
            path = (name[-1] if isinstance(name, tuple) else name,) if is_wanted else ()
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from paths_read_by(constant, *loads)


class _Freezer:
    def __init__(self, name: str, wrap: Callable[[FunctionType], Any]) -> None:
        self._name, self._wrap, self._callers = name, wrap, list[FunctionType]()
        self.description, self.attributes = list[object](), set[str]()

    def copy_of(self, value: Any, name: str) -> Any:
        """Return a copy of a value that is read whole, and add it to the description."""
        value = getattr(value, "py_func", value)  # of a function that the user has compiled
        if isinstance(value, NUMBERS):
            self.description.append((type(value).__name__, repr(value)))
            return value
        if isinstance(value, tuple | list):
            self.description.append((len(value), getattr(value, "_fields", ())))
            items = [self.copy_of(item, name) for item in value]
            return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
        if type(value) is np.ndarray and value.dtype.kind in "biuf":
            self.description.append(
                (value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest())
            )
            return value.copy()
        owner = type(getattr(value, "__self__", None)).__module__
        module = "numpy" if isinstance(value, np.ufunc) else str(getattr(value, "__module__", None) or owner)
        if "random" in (*module.split("."), *owner.lstrip("_").split(".")):
            raise self._refusal(name, "which is random. A rate must give the same value for the same fish")
        # A user's function can claim a library's module, as one that is made by exec claims "builtins".
        is_users = isinstance(value, FunctionType) and not str(value.__globals__.get("__name__")).startswith(
            "numpy."
        )
        if (
            callable(value)
            and module.partition(".")[0] in LIBRARIES
            and hasattr(value, "__name__")
            and not is_users
        ):
            self.description.append((module, value.__name__))
            return value
        if isinstance(value, FunctionType):
            return self._copy_of_function(value, name)
        raise self._refusal(
            name,
            f"which is a {type(value).__name__}. A rate can read numbers, tuples, lists, NumPy arrays, "
            "other plain functions, and the functions of math and NumPy",
        )

    def _refusal(self, name: str, reason: str) -> ScenarioError:
        return ScenarioError(f"The function {self._name} uses {name}, {reason}.")

    def _copy_of_function(self, function: FunctionType, name: str) -> Any:
        if function in self._callers:
            raise self._refusal(name, "which calls itself; write that as a loop")
        self._callers.append(function)
        code = function.__code__
        self._describe(code)
        outer = {}
        for word, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            try:
                outer[word] = cell.cell_contents
            except ValueError:
                raise self._refusal(word, "which has no value yet") from None
        names = self._copies_from(function.__globals__, list(paths_read_by(code, "LOAD_GLOBAL")))
        cells = self._copies_from(outer, list(paths_read_by(code, "LOAD_DEREF")))
        if function.__kwdefaults__:
            raise self._refusal(name, "which has arguments after a *; give them as plain arguments")
        defaults = self.copy_of(function.__defaults__, f"a default of {name}")
        closure = tuple(CellType(cells.get(word)) for word in code.co_freevars)
        copy = FunctionType(code, names | {"__name__": __name__}, function.__name__, defaults, closure)
        self._callers.pop()
        return self._wrap(copy)

    def _describe(self, code: CodeType) -> None:
        self.attributes.update(code.co_names)
        self.description += [code.co_code, code.co_exceptiontable, code.co_argcount, code.co_names]
        self.description += [code.co_varnames, code.co_freevars]
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                self._describe(constant)
            else:  # a set's order differs from one process to the next
                is_set = isinstance(constant, frozenset)
                self.description.append(sorted(map(repr, constant)) if is_set else repr(constant))

    def _copies_from(self, namespace: dict[str, Any], paths: list[Path], prefix: str = "") -> dict[str, Any]:
        """Return copies of what the paths reach in a namespace. A name that it lacks is left to the compiler."""
        copies = {}
        for name in sorted({path[0] for path in paths} & namespace.keys()):
            value, rests = namespace[name], [path[1:] for path in paths if path[0] == name]
            self.description.append(name)
            if all(rests) and not isinstance(value, (*NUMBERS, tuple, list, dict, np.ndarray)):
                # A module or an object of settings, of which only the attributes that are read matter.
                parts = {rest[0]: getattr(value, rest[0]) for rest in rests if hasattr(value, rest[0])}
                copies[name] = ModuleType(name)
                vars(copies[name]).update(self._copies_from(parts, rests, f"{prefix}{name}."))
            else:
                copies[name] = self.copy_of(value, prefix + name)
        return copies
