"""The last step of either renderer."""

from pathlib import Path


def finish(root: str | Path, site: str | Path) -> None:
    """Add the math font and the notebooks for download to a rendered site.

    `stereorot build` does this itself; under plain `quarto render`, assets/finish.py calls it.

    Args:
        root: The folder that holds `_quarto.yml`.
        site: The folder of rendered pages.
    """
    from ._font import write_font
    from ._project import load

    for page in load(Path(root)).pages:
        if page.is_post:
            folder = Path(site, page.path.parent, "notebook")
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{page.name}.ipynb").write_text(page.notebook(page.meta), encoding="utf-8")
    write_font(Path(site), Path(site, "assets", "fonts"))
