"""Quoting a command for the shell that it will be pasted into."""

import os
import re
import shlex
from collections.abc import Iterable
from functools import cache

POSIX, CMD, POWERSHELL, OLD_POWERSHELL = "sh", "cmd", "pwsh", "powershell"
_PLAIN_ON_WINDOWS = re.compile(r"[\w=:./\\+-]+", re.ASCII)
# PowerShell splits a bare word like -a.b at its dot.
_SPLIT_BY_POWERSHELL = re.compile(r"-.*[.:]")
# Nothing else is special between double quotes in either shell, so most commands suit both.
_SPECIAL_IN_QUOTES = re.compile(r"""["%!$`“”„]|\\$""")


def join_command(words: Iterable[str], shell: str | None = None) -> str:
    shell = shell or user_shell()
    return " ".join(_quote_word(word, shell) for word in words)


def user_shell() -> str:
    return _windows_shell() if os.name == "nt" else POSIX


@cache
def _windows_shell() -> str:
    import shellingham

    try:
        name = shellingham.detect_shell()[0]
    except (OSError, RuntimeError):
        name = CMD if "PROMPT" in os.environ else OLD_POWERSHELL
    return name if name in (CMD, POWERSHELL, OLD_POWERSHELL) else POSIX


def _quote_word(word: str, shell: str) -> str:
    if shell == POSIX:
        return shlex.quote(word)
    if _PLAIN_ON_WINDOWS.fullmatch(word) and not _SPLIT_BY_POWERSHELL.match(word):
        return word
    if not _SPECIAL_IN_QUOTES.search(word):
        return f'"{word}"'
    if shell == CMD:
        # A caret escapes only outside quotes, and a program takes backslashes before a quote in pairs.
        parts = (
            re.sub(r'(\\+)(?="|$)', r"\1\1", part).replace('"', '""') for part in re.split("([%!])", word)
        )
        return "".join(f"^{part}" if part in ("%", "!") else f'"{part}"' for part in parts if part)
    if shell == OLD_POWERSHELL:  # it hands quotes to the program unescaped
        word = re.sub(r'(\\*)"', r'\1\1\\"', word)
    return "'" + re.sub("(['‘’‚‛])", r"\1\1", word) + "'"
