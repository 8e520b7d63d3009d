"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re

from rvg_tui.basics.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1258)), "cp932", "gbk", "cp949", "cp950"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
_SAMPLE = 2**16


def decode(content: bytes) -> str:
    wide = _wide_encoding(content)
    try:
        text = content.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise _not_text_error() from None
        content = content.removeprefix(codecs.BOM_UTF8)
        text = content.decode(_code_page(content), errors="replace")
    if _CONTROL.search(text, 0, _SAMPLE):
        raise _not_text_error()
    return text


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside every digit.
    start = content[:_SAMPLE]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _code_page(content: bytes) -> str:
    """Digits are the same in every code page, so a wrong guess can only misspell a name."""
    from charset_normalizer import from_bytes

    first = _BEYOND_ASCII.search(content)
    start = max(0, first.start() - 100) if first else 0
    lines = content[start : start + _SAMPLE].splitlines()
    evidence = b"\n".join(line for line in lines if not line.isascii())
    # A few words are too little to detect from, but lone accents among ASCII letters are Western.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", evidence):
        return _WESTERN
    best = from_bytes(evidence, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN


def _not_text_error() -> InputError:
    return InputError("the file is damaged, or is not text, a workbook, NPY or JSON; save it as CSV", "file")
