"""Names in a CSV file, which the writer marks and the reader unmarks by the same rules."""

import re

# What a spreadsheet would run as a formula, or turn into a date or a time, unless an apostrophe leads.
# A name that has such an apostrophe of its own gets another.
NEEDS_TEXT_MARK = re.compile(r"'*(?:[-+=@]|\d+ ?[-/:] ?\d)")
# Words alone. Any other name is quoted, as are those that could stand for a number or a missing value.
PLAIN_NAME = re.compile(r"(?!(?i:na|nan|null|none|inf|infinity)$)[^\W\d_]+(?:[ _-][^\W\d_]+)*")


def csv_cell(name: str) -> str:
    text = "'" + name if NEEDS_TEXT_MARK.match(name) else name
    return text if PLAIN_NAME.fullmatch(text) else '"' + text.replace('"', '""') + '"'
