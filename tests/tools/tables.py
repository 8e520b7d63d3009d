"""What the benchmarks and the calibrations share: Markdown tables, and choosing which to print."""

import pkgutil
import sys
from importlib import import_module


def print_table(title, heads, rows):
    print(f"### {title}\n\n| {' | '.join(heads)} |\n|{'---|' * len(heads)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def print_parts(package, names):
    """Call `main` in the named modules of a package, or in all that have one."""
    modules = (each.name for each in pkgutil.iter_modules(import_module(package).__path__))
    found = {name: import_module(f"{package}.{name}") for name in modules if name != "__main__"}
    parts = {name: module.main for name, module in found.items() if hasattr(module, "main")}
    if not set(names) <= set(parts):
        sys.exit(f"the parts are {', '.join(parts)}; got {' '.join(names)}")
    for name in names or parts:
        parts[name]()
