"""Every pattern that reads or edits a rendered page. Repeating an edit changes nothing."""

import re
from collections.abc import Callable
from html import unescape

PLAYER = "assets/player"

_MATH_AND_PUNCTUATION = re.compile(
    r'(?<!"unbroken">)<math display="inline"(?:(?!</math>).)*</math>[.,;:?)]+', re.S
)
_TITLE_BLOCK = re.compile(r'<header id="title-block-header".*?</header>', re.S)
_DOWNLOAD = re.compile(r'<p class="download".*?</p>', re.S)
_LIVE_OFFER = re.compile(r'<div class="live-offer".*?</script></div>', re.S)
_LISTING = re.compile(r"<pre\b[^>]*><code\b[^>]*>(.*?)</pre>", re.S)
_PREFORMATTED = re.compile(r"<pre\b[^>]*>(.*?)</pre>", re.S)
_HIGHLIGHTING = re.compile(r'<(a|button) class="code-annotation-anchor".*?</\1>|<[^>]*>', re.S)
_FIGURE = re.compile(r'<(?:div|svg) class="(?:explorer|plot-box|plot)"')
_PACKED = re.compile(r'(<script type="application/json") data-recording="([A-Za-z0-9+/=]+)"')
_RECORDING_FILE = re.compile(rf'data-src="[./]*{PLAYER}/(recording-\w+\.js)"')
_DATA_AS_PATH = re.compile(
    r'<(?:img\b[^<>]*src|meta\b[^<>]*:image" content)="(?!data:)[^"<>:]*(?:://[^"<>:]*)?data:[^<>]*>'
)
_COMMENT = re.compile(r"(<(head|script|style|textarea)\b.*?</\2>|<\w[^<>]*>)|<!--.*?-->", re.S)
_OLD_PLAYER = re.compile(r'<script\b[^>]*\bsrc="[./]*assets/explorer\.js"[^>]*></script>\n?')


def is_rendered(page: str) -> bool:
    return bool(re.search(r'"generator" content="(quarto|pandoc)|id="title-block-header"', page))


def is_by_quarto(page: str) -> bool:
    return '<meta name="generator" content="quarto' in page


def has_its_source(page: str) -> bool:
    return 'id="quarto-embedded-source-code' in page


def is_deck(page: str) -> bool:
    return '<div class="reveal">' in page


def preformatted_text(page: str) -> str:
    """The text of all listings and printed outputs."""
    return unescape(_HIGHLIGHTING.sub("", "\n".join(_PREFORMATTED.findall(page))))


def main_text(page: str) -> str:
    """The markup of the page's own text, without scripts, drawings and what we have added."""
    main = re.search(
        r"<main\b[^>]*>(.*)</main>", _DOWNLOAD.sub("", _LIVE_OFFER.sub("", page)), re.S
    )
    return re.sub(r"(?s)<(script|style|svg)\b.*?</\1>", "", main[1] if main else "")


def code_listings(page: str) -> list[str]:
    return [unescape(_HIGHLIGHTING.sub("", listing)) for listing in _LISTING.findall(page)]


def has_cell(page: str, number: int) -> bool:
    return f'data-execution_count="{number}"' in page  # PRIVATE: Quarto numbers every cell so.


def formula_text(page: str) -> str:
    """The characters that the page's formulas show."""
    formulas = "".join(re.findall(r"<math\b.*?</math>", page, re.S))
    return unescape(re.sub(r"<annotation.*?</annotation>|<[^>]*>", "", formulas, flags=re.S))


def recording_files(page: str) -> list[str]:
    return _RECORDING_FILE.findall(page)


def with_unbroken_math(page: str) -> str:
    """No line may break between a formula and the punctuation after it."""
    return _MATH_AND_PUNCTUATION.sub(r'<span class="unbroken">\g<0></span>', page)


def without_broken_previews(page: str) -> str:
    """Quarto takes a page's first picture for its listing and card, and a data URL for a path."""
    return _DATA_AS_PATH.sub("", page)


def without_comments(page: str) -> str:
    """Quarto's own `strip-comments` would take the placeholders of its listings too."""
    return _COMMENT.sub(r"\1", page)


def with_download(page: str, links: str) -> str:
    paragraph = f'<p class="download">{links}</p>'
    return _TITLE_BLOCK.sub(lambda title: title[0] + paragraph, _DOWNLOAD.sub("", page), count=1)


def has_title_block(page: str) -> bool:
    return bool(_TITLE_BLOCK.search(page))


def with_live_offer(page: str, offer: str) -> str:
    """The offer goes under the links for download. An empty offer only removes an earlier one."""
    page = _LIVE_OFFER.sub("", page)
    place = _DOWNLOAD.search(page) or _TITLE_BLOCK.search(page)
    return page[: place.end()] + offer + page[place.end() :] if place else page


def with_recordings_moved(page: str, move: Callable[[str], str]) -> str:
    """`move` takes a packed recording, and gives the address of the file that now holds it."""
    return _PACKED.sub(lambda found: f'{found[1]} data-src="{move(found[2])}"', page)


def with_player(page: str, root: str) -> str:
    """Link the player if the page has a figure. `root` is the way up to the site, like "../../"."""
    # An article of the first release links its own player, which cannot read these recordings.
    page = _OLD_PLAYER.sub("", page)
    if not _FIGURE.search(page) or f'{PLAYER}/player.js"></script>' in page:
        return page
    # Last in the head, so that it wins over the article's own style sheet.
    tags = (
        f'<link rel="stylesheet" href="{root}{PLAYER}/player.css">\n'
        f'<script defer src="{root}{PLAYER}/player.js"></script>\n'
    )
    return page.replace("</head>", f"{tags}</head>", 1)
