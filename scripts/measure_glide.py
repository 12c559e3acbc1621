"""Check that the pictures between a slider's stops are true, on a built article in Chromium.

    python scripts/measure_glide.py . [onto-the-circle index ...]

Halfway between stops, each part that the player blends must be within 3 px of Python's own frame
for that value, on a page 1366 px wide. Otherwise it must step: be exactly as at the next stop.
Positions have one gliding slider halfway, or several at once, as in a drag. A handle counts as a
part. A miss in space is taken from the worst side, since the reader can turn the view.
"""

import argparse
import contextlib
import copy
import io
import itertools
import json
import math
import os
import random
import re
import shutil
import sys
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import matplotlib
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from numpy.typing import NDArray
from playwright.sync_api import Browser, Locator, sync_playwright
from traitlets.config import Config

from explorable._explorer import explore
from explorable._explorer._function import with_readout
from explorable._explorer._names import with_its_names
from explorable._explorer.controls import sliders_of
from explorable._explorer.explorer import Explorer, Frame
from explorable._explorer.slider import MAX_FRAMES, Slider
from explorable._interact import _layouts, _recording, record_widgets_in_builds
from explorable._live.analysis import read_code

LIMIT = 3.0  # Pixels.
CLOSE = 0.5  # Pixels. Under this, it is not worth looking for a better match.
STALE = "build the article again"
Position = tuple[float, ...]
Points = NDArray[np.float64]

# Moves the player, and catches what its view is about to draw.
DRAW = """(element, position) => {
  const { player } = element, { glide, painting } = stereorot, { paint } = painting;
  const drawn = { flat: [], space: [] };
  stereorot.glide = (...given) => (drawn.flat = glide(...given));
  painting.paint = (shapes, camera) => (drawn.space.push(...shapes), []);
  player.jump(player.spec.sliders.map(() => 0));
  player.move(position);
  if (!position.some(Boolean)) player.ask();
  [stereorot.glide, painting.paint] = [glide, paint];
  const handles = [...element.querySelectorAll(".handle")];
  drawn.handles = handles.map(({ style }) => [style.left, style.top].map(parseFloat));
  return JSON.stringify(drawn);
}"""
PLACE = "(element, point) => element.player.view.place(point)"
SIZES = """element => {
  const svg = element.querySelector("svg.plot");
  const { width, height } = element.player.stage.getBoundingClientRect();
  const view = svg?.viewBox.baseVal ?? { x: 0, y: 0, width, height };
  const box = [[view.x, view.y], [view.x + view.width, view.y + view.height]];
  return [svg?.getScreenCTM().a ?? 1, box, [width, height]];
}"""
NUMBER = r"-?\d+\.?\d*(?:e[-+]?\d+)?"


class Part(NamedTuple):
    """Something drawn. Only parts of one `look` can match."""

    exact: str
    look: str
    points: Points  # In pixels.
    joined: NDArray[np.bool_]  # For each point, whether a line leads to it from the one before.
    window: Points | None = None  # Two corners, outside which it is cut off.


@dataclass
class Result:
    name: str
    possible: int
    checked: int = 0
    moving: int = 0
    stepping: int = 0
    misses: list[tuple[float, str]] = field(default_factory=list)  # The worst at each position.

    @property
    def failures(self) -> list[tuple[float, str]]:
        return sorted((miss for miss in self.misses if miss[0] > LIMIT), reverse=True)

    def __str__(self) -> str:
        miss, where = max(self.misses, default=(0, ""))
        line = (
            f"{'FAIL' if self.failures else 'ok':4} {self.name}: "
            f"{self.checked} of {self.possible} positions, "
            f"{self.stepping / max(self.moving, 1):.0%} of moving parts step, worst {miss:.1f} px"
        )
        line += f", {len(self.failures)} positions over {LIMIT:g} px" * bool(self.failures)
        shown = self.failures[:4] or [(miss, where)] * bool(miss)
        return line + "".join(f"\n       {miss:.1f} px at {where}" for miss, where in shown)


def path_points(steps: str) -> tuple[Points, NDArray[np.bool_]]:
    """From the relative steps that the renderer writes. A curve counts as its control points."""
    points, joined = [np.zeros((1, 2))], [False]
    start = points[0]
    for letter, numbers in re.findall(r"([mlqcz])([^mlqcz]*)", steps):
        if letter == "z":
            new = start
        else:
            size = {"q": 2, "c": 3}.get(letter, 1)
            moves = np.array(numbers.split(), float).reshape(-1, size, 2)
            origins = points[-1][-1] + np.cumsum(moves[:, -1:], axis=0) - moves[:, -1:]
            new = (origins + moves).reshape(-1, 2)
            start = new if letter == "m" else start
        points.append(new)
        joined += [letter != "m"] * len(new)
    return np.concatenate(points)[1:], np.array(joined[1:])


@lru_cache(4096)
def flat_geometry(svg: str) -> tuple[str, Points, NDArray[np.bool_]] | None:
    """The look and the points of a piece of SVG, or None if it draws nothing at a place."""
    joined = None
    if svg.startswith("<defs"):
        return None
    if found := re.search(r'<image width="(\d+)" height="(\d+)" transform="matrix\((.*?)\)', svg):
        corners = [[x, y, 1] for x in (0, int(found[1])) for y in (0, int(found[2]))]
        points = np.array(corners) @ np.array(found[3].split(), float).reshape(3, 2)
    elif found := re.search(r'transform="translate\((\S+) (\S+)\)(?: rotate\((\S+)\))?', svg):
        angle = math.radians(float(found[3] or 0))  # Shown by a point some letters along.
        along = [[0, 0], [20 * math.cos(angle), 20 * math.sin(angle)]]
        points = np.array([found[1], found[2]], float) + along
    elif places := re.findall(r' x="(\S+)" y="([^"]+)"', svg):
        points = np.array(places, float)
    elif found := re.match(r'<path d="(m[^"]*)"', svg):
        points, joined = path_points(found[1])
    else:
        return None
    look = re.sub(r' (?:d|x|y|dx|dy|transform|text-anchor|clip-path)="[^"]*"', "", svg)
    look = re.sub(r"(<use [^>]*>)+", "<use/>", look)
    look = re.sub(r">[^<]+<", lambda text: without_numbers(text[0]), look)
    return look, points, np.zeros(len(points), bool) if joined is None else joined


def without_numbers(text: str) -> str:
    return re.sub(r"[−\d./]+", "#", text)


def farthest(part: Part, other: Part) -> float:
    """How far the visible ink of `part` gets from that of `other`."""
    middles = ((part.points[1:] + part.points[:-1]) / 2)[part.joined[1:]]
    points = np.concatenate([part.points, middles])
    if part.window is not None:
        points = points[((points >= part.window[0]) & (points <= part.window[1])).all(axis=1)]
    back = (np.roll(other.points, 1, axis=0) - other.points) * other.joined[:, None]
    offsets = points[:, None] - other.points
    shares = np.clip((offsets * back).sum(axis=2) / ((back**2).sum(axis=1) + 1e-12), 0, 1)
    gaps = np.linalg.norm(offsets - shares[..., None] * back, axis=2)
    return float(gaps.min(axis=1).max(initial=0))


def distance(part: Part, other: Part) -> float:
    """Points may slide along their own line, since nobody can see that."""
    if part.points.shape == other.points.shape:
        gap = float(np.linalg.norm(part.points - other.points, axis=1).max())
        if gap <= CLOSE or (part.window is None and not part.joined.any()):
            return gap
    return max(farthest(part, other), farthest(other, part))


def miss_of(part: Part, candidates: list[Part]) -> float:
    """Takes the best match out of `candidates`. With none, the miss is infinite."""
    best, match = math.inf, None
    middle = part.points.mean(axis=0)
    apart = [np.linalg.norm(other.points.mean(axis=0) - middle) for other in candidates]
    for k in np.argsort(apart)[:8]:
        if (gap := distance(part, candidates[k])) < best:
            best, match = gap, k
        if best <= LIMIT:
            break
    if match is not None:
        del candidates[match]
    return best


class Figure:
    """A gliding explorer of an open page."""

    def __init__(self, element: Locator, name: str, label: str | None, spec: Any) -> None:
        self.element, self.name, self.label, self.spec = element, name, label, spec
        self.drawn = cache(self._drawn)

    def measure(self, explorer: Explorer, most: int) -> Result:
        self.element.evaluate("element => element.dispatchEvent(new Event('focusin'))")
        self._handle = self.element.element_handle()
        loaded = "element => element.player.frame"
        self.element.page.wait_for_function(loaded, arg=self._handle)
        self._scale, view, self._stage = self._handle.evaluate(SIZES)
        self._view = self._scale * np.array(view)
        start = tuple(explorer.start)
        _, (miss, what) = self._misses(explorer, start, self.drawn(start))
        if miss > CLOSE:
            raise SystemExit(f"{self.name} differs from its source in the {what}: {STALE}")

        positions, possible = self._positions(most)
        result = Result(self.name, possible)
        for position in positions:  # The list grows.
            halves = [k for k, at in enumerate(position) if at % 1]
            drawn = self.drawn(position)
            around = itertools.product(*({math.floor(at), math.ceil(at)} for at in position))
            still = set.intersection(*({p.exact for p in self.drawn(stop)} for stop in around))
            # A part may step along one slider and blend along another. It is then measured with
            # the first at its stop.
            nexts = [(*position[:k], math.ceil(position[k]), *position[k + 1 :]) for k in halves]
            stepped = {part.exact for other in nexts for part in self.drawn(other)}
            if len(halves) > 1:
                positions += [other for other in nexts if other not in positions]
            steps, (miss, what) = self._misses(explorer, position, drawn, stepped)
            where = ", ".join(map(self._setting, range(len(position)), position))
            result.checked += 1
            result.moving += len({part.exact for part in drawn} - still | steps)
            result.stepping += len(steps)
            result.misses.append((miss, f"{where}: {what}"))
        return result

    def _positions(self, most: int) -> tuple[list[Position], int]:
        """All, or a seeded sample that first covers each interval of each slider, ends first."""
        sliders, chance = self.spec["sliders"], random.Random(0)
        axes = [np.arange(0, len(s["texts"]) - 0.75, 0.5 if s["glides"] else 1) for s in sliders]
        every = [p for p in itertools.product(*(a.tolist() for a in axes)) if any(x % 1 for x in p)]
        chance.shuffle(every)
        covering = {(k, at): p for p in every for k, at in enumerate(p) if at % 1}
        ends = [p for (k, at), p in covering.items() if at in (0.5, axes[k][-1] - 0.5)]
        return list(dict.fromkeys([*ends, *covering.values(), *every]))[:most], len(every)

    def _misses(
        self,
        explorer: Explorer,
        position: Position,
        drawn: list[Part],
        stepped: Container[str] = (),
    ) -> tuple[set[str], tuple[float, str]]:
        """The parts that step, and the worst miss of the others."""
        truth = self._computed(explorer, position)
        same = {part.exact for part in drawn} & {part.exact for part in truth}
        candidates: dict[str, list[Part]] = {}
        for part in (part for part in truth if part.exact not in same):
            candidates.setdefault(part.look, []).append(part)
        steps, worst = set(), (0.0, "")
        for part in {part.exact: part for part in drawn if part.exact not in same}.values():
            alike = candidates.get(part.look, [])
            if part.exact not in stepped:
                unmatched = "" if alike else ", which Python does not draw there"
                worst = max(worst, (miss_of(part, alike), described(part) + unmatched))
            elif miss_of(part, alike.copy()) > CLOSE:
                steps.add(part.exact)
        return steps, worst

    def _drawn(self, position: Position) -> list[Part]:
        drawn = json.loads(self._handle.evaluate(DRAW, list(position)))
        keys = "view", "kind", "points", "color", "text"
        shapes = [[shape[key] for key in keys] for shape in drawn["space"]]
        handles = [None if None in at else np.divide(at, 100) for at in drawn["handles"]]
        return self._parts(drawn["flat"], shapes, handles)

    def _computed(self, explorer: Explorer, position: Position) -> list[Part]:
        parts, scene = explorer.frame(position)["parts"], self.spec["scene"]
        shapes = [
            [view, kind, (np.reshape(numbers, (-1, 3)) / scene["grain"]).tolist(), color, rest[-1]]
            for view, kind, numbers, color, *rest in (
                part for part in scene.get("still", []) + parts if not isinstance(part, str)
            )
        ]
        handles = [
            self._handle.evaluate(PLACE, at) if at and len(at) > 2 else at
            for at in handles_at(explorer, position)
        ]
        return self._parts([part for part in parts if isinstance(part, str)], shapes, handles)

    def _parts(self, flat: list[str], shapes: list[Any], handles: list[Any]) -> list[Part]:
        parts = []
        box = rf'<clipPath id="([^"]+)" ?><path d="M({NUMBER}) ({NUMBER})H({NUMBER})V({NUMBER})H'
        windows = {
            name: self._scale * np.array(corners, float).reshape(2, 2)
            for name, *corners in re.findall(box, "".join(s for s in flat if "<defs" in s[:5]))
        }
        for svg in flat:
            if geometry := flat_geometry(svg):
                look, points, joined = geometry
                clip = re.search(r'clip-path="url\(#(.*?)\)', svg)
                window = windows.get(clip[1] if clip else "", self._view)
                # Not the text itself, since the player writes 1.0 as 1.
                exact = f"{look}{(points.round(3) + 0).tobytes().hex()}"
                parts.append(Part(exact, look, self._scale * points, joined, window))
        for view, kind, corners, color, text in shapes:
            unit = self._scale * min(self.spec["scene"]["views"][view]["box"][2:]) / 2
            points = unit * np.array(corners[:1] if kind == "label" else corners, float) + 0
            look = f"{kind} {color} >{without_numbers(text)}< in view {view}"
            joined = (np.arange(len(points)) > 0) & (kind in ("curve", "wire"))
            parts.append(Part(look + points.tobytes().hex(), look, points, joined))
        for handle, at in zip(self.spec["handles"], handles, strict=True):
            if at is not None:
                points, look = np.clip([at], 0, 1) * self._stage, f"handle >{handle['title']}<"
                parts.append(Part(f"{look}{points}", look, points, np.array([False])))
        return parts

    def _setting(self, k: int, at: float) -> str:
        slider = self.spec["sliders"][k]
        return f"{slider['title']} = {'…'.join(slider['texts'][int(at) : math.ceil(at) + 1])}"


def described(part: Part) -> str:
    """Such as "path (blue) of 3 points"."""
    kind = "markers" if "<use" in part.look else re.findall(r"\w\w+", part.look)[0]
    colour = re.search(r"--fig-(\w+)|(#\w{6})", part.look)
    words = re.search(r">([^<]+)<", part.look)
    name = f'"{words[1]}"' if words else f"of {len(part.points)} points"
    return f"{kind} {f'({colour[1] or colour[2]}) ' if colour else ''}{name}"


def handles_at(explorer: Explorer, position: Position) -> list[Any]:
    """Where the handles belong: as in an explorer whose only stop is this position."""
    controls = {name: copy.copy(control) for name, control in explorer.controls.items()}
    for control in controls.values():
        if not isinstance(control, Slider):
            control._pair = list(map(copy.copy, control._pair))
    for (_, slider), at in zip(sliders_of(controls), position, strict=True):
        slider.values = (slider._at(at)[0],)
    return [handle["points"][0] for handle in Explorer(explorer.scene, controls)._handles()]


class Widgets:
    """The scene of an `interact`, which sets its widgets to any values."""

    kind = "outputs"

    def __init__(self, panel: Any) -> None:
        self._recorder = _recording._Recorder(panel, math.inf)
        self._recorder._choose()
        self.controls = self._recorder._within(MAX_FRAMES)

    def frame(self, values: dict[str, Any]) -> Frame:
        return self._recorder._frame(
            dict(zip(self._recorder._moving, values.values(), strict=True))
        )

    def spec(self) -> dict[str, Any]:
        return {}

    def poster(self, frame: Frame) -> str:
        return ""


def cells_of(source: Path) -> list[str]:
    text = source.read_text(encoding="utf-8")
    if source.suffix == ".qmd":
        return re.findall(r"^```\{python\}\n(.*?)^```", text, re.S | re.M)
    return ["".join(c["source"]) for c in json.loads(text)["cells"] if c["cell_type"] == "code"]


def needed(cells: list[str], labels: list[str | None]) -> list[str]:
    """The cells with these labels and those that they rest on, which may spare a benchmark."""
    if None in labels:
        return cells
    kept: list[str] = []
    names: set[str] = set()
    for cell in reversed(cells):
        code, label = read_code(cell), re.search(r"^#\| label: *(\S+)", cell, re.M)
        if code is None:
            return cells
        if code.imports or (label and label[1] in labels) or names & (code.binds | code.mutates):
            kept.append(cell)
            names = names - code.binds | code.reads
    return kept[::-1]


@cache
def kernel() -> InteractiveShell:
    """A shell in this process, in which cells run as in a build."""
    os.environ["STEREOROT_BUILD"] = "1"
    matplotlib.use("module://matplotlib_inline.backend_inline")
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.enable_gui = lambda gui=None: None  # type: ignore[method-assign]
    record_widgets_in_builds()
    return shell


@contextlib.contextmanager
def running(source: Path, shown: Callable[[Explorer], None]) -> Iterator[Callable[[str], None]]:
    """Gives a function that runs a cell of the page. Explorers go to `shown`, unrecorded."""

    def publish(panel: Any, seconds: float) -> None:
        scene = Widgets(panel)
        shown(Explorer(scene, scene.controls))

    def run(cell: str) -> None:
        with contextlib.redirect_stdout(io.StringIO()):
            shell.run_cell(cell).raise_error()

    shell = kernel()
    shell.reset()
    with (
        contextlib.chdir(source.parent),
        matplotlib.rc_context(),
        patch.object(explore, "present", lambda explorer, alt: shown(explorer)),
        # Unlike a build, this draws frames after later cells have run.
        patch.object(explore, "with_readout", lambda draw: with_readout(with_its_names(draw))),
        patch.object(_layouts, "publish", publish),
    ):
        yield run


def measure_page(browser: Browser, source: Path, built: Path, most: int) -> Iterator[Result]:
    with browser.new_page(viewport={"width": 1366, "height": 900}) as page:
        page.goto(built.resolve().as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => (each.open = true))")
        waiting = []
        for number, element in enumerate(page.locator(".explorer:has(> [data-src])").all(), 1):
            spec, label = element.evaluate(
                "each => [each.player.spec, each.closest('[id^=fig-]:not([id*=-caption-])')?.id]"
            )
            if any(slider["glides"] for slider in spec["sliders"]):
                waiting.append(Figure(element, label or f"explorer {number}", label, spec))
        shown: list[Explorer] = []
        with running(source, shown.append) as run:
            for cell in needed(cells_of(source), [figure.label for figure in waiting]):
                if not waiting:
                    return
                run(cell)
                for explorer in shown:
                    stops = [slider._texts for _, slider in explorer.sliders]
                    if waiting and stops == [s["texts"] for s in waiting[0].spec["sliders"]]:
                        yield waiting.pop(0).measure(explorer, most)
                shown.clear()
        if waiting:
            raise SystemExit(f"no cell has the sliders of {waiting[0].name}: {STALE}")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("article", type=Path, help="the folder that holds _site")
    parser.add_argument("pages", nargs="*", help="a post's folder name, or index for the home page")
    parser.add_argument(
        "--positions", type=int, default=10**6, help="sample about this many for each figure"
    )
    options = parser.parse_args()
    article, results = options.article.resolve(), []
    sources = [*article.glob("*.*"), *sorted(article.glob("posts/*/*.*"))]
    pages = {
        source: source.parent.name if source.parent != article else source.stem
        for source in sources
        if source.suffix in (".ipynb", ".qmd")
    }
    if unknown := set(options.pages) - set(pages.values()):
        parser.error(f"there is no page {unknown.pop()}")
    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=path)
        for source, name in pages.items():
            built = article / "_site" / source.relative_to(article).with_suffix(".html")
            if name in (options.pages or [name]) and "data-src" in built.read_text("utf-8"):
                print(name, flush=True)
                for result in measure_page(browser, source, built, options.positions):
                    results.append(result)
                    print(f"  {result}", flush=True)
    failed = sum(bool(result.failures) for result in results)
    steps, moving = sum(r.stepping for r in results), sum(r.moving for r in results)
    print(
        f"{len(results)} figures, {sum(result.checked for result in results)} positions, "
        f"{steps / max(moving, 1):.0%} of moving parts step, {failed} figures fail"
    )
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
