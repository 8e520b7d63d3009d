"""Writing Markdown: text that stays text, and a document with its figure beside it."""

import hashlib
import os
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from urllib.parse import quote

from rvg_tui.basics.errors import printable
from rvg_tui.files.write.saving import open_replacement

# Only what could be read as markup is escaped, so that X >= 3 and (0, 1] are easy to read unrendered.
_MARKUP = re.compile(
    r"""[\\`*\[|~$@#] | (?<![^\W_])_ | _(?![^\W_]) | <(?=[^\s=\d]) | &(?=\#|\w+;) | :(?=//) | (?<=www)\.
    | \^(?=\S*\^) | ^[-+](?=[-\s]|$) | ^[>=]""",
    re.VERBOSE,
)
_PNG_END = b"\0\0\0\0IEND\xaeB`\x82"
_LARGEST_FIGURE = 50_000_000  # bytes


def escape(text: str) -> str:
    """One line, which Markdown shows as it is and does not turn into a link."""
    return re.sub(r"^(\d+)([.)])(?=\s|$)", r"\1\\\2", _MARKUP.sub(r"\\\g<0>", printable(text).strip()))


def command_block(command: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", command))])
    return f"{fence}sh\n{printable(command)}\n{fence}"


def save_markdown(path: str, text_linking: Callable[[str], str], png: bytes | None) -> str | None:
    """Returns the figure's path: work.png for work.md, or work-2.png where that is another's picture."""
    stem, owner = os.path.splitext(path)[0], os.path.basename(path)
    names = (f"{stem}{f'-{number}' * (number > 1)}.png" for number in count(1))
    figure = next(name for name in names if _may_write(Path(os.path.expanduser(name)), owner))
    link = quote(os.fsencode(os.path.basename(figure)))
    with open_replacement(path) as document:
        document.write(text_linking(link).encode(errors="backslashreplace"))
        if png:
            with open_replacement(figure) as file:
                file.write(_sign(png.removesuffix(_PNG_END), owner))
    return figure if png else None


def _sign(body: bytes, owner: str) -> bytes:
    """End a PNG with a comment that holds a digest of the picture and of its document's name."""
    chunk = b"tEXtComment\0rvg figure " + hashlib.sha256(os.fsencode(owner) + body).hexdigest().encode()
    return body + (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) + _PNG_END


def _may_write(figure: Path, owner: str) -> bool:
    """Whether the name is free, or holds this document's figure, unchanged since it was written."""
    with suppress(OSError):
        if figure.is_file() and figure.stat().st_size < _LARGEST_FIGURE:
            png = figure.read_bytes()
            return png == _sign(png[: -len(_sign(b"", owner))], owner)
    return not os.path.lexists(figure)
