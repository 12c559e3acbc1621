"""The player: the JavaScript and CSS that move figures on a site, in Jupyter and over a worker.

It knows nothing of a figure's subject. Start reading at player.js. In a page that links no player
each figure carries a copy, with carried/, since any cell's output may be hidden, frozen or embedded
elsewhere. Only the first copy runs.
"""

import base64
import re
import zlib
from functools import cache
from pathlib import Path

# PRIVATE: Quarto leaves whatever is aria-hidden out of feeds and listings (test_own_quarto.py).
_OPENING = '<div class="carried-player" aria-hidden="true" hidden="">'
_CARRIED = re.compile(r'<div class="carried-player"[^>]*>.*?</script></div>', re.S)


@cache
def script() -> str:
    """Defines the global `stereorot`, in a classic script, since file:// refuses modules."""
    return "globalThis.stereorot ??= { views: {} };\n" + _joined("*.js")


@cache
def style() -> str:
    return _joined("*.css")


def _joined(pattern: str) -> str:
    """In the order of their names: orbit-paint.js needs orbit-hiding.js, and orbit.js needs all."""
    files = sorted(Path(__file__).parent.glob(pattern))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def with_player(html: str) -> str:
    """`html` after the styles and scripts that its figures need, which add no line break."""
    moves = 'data-recording="' in html
    return _carried(moves) + html if moves or 'class="plot-box"' in html else html


def without_player(html: str) -> str:
    return _CARRIED.sub("", html)


@cache
def _carried(moves: bool) -> str:
    css = re.sub(r"/\*.*?\*/", "", style() + _joined("carried/*.css"), flags=re.S)
    scripts = _packed("page", _joined("carried/theme.js") + _joined("carried/slides.js"))
    if moves:
        scripts += _packed("player", f"{script()}\nstereorot.playRecordings();")
    return f"{_OPENING}<style>{' '.join(css.split())}</style>{scripts}</div>"


def _packed(name: str, code: str) -> str:
    """Compressed, the code is half the size, and holds nothing that Quarto might take as markup."""
    packed = base64.b64encode(zlib.compress(code.encode(), 9)).decode()
    lines = (line.strip() for line in _joined("carried/unpack.js").splitlines())
    unpack = " ".join(line for line in lines if not line.startswith("//"))
    return f'<script data-name="{name}" data-code="{packed}">{unpack}</script>'
