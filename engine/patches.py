"""Noticing when a program has replaced a part of the engine, as in `rates.attack_rate = my_rate`.

Compiled code and results are cached under a hash of the engine's files, which such a patch does not change. So
each module's names are noted as it is imported, and compared with those notes before anything is run or cached.
A patched engine compiles what the patch reaches again, and keeps its code and its results to itself.
"""

import logging
import operator
import secrets
import sys
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from itertools import chain
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from engine.sources import has_changed_on_disk, source_hash

_MISSING = object()

# What was there at import, by dotted name: where to look it up again, and the original.
_values: list[tuple[str, Mapping[str, Any], str, object]] = []
_code: list[tuple[str, FunctionType, object]] = []
# The same for a quick look, which every run takes: each namespace's values in order, as they were last found unpatched.
_views: list[Iterable[object]] = []
_unpatched: list[object] = []
_noted_modules: set[str] = set()
_edited_modules: dict[str, object] = {}

_lock = threading.RLock()
_last_patches: dict[str, object] = {}
_is_looking = True
_patch_mark = ""  # differs for each set of patches, and is empty while there are none

# Each is called with the dotted names that have changed since the last look.
listeners: list[Callable[[set[str]], None]] = []


def watch_imports() -> None:
    """Have the names of each of the engine's modules noted as it is imported."""
    sys.meta_path.insert(0, _NotingFinder())


def patched_names() -> set[str]:
    """Return the dotted names that are not what the engine's files made them, and tell the listeners of a change."""
    global _last_patches, _patch_mark
    with _lock:
        patches = _find_patches()
        changed = {
            name
            for name in patches.keys() | _last_patches.keys()
            if patches.get(name, _MISSING) is not _last_patches.get(name, _MISSING)
        }
        if changed:
            _last_patches, _patch_mark = patches, f"+patch-{secrets.token_hex(8)}" if patches else ""
            for listener in listeners:
                listener(changed)
            if patches:
                logging.getLogger("perchlab").warning(
                    "This process has changed %s, so its results are not put in the shared cache.",
                    ", ".join(sorted(patches)[:3]) + (" and more" if len(patches) > 3 else ""),
                )
        return set(patches)


def engine_version() -> str:
    """Return a text that is the same in two processes only if they run the same engine."""
    with _lock:
        patched_names()
        return source_hash() + _patch_mark


def stop_looking() -> None:
    """Take a last look, in a process that runs no code of a user's. Looking took a tenth of a busy server's time."""
    global _is_looking
    patched_names()
    _is_looking = False


def _find_patches() -> dict[str, object]:
    if not _is_looking:
        return _last_patches | _edited_modules
    now = [*chain.from_iterable(_views), *(function.__code__ for _, function, _ in _code)]
    if len(now) == len(_unpatched) and all(map(operator.is_, now, _unpatched)):
        return dict(_edited_modules)
    patches = {name: place.get(key) for name, place, key, first in _values if place.get(key) is not first}
    patches |= {name: function.__code__ for name, function, first in _code if function.__code__ is not first}
    if not patches:
        _unpatched[:] = now
    return patches | _edited_modules


def _note(prefix: str, namespace: Mapping[str, Any], module: str) -> None:
    """Note what a module or a class holds, with the code of its functions and the entries of its tables."""
    _views.append(namespace.values())
    for key, value in list(namespace.items()):
        if key.startswith("__"):
            continue
        name = f"{prefix}.{key}"
        _values.append((name, namespace, key, value))
        if isinstance(value, dict) and key.isupper():
            _views.append(value.values())
            _values.extend((f"{name}[{entry!r}]", value, entry, first) for entry, first in value.items())
        elif getattr(value, "__module__", None) != module:
            continue  # it was imported, and is noted where it was defined
        elif isinstance(value, type):
            _note(name, vars(value), module)
        elif isinstance(function := getattr(value, "py_func", value), FunctionType):
            _code.append((name, function, function.__code__))


class _NotingLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        with _lock:
            if has_changed_on_disk(Path(self.path)):
                _edited_modules[self.name] = object()
            if self.name not in _noted_modules:  # a module that is reloaded is compared with its first self
                _noted_modules.add(self.name)
                _note(self.name, vars(module), self.name)


class _NotingFinder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith("engine."):
            return None
        spec = PathFinder.find_spec(name, path, target)
        if spec is None or not isinstance(spec.loader, SourceFileLoader):
            return None
        spec.loader = _NotingLoader(name, spec.loader.path)
        return spec
