"""Photographs three figures of the built site, side by side, for the README.

python scripts/draw_readme_picture.py
"""

import io
import os
import shutil
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).parents[1]
# Each figure's page and label, and the value of any slider that should leave its start.
FIGURES = [
    ("index.html", "fig-almost", ""),
    ("posts/into-space/index.html", "fig-mirrors", ""),
    ("posts/three-shears/index.html", "fig-dust", "turns+made=60"),
]
MARGIN = 32


def photograph(page: Page, path: str, label: str, setting: str) -> Image.Image:
    page.goto(f"{(ROOT / '_site' / path).as_uri()}?{label}.{setting}#{label}")
    page.add_style_tag(content="#quarto-header { display: none }")  # It would cover the figure.
    explorer = page.locator(f"#{label} .explorer")
    explorer.locator("input[type=range]:enabled").first.wait_for()
    page.wait_for_timeout(1000)  # For the fonts, and for any slider to arrive.
    return Image.open(io.BytesIO(explorer.screenshot())).convert("RGB")


def main() -> None:
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 400, "height": 900}, device_scale_factor=1.5)
        photos = [photograph(page, *figure) for figure in FIGURES]
    width = sum(photo.width + MARGIN for photo in photos) + MARGIN
    height = max(photo.height for photo in photos) + 2 * MARGIN
    picture, left = Image.new("RGB", (width, height), photos[0].getpixel((0, 0))), MARGIN
    for photo in photos:
        picture.paste(photo, (left, (height - photo.height) // 2))
        left += photo.width + MARGIN
    picture.save(ROOT / "docs/explorer.png", optimize=True)


if __name__ == "__main__":
    main()
