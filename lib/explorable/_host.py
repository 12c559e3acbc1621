"""Tells where a cell is running, which decides the form of its figures."""

import json
import os
import sys
from pathlib import Path


def in_page() -> bool:
    """Whether this is Python in a reader's browser."""
    return sys.platform == "emscripten"


def building() -> bool:
    """Whether the outputs go to a static page, which has no kernel."""
    return "STEREOROT_BUILD" in os.environ or "QUARTO_DOCUMENT_PATH" in os.environ


def page_links_player() -> bool:
    """Whether the page is sure to link the player. `stereorot build` links it, except in decks."""
    return "STEREOROT_BUILD" in os.environ and not quarto_format().startswith("revealjs")


def on_paper() -> bool:
    """Whether Quarto is making something other than a web page, such as a PDF."""
    return not quarto_format().startswith(("html", "revealjs", "dashboard"))


def quarto_format() -> str:
    """What Quarto is rendering. Without Quarto, or before its version 1.8, a web page."""
    try:
        details = json.loads(Path(os.environ["QUARTO_EXECUTE_INFO"]).read_bytes())
        return details["format"]["pandoc"]["to"]
    except (KeyError, OSError, ValueError):
        return "html"
