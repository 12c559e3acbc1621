"""Builds the site. Most of it is reached through the command `stereorot`."""

from pathlib import Path

from ._reference import api_reference
from ._startup import import_nbformat_quickly

__all__ = ["api_reference", "finish"]


def finish(root: str | Path, site: str | Path) -> None:
    """Add the math font, the notebooks for download, the player and the editor to a rendered site.

    `stereorot build` does this itself; under plain `quarto render`, assets/finish.py calls it.

    Args:
        root: The folder that holds `_quarto.yml`.
        site: The folder of rendered pages.
    """
    import_nbformat_quickly()
    from ._finish.finish import after_plain_quarto

    after_plain_quarto(Path(root).resolve(), Path(site).resolve())
