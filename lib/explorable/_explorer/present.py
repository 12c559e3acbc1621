"""Displays an explorer or a still figure, in the form that the host calls for."""

from IPython.display import Markdown, display

from .. import _player
from .._host import building, in_page, on_paper, page_links_player
from .._svg.picture import standalone
from .effects import warning_of_lasting_effects
from .explorer import Explorer, FixedScene

# Quarto's kernel is told of a format only when it starts, and in a terminal it may be kept.
_IN_ANOTHER_FORMAT = """

::: {.content-visible unless-format="html"}
**A figure is missing, since its cell ran for a web page. Render with `--no-execute-daemon`.**
:::"""


def present(explorer: Explorer, alt: str = "") -> None:
    """Display an explorer, whose frames will come from a worker, a recording or the kernel."""
    if in_page():
        display(explorer)
        return
    poster, readout = explorer.scene.poster(explorer.first), explorer.first["readout"]
    values = zip(explorer.sliders, explorer.first["texts"], strict=True)
    settings = ",  ".join(f"{title} = {text}" for (title, _), text in values if text)
    below = f"{settings}\n{readout}".strip()
    if on_paper():
        display(_static_bundle(poster, below, below), raw=True)
    elif building():
        with warning_of_lasting_effects():
            display(raw_block(explorer.html()))
    else:
        from ._jupyter import Live

        live = Live(explorer)
        display(live.bundle(), raw=True)
        if svg := standalone(poster, below):
            display(live.static_fallback(svg, f"{alt} {below}".strip()), raw=True)


def present_still(svg: str, alt: str) -> None:
    if in_page():
        display(Explorer(FixedScene("plot", {(): {"parts": [], "readout": ""}}, svg), {}))
    elif building() and not on_paper():
        display(raw_block(svg))
    else:
        display(_static_bundle(svg, alt), raw=True)


def _static_bundle(poster: str, text: str, below: str = "") -> dict[str, str]:
    """A MIME bundle of the picture, in the formats that need no player."""
    forms = {"text/plain": text}
    if svg := standalone(poster, below):
        forms["image/svg+xml"] = svg
    if not on_paper():  # A notebook does not link our style sheet.
        style = f"<style>{_player.style()}</style>"
        forms["text/html"] = f'{style}<div class="in-notebook">{poster}</div>'
    return forms


def raw_block(html: str) -> Markdown:
    """HTML as a Markdown output, since for an HTML output Quarto loads scripts from a CDN."""
    # On one line, so that a user's text cannot close the fence.
    line = html.replace("\n", "&#10;").replace("\r", "")
    if page_links_player():
        return Markdown(f"```{{=html}}\n{line}\n```")
    return Markdown(f"```{{=html}}\n{_player.with_player(line)}\n```{_IN_ANOTHER_FORMAT}")
