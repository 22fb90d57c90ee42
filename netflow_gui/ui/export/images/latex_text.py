"""Any text as LaTeX that prints it, and a document round it."""

import re
import unicodedata
from functools import cache

from PySide6.QtGui import QFont, QFontDatabase, QRawFont

_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[*-,"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
}
_SPECIAL = re.compile(r"""[&%$#_{}\\~^<>|"`']|^[\[*]|-(?=-)|,(?=,)""")
_GREEK = "alpha beta gamma delta varepsilon theta lambda mu pi sigma Sigma"
_MATH = {
    **{sign: f"\\{name}" for sign, name in zip("αβγδεθλμπσΣ", _GREEK.split(), strict=True)},
    **{sign: f"{{}}_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{sign: f"{{}}^{each}" for each, sign in zip("0456789+-()", "⁰⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", strict=True)},
    **{sign: f"{{}}^{each}" for each, sign in zip("abcdefgh", "ᵃᵇᶜᵈᵉᶠᵍʰ", strict=True)},
    "−": "-",
    "○": r"\bigcirc",
    "∞": r"\infty",
    "→": r"\to",
    "≤": r"\le",
    "≥": r"\ge",
    "×": r"\times",
    "≈": r"\approx",
    "′": "{}'",
    "″": "{}''",
}
_SIGNS = "".join(sign for sign in _MATH if not sign.isalpha())
_BEYOND_LATIN = re.compile(rf"c̄|[{_SIGNS}]+|[^\x00-\u017f–—‘’“”…€{_SIGNS}]+")
_PREAMBLE = r"""\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
  \def\fontspec{\PackageError{netflow}{Compile with XeLaTeX, for the names in other scripts}{}}
\else
  \usepackage{fontspec}
\fi
\usepackage{tikz}
"""


def escaped(text: str) -> str:
    """Symbols become mathematics. Other scripts get a font of this computer, for XeLaTeX.

    >>> print(escaped("R&D_1 < 5%: δ₁"))
    R\\&D\\_1 \\textless{} 5\\%: $\\delta$${}_1$
    """
    text = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", unicodedata.normalize("NFC", text))
    return _BEYOND_LATIN.sub(_foreign, _SPECIAL.sub(lambda match: _ESCAPES[match[0]], text))


def document(document_class: str, body: str, preamble: str = "") -> str:
    program = "xelatex" if r"\fontspec" in body else "pdflatex"
    return (
        f"% !TeX program = {program}\n\\documentclass{document_class}\n{_PREAMBLE}{preamble}"
        f"\\begin{{document}}\n{body}\\end{{document}}\n"
    )


def _foreign(match: re.Match[str]) -> str:
    run = match[0]
    if run == "c̄":
        return r"$\bar c$"
    if all(sign in _MATH for sign in run) and sum(map(str.isalpha, run)) <= 1:
        return f"${''.join(_MATH[sign] for sign in run)}$"
    family = _family_with("".join(sorted({*run})))
    return rf"{{\fontspec[Script={_script(run)}]{{{family}}}{run}}}" if family else run


def _script(run: str) -> str:
    """Scripts whose letters join must be named to the font."""
    name = unicodedata.name(run[0], "").split(" ")[0].title()
    return (
        name
        if name in ("Arabic", "Hebrew", "Devanagari", "Bengali", "Tamil", "Thai")
        else "Default"
    )


@cache
def _family_with(letters: str) -> str | None:
    for family in [QFont().defaultFamily(), *QFontDatabase.families()]:
        font = QRawFont.fromFont(QFont(family))
        if all(font.glyphIndexesForString(letters)):
            return font.familyName()
    return None
