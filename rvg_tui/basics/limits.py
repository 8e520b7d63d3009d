"""Limits on the amount of work. docs/limits.md explains them; parameters declare their own."""

LARGEST_NUMBER = 1e100
SMALLEST_NUMBER = 1e-100
LARGEST_COUNT = 10**15

STREAM_SIZE = 10**9
ARRAY_SIZE = 10**8
REPORT_SIZE = 10**7
REPORT_COORDINATES = 2 * REPORT_SIZE
ARRIVALS = 10**6
EXPLAIN_SIZE = 10_000
UNIFORMS_PER_VARIATE = 10_000
# For a value with random counts, so that the largest count leaves room for the draws that made it.
UNIFORMS_WITH_COUNTS = 2 * UNIFORMS_PER_VARIATE

REPEATS = 100_000
REPEAT_VARIATES = 10**9
BINS = 1000
CELLS = 1000
QUANTILES = 100_000
SMALLEST_ALPHA = 1e-6

CATEGORIES = 100_000
DIMENSIONS = 20
MIXTURE_COMPONENTS = 50
MIXTURE_DEPTH = 3
EXPRESSION_LENGTH = 10_000
# Operations inside one another. In a + b + c, the first + is inside the second.
EXPRESSION_DEPTH = 100
# Numbers, names and operations, with each name written out wherever it is used.
FORMULA_PARTS = 2000
FORMULA_DRAWS = 200
FORMULA_TIMES = UNIFORMS_PER_VARIATE
# Formulas inside one another, by way of formula(…), mixture(…) or an envelope.
FORMULA_NESTING = 3
# Calls inside one another in a whole text, its inner formulas and envelopes included.
CALL_DEPTH = 120
# Operations on single numbers, in working out one formula's distribution: a few seconds' worth.
EXACT_STEPS = 2 * 10**9
# Numbers, names and operations in a typed density. Each part is searched, so the work grows as the square.
DENSITY_TERMS = 400
# Values of a typed mass function that are summed one by one.
LISTED_MASSES = 2**20
# The time that SymPy gets to find a typed density's CDF and its inverse.
SYMBOLIC_SECONDS = 5

FILE_BYTES = 256 * 2**20
DATA_VALUES = REPORT_SIZE
LESSON_BYTES = 100_000
LESSON_STEPS = 100

# The format that JSON is written in, and so the newest that can be read.
FORMAT = 1
