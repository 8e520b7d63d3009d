"""Our time beside another program's: `python -m tests.tools.benchmarks [PART ...]`."""

import platform
import sys

import numpy as np
import scipy

from tests.tools.tables import print_parts

versions = f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
print(f"{versions}, {platform.system()} on {platform.machine()}\n")
print_parts(__package__, sys.argv[1:])
