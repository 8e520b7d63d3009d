"""Libraries loaded on first use: importing SciPy takes longer than most commands take to run."""

import gc
import sys
import threading
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any

# Two threads that import parts of one package at once can each find the other's part half made.
_LOADING = threading.RLock()
# SciPy imports these along with the rest of NumPy, and calls neither.
_UNCALLED = ("numpy.f2py", "numpy.testing")


class LazyModule:
    """`part` is a submodule that has most of what is used, and loads in half the time of the package."""

    # Only the `rvg` program sets this. In a user's own Python, the libraries load in their usual way.
    sparing = False

    def __init__(self, name: str, part: str | None = None) -> None:
        self._name, self._part = name, part
        self._module: ModuleType | None = None

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        if self._module is None:
            with _LOADING:
                self._module = self._module or self._load()
                if self.sparing:  # a library is never garbage, but what follows start-up may be
                    gc.freeze()
                    gc.set_threshold(50_000)
        try:
            return getattr(self._module, attribute)
        except AttributeError:
            return getattr(import_module(self._name), attribute)

    def _load(self) -> ModuleType:
        if self.sparing and self._name.startswith("scipy"):
            for name in _UNCALLED:
                _postpone(name)
            _skip_scipy_docstrings()
            if self._part:
                with suppress(ImportError, AttributeError):  # a later SciPy's part may need its package
                    _postpone(self._name, self._part)
                    return import_module(f"{self._name}.{self._part}")
        return import_module(self._name)


def _skip_scipy_docstrings() -> None:
    """SciPy spends a quarter of its import on adding a table of array libraries to each function's help."""
    with suppress(ImportError):
        vars(import_module("scipy._lib._array_api"))["xp_capabilities"] = lambda **_: lambda each: each


def _postpone(name: str, part: str | None = None) -> None:
    """Register a package, and import its `part`, but run its own code only when a name is asked of it.

    `importlib.util.LazyLoader` would run that code as soon as the part was imported.
    """
    if name in sys.modules or not (spec := find_spec(name)) or not (loader := spec.loader):
        return
    package = sys.modules[name] = module_from_spec(spec)
    parent, _, child = name.rpartition(".")
    setattr(sys.modules[parent], child, package)
    names, started = vars(package), threading.Event()

    def complete(attribute: str) -> Any:
        # SciPy's beta prime asks its package for the beta, which the part has.
        if attribute in getattr(sys.modules.get(f"{name}.{part}"), "__all__", ()):
            return getattr(sys.modules[f"{name}.{part}"], attribute)
        with _LOADING:
            if not attribute.startswith("__") and not started.is_set():
                started.set()
                loader.exec_module(package)
        if attribute not in names:
            raise AttributeError(f"module {name!r} has no attribute {attribute!r}")
        return names[attribute]

    try:
        if part:
            import_module(f"{name}.{part}")
    finally:
        names["__getattr__"] = complete


optimize = LazyModule("scipy.optimize")
special = LazyModule("scipy.special")
stats = LazyModule("scipy.stats", part="distributions")
