"""Short ways to read pasted text in a test."""

import pytest

from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.reader import table_from_text


def read(text, column=None, decimal=None, **options):
    return table_from_text(text, decimal).data(column, **options)


def refusal(text, column=None, decimal=None, **options):
    with pytest.raises(InputError) as caught:
        read(text, column, decimal, **options)
    return caught.value


def rows(data):
    """Each observation as text, with its count."""
    return list(zip(data.content.texts, data.content.counts.tolist(), strict=True))
