"""A path as people paste it."""

import os
import re
from urllib.parse import unquote

_QUOTES = {'"': '"', "'": "'", "“": "”", "‘": "’"}


def plain_path(text: str) -> str:
    """Without the quotes, escapes and spaces that a terminal or a file manager adds, unless it has them."""
    if os.path.lexists(os.path.expanduser(text)):
        return text
    path = text.strip().strip("\u202a\u202c").removeprefix("& ")  # from Windows' dialogs, and PowerShell
    for opening, closing in _QUOTES.items():
        if path.startswith(opening):
            return path[1:].removesuffix(closing).replace("'\\''", "'")
    if path.startswith("file://"):
        return re.sub(r"^/(?=[A-Za-z]:)", "", unquote(re.sub("^file://(localhost)?", "", path)))
    return path if os.sep == "\\" else re.sub(r"\\(\W)", r"\1", path)
