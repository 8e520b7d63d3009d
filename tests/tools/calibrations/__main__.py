"""How often each verdict rejects: `python -m tests.tools.calibrations [PART ...]`."""

import sys

from tests.tools.tables import print_parts

print_parts(__package__, sys.argv[1:])
