"""ASCII stand-ins, for terminals that cannot show the rest.

The choice holds for the whole process, as the terminal does. Words are respelled before they
are laid out, since `alpha` is wider than `α`; drawings are redrawn afterwards, cell for cell.
"""

import re
import unicodedata
from functools import cache

_SPELLINGS = {
    "α": "alpha", "β": "beta", "γ": "gamma", "θ": "theta", "λ": "lambda", "μ": "mu", "ν": "nu", "π": "pi",
    "σ": "sigma", "χ": "chi", "δ": "delta", "ζ": "zeta", "κ": "kappa", "ξ": "xi", "ρ": "rho", "τ": "tau",
    "ω": "omega", "Γ": "Gamma", "Δ": "d", "Λ": "Lambda", "Π": "Pi", "Σ": "Sigma", "Φ": "Phi",
    "²": "^2", "³": "^3", "⁻": "^-", "¹": "1", "ᵀ": "'", "½": "1/2", "⅓": "1/3", "√": "sqrt", "∞": "inf",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "∝": "~", "±": "+-", "→": "->", "←": "<-", "…": "...",
    "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "✓": "ok", "✗": "NO", "∫": "integral ",
}  # fmt: skip
_CELLS = {
    glyph: stand_in
    for stand_in, glyphs in {
        "-": "−–—─━╌╸╺▔",
        "|": "│┃▏▎▊▌▐▕",
        "+": "┌┐└┘├┤┬┴┼╭╮╰╯┏┓┗┛",
        "_": "▁▂",
        "=": "▃▄▅▀",
        "#": "▆▇█■",
        "%": "▒",
        "H": "▓",
        ":": "░",
        "*": "·•◆▾",
        "o": "●",
        "x": "×✗",
        "Y": "✓",
        "'": "‘’",
        '"': "“”",
        "^": "↑▲",
        "v": "↓▼",
        "<": "←◀",
        ">": "→▶▸",
        ".": "…",
        "> ": "🔎",
    }.items()
    for glyph in glyphs
}
# Spelled out, λx would run together.
_PRODUCT = re.compile("(?<=[α-ω])(?=[a-zα-ω√])|(?<=[a-z])(?=[α-ωΓΦ])")
_BRAILLE, _UPPER_DOTS = 0x2800, 0b00011011

_ascii_only = False


def use_ascii(wanted: bool) -> None:
    global _ascii_only
    _ascii_only = wanted


def is_ascii() -> bool:
    return _ascii_only


def transliterate(text: str) -> str:
    """Words and formulas, as this terminal can show them."""
    if not _ascii_only or text.isascii():
        return text
    return ascii_cells("".join(_SPELLINGS.get(letter, letter) for letter in _PRODUCT.sub("*", text)))


def ascii_cells(text: str) -> str:
    """The same cells in ASCII."""
    return text if text.isascii() else "".join(map(_stand_in, text))


@cache
def _stand_in(glyph: str) -> str:
    if glyph.isascii() or glyph in _CELLS:
        return _CELLS.get(glyph, glyph)
    if 0 <= (dots := ord(glyph) - _BRAILLE) < 256:
        if not dots & _UPPER_DOTS:
            return "." if dots else " "
        return "'" if not dots & ~_UPPER_DOTS else ":" if dots.bit_count() < 4 else "*"
    base = unicodedata.normalize("NFKD", glyph)[0]
    cells = 0 if unicodedata.combining(glyph) else 1 + (unicodedata.east_asian_width(glyph) in "WF")
    return (base if base.isascii() else "?") * cells
