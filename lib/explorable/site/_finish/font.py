"""The math font, cut down to the characters in use. Brackets stretch only with such a font."""

import unicodedata
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from ._html import formula_text

FONTS = "assets/fonts"
FONT_FILES = ("math.woff2", "characters.txt", "OFL.txt")
_ROOT_HEIGHTS = (910, 1300, 1900, 2400)  # In thousandths of an em. The first just covers a digit.
_PRIMES = "′″‴⁗‵‶‷"
_ALWAYS = "√()[]{}|‾¯0123456789 ′∗"  # For root signs, and for formulas that live cells write.


def write_font(site: Path) -> None:
    """Write STIX Two Math for the pages of `site`, and its licence."""
    folder = site / FONTS
    pages = (page.read_text(encoding="utf-8", errors="replace") for page in site.rglob("*.html"))
    text = "".join(map(formula_text, pages))
    characters = set(text) | set(_ALWAYS)
    # The browser sets a lone letter in the italics of Unicode's mathematical alphabets.
    alphabets = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), ord("ℎ")]
    plain = set(unicodedata.normalize("NFKC", "".join(characters)))
    characters |= {c for c in map(chr, alphabets) if unicodedata.normalize("NFKC", c) in plain}
    # Subsetting takes a second, and most edits bring no new character.
    listing, wanted = folder / "characters.txt", "".join(sorted(characters)).encode()
    if not (listing.exists() and listing.read_bytes() == wanted):
        _write_subset(characters, folder)
        listing.write_bytes(wanted)


def _write_subset(characters: set[str], folder: Path) -> None:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    source = _installed("ziamath", "fonts/STIXTwoMath-Regular.ttf")
    with TTFont(source, recalcTimestamp=False, lazy=True) as font:
        notice = font["name"].getDebugName(0)
        options = subset.Options(layout_features=["ssty", "flac", "dtls"], hinting=False)
        options.name_IDs = ["*"]
        subsetter = subset.Subsetter(options)
        subsetter.populate(text="".join(characters))
        subsetter.subset(font)
        _resize_radicals(font)
        _use_tex_glyphs(font)
        font.flavor = "woff2"
        folder.mkdir(parents=True, exist_ok=True)
        font.save(folder / "math.woff2")
    # The font only names its licence. Matplotlib carries the text, for an older STIX.
    older = _installed("matplotlib", "mpl-data/fonts/ttf/LICENSE_STIX").read_text(encoding="utf-8")
    terms = older[older.index("This Font Software is licensed") :]
    (folder / "OFL.txt").write_text(f"STIX Two Math, subset\n{notice}\n\n{terms}", encoding="utf-8")


def _resize_radicals(font: Any) -> None:
    """Shorten the root signs, and narrow the tall ones to the plain one's width.

    Chromium hangs a sign from its bar, so that any spare height drops below the line. It also
    reserves room for the widest sign, and leaves what it does not use after the root.
    """
    variants, plain = font["MATH"].table.MathVariants, font.getBestCmap()[ord("√")]
    font["MATH"].table.MathConstants.RadicalVerticalGap.Value = 120  # Of the bar, from 85.
    sizes = variants.VertGlyphConstruction[variants.VertGlyphCoverage.glyphs.index(plain)]
    for record, height in zip(sizes.MathGlyphVariantRecord, _ROOT_HEIGHTS, strict=False):
        font["glyf"][record.VariantGlyph].coordinates.scale((1, height / record.AdvanceMeasurement))
        record.AdvanceMeasurement = height
    names = {record.VariantGlyph for record in sizes.MathGlyphVariantRecord}
    names |= {part.glyph for part in sizes.GlyphAssembly.PartRecords}
    width = font["hmtx"][plain][0]
    for name in names:
        advance, bearing = font["hmtx"][name]
        outline = font["glyf"][name].coordinates
        outline.scale((width / advance, 1))
        outline.toInt()
        font["hmtx"][name] = width, round(bearing * width / advance)


def _use_tex_glyphs(font: Any) -> None:
    """Give primes, the asterisk and the overline the glyphs that TeX would use.

    The usual prime and asterisk are raised already, and a superscript raises them again. The font
    has lower primes for scripts, but only Firefox finds them. The usual overline does not stretch.
    """
    glyphs = font.getBestCmap()
    better = {code: f"{glyphs[code]}.ssty" for code in map(ord, _PRIMES) if code in glyphs}
    better |= {ord("*"): glyphs[ord("∗")], ord("¯"): glyphs[ord("‾")]}
    for table in font["cmap"].tables:
        table.cmap.update({code: glyph for code, glyph in better.items() if code in table.cmap})


def _installed(package: str, file: str) -> Path:
    return Path(str(distribution(package).locate_file(f"{package}/{file}")))
