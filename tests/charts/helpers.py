"""What the tests of charts share."""

import re

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.ascii_fallback import transliterate, use_ascii
from rvg_tui.charts.axis_limits import HeldLimits
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.histogram import HistogramSpec
from rvg_tui.distributions.catalogue import read_expression
from tests.support.chart_reader import Chart, plain

ROOMS = [(47, 16), (47, 13), (38, 12), (66, 20), (80, 16), (113, 29), (156, 39)]


def margin_of(expression, values):
    return MarginalSample(np.asarray(values), read_expression(expression, "law").law)


def histogram(margin, width, height, held=None, **options):
    return draw_chart(HistogramSpec(margin, **options).chart((width, height), held), width, height)


def read(margin, width, height, held=None, **options):
    picture = histogram(margin, width, height, held=held or HeldLimits(), **options)
    return Chart(picture), plain(picture)


def off_chart(text):
    found = (re.search(pattern, text) for pattern in (r"← ([\d,]+) ", r"([\d,]+) (?:off chart|more) →"))
    return [int(match[1].replace(",", "")) if match else 0 for match in found]


def without_ascii_spelling(text):
    use_ascii(True)
    return [letter for letter in set(text) - {"?", "\n"} if "?" in transliterate(letter)]
