"""A matplotlib renderer that writes one short SVG element for each thing drawn.

It differs from matplotlib's own in two ways: colours are CSS variables, and whatever is sized in
points (text, strokes, markers) is multiplied by --k, which falls as a fitted figure grows.

PRIVATE: `_text2path`, groups' names and `draw_path_collection`'s arguments (test_gallery.py).
"""

import hashlib
import io
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from .._drawing.style import defies_theme, themed
from .._text import data_url
from ._phone import SMALLEST_TEXT
from .lettering import SHRINKS, Line, lettering, plain_power, scaled

MAGNIFICATION = 4  # Pixels of a resampled image to the point.
_FAR = 3000  # In points. Lines are cut off here, far outside any picture.
_MOST_GLIDING_POINTS = 1000
_SCATTERS = ("PathCollection", "Path3DCollection")
_MOVE, _LINE, _QUADRATIC, _CUBIC = map(int, (Path.MOVETO, Path.LINETO, Path.CURVE3, Path.CURVE4))
_LETTERS = {_MOVE: "m", _LINE: "l", _QUADRATIC: "q", _CUBIC: "c"}
_POINTS = {_MOVE: 1, _LINE: 1, _QUADRATIC: 2, _CUBIC: 3}  # In one segment.


class Renderer(RendererBase):
    def __init__(self, width: float, height: float, fitted: bool) -> None:
        super().__init__()
        self.width, self.height, self._fitted = width, height, fitted
        self._far = max(_FAR, 2 * width, 2 * height)
        self._flip = np.array([[1, 0, 0], [0, -1, height], [0, 0, 1]])
        self._group, self._scattering, self._has_opaque_image = "", False, False
        self._lines: list[Line] = []
        self.needs_own_colors = False  # Whether it drew an area that a dark theme would falsify.
        self.begin("", False)

    def begin(self, prefix: str, glides: bool) -> None:
        self._prefix, self._glides = prefix, glides
        self.parts: list[str] = []
        self.definitions: dict[str, str] = {}

    def end(self) -> list[str]:
        definitions = "".join(self.definitions.values())
        return [f"<defs>{definitions}</defs>"] * bool(definitions) + self.parts

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def option_scale_image(self) -> bool:
        return True

    def option_image_nocomposite(self) -> bool:
        return True

    def get_image_magnification(self) -> float:
        return MAGNIFICATION

    def open_group(self, s: str, gid: Any = None) -> None:
        self._group = s

    def close_group(self, s: str) -> None:
        if self._lines:
            lines, self._lines = self._lines, []
            self._add(lettering(lines, self.width, self.height, self._fitted), self._text_clip)

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        matrix = transform.get_affine().get_matrix()
        if self._scattering:
            shape = Affine2D(matrix * [[1, 1, 0], [1, 1, 0], [0, 0, 1]])
            self.draw_markers(gc, path, shape, Path([matrix[:2, 2]]), Affine2D(), rgbFace)
            return
        is_line = rgbFace is None and gc.get_hatch() is None
        keep = self._glides and len(path.vertices) <= _MOST_GLIDING_POINTS
        cleaned = path.cleaned(
            Affine2D(self._flip @ matrix),
            remove_nans=True,
            clip=(-self._far, -self._far, self._far, self._far) if is_line else None,
            simplify=is_line and path.should_simplify and not keep,
            curves=True,
            sketch=gc.get_sketch_params(),
        )
        if not (steps := _steps(cleaned, 10)):
            return
        clip = self._clip(gc)
        self.parts.append(f'<path d="{steps}" style="{self._style(gc, path, rgbFace)}"{clip}/>')
        if gc.get_hatch():
            self.parts.append(f'<path d="{steps}" fill="url(#{self._hatch(gc)})"{clip}/>')

    def draw_markers(
        self,
        gc: Any,
        marker_path: Any,
        marker_trans: Any,
        path: Any,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        places = trans.transform(path.vertices)
        # A collection of one shape, such as a shaded band, comes here too, and must not shrink.
        if self._group != "line2d" and not (self._group in _SCATTERS and places.any()):
            super().draw_markers(gc, marker_path, marker_trans, path, trans, rgbFace)
            return
        shape = _marker(marker_path, tuple(marker_trans.get_matrix().flat))
        uses = []
        name = self._define("path", f'd="{shape}" {SHRINKS}')
        for x, y in places.tolist():
            if abs(x) < self._far and abs(y) < self._far:
                uses.append(f'<use href="#{name}" x="{x:.1f}" y="{self.height - y:.1f}"/>')
        if uses:
            style = self._style(gc, marker_path, rgbFace, shrinks=False)
            self.parts.append(f'<g style="{style}"{self._clip(gc)}>{"".join(uses)}</g>')

    def draw_path_collection(self, *arguments: Any, **options: Any) -> None:
        # The paths of a scatter plot have sizes in points, which come as the fourth argument.
        self._scattering = self._group in _SCATTERS and len(arguments[3]) > 0
        try:
            super().draw_path_collection(*arguments, **options)
        finally:
            self._scattering = False

    def draw_gouraud_triangles(
        self, gc: Any, triangles_array: Any, colors_array: Any, transform: Any
    ) -> None:
        """SVG has no such shading, so each triangle gets its mean colour."""
        gc.set_linewidth(0)
        gc.set_antialiased(False)
        for corners, colors in zip(triangles_array, colors_array, strict=True):
            self.draw_path(gc, Path(transform.transform(corners)), Affine2D(), colors.mean(axis=0))

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        rows, columns = im.shape[:2]
        if not im.size:
            return
        self._has_opaque_image |= bool((im[..., 3] == 255).all())
        if transform is None:
            place, style = Affine2D().scale(1 / MAGNIFICATION), ""
        else:
            place = Affine2D().scale(1 / columns, 1 / rows) + transform
            style = f' style="image-rendering:pixelated;opacity:{gc.get_alpha():.3g}"'
        matrix = self._flip @ (place + Affine2D().translate(x, y)).get_matrix()
        numbers = " ".join(f"{number:.4f}" for number in matrix[:2].T.flat)
        Image.fromarray(im).save(png := io.BytesIO(), format="png")
        self._add(
            f'<image width="{columns}" height="{rows}" transform="matrix({numbers})"{style} '
            f'href="{data_url("image/png", png.getvalue())}"/>',
            self._clip(gc),
        )

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        if ismath and (power := plain_power(s)):
            s, ismath = power, False
        return _measure(s, self._font(prop), ismath)

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        """Only collects the line. A text's lines are written together when its group closes."""
        if ismath and (power := plain_power(s)):
            s, ismath = power, False
        prop, outline = self._font(prop), ""
        if ismath:
            vertices, codes = _MEASURER._text2path.get_text_path(prop, s, ismath)
            size = prop.get_size_in_points() / _MEASURER._text2path.FONT_SCALE
            path = Path(np.reshape(vertices, (-1, 2)), codes)
            outline = _steps(path.cleaned(Affine2D().scale(size, -size), curves=True), 100)
        width, height, descent = _measure(s, prop, ismath)
        paint = _paint("fill", tuple(gc.get_rgb()))
        line = Line(s, x, y, width, height, descent, angle, prop, paint, outline, mtext)
        self._lines.append(line)
        self.needs_own_colors |= self._has_opaque_image  # The text may stand on it.
        self._text_clip = self._clip(gc)

    def draw_tex(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, *, mtext: Any = None
    ) -> None:
        self.draw_text(gc, x, y, s, prop, angle, "TeX", mtext)

    def _style(self, gc: Any, path: Any, face: Any, shrinks: bool = True) -> str:
        if face is not None:
            opacity = gc.get_alpha() if gc.get_forced_alpha() or len(face) < 4 else face[3]
            face = (*face[:3], opacity)
            self.needs_own_colors |= len(path) > 2 and defies_theme(face)  # A tick has no area.
        offset, dashes = gc.get_dashes()
        dashes = (offset, *dashes) if dashes is not None else ()
        line = gc.get_linewidth(), gc.get_capstyle(), gc.get_joinstyle(), dashes
        return _css(face, tuple(gc.get_rgb()), *line, shrinks, bool(gc.get_antialiased()))

    def _font(self, prop: Any) -> Any:
        prop = prop.copy()  # Also keeps the key of a cached measurement from changing.
        if self._fitted:
            prop.set_size(max(prop.get_size_in_points(), SMALLEST_TEXT))
        return prop

    def _add(self, element: str, clip: str) -> None:
        """The clip goes on a group, since on the element it would move with its transform."""
        self.parts.append(f"<g{clip}>{element}</g>" if clip else element)

    def _define(self, tag: str, attributes: str, content: str = "") -> str:
        name = self._prefix + hashlib.sha256((attributes + content).encode()).hexdigest()[:8]
        self.definitions[name] = f'<{tag} id="{name}" {attributes}>{content}</{tag}>'
        return name

    def _clip(self, gc: Any) -> str:
        path, transform = gc.get_clip_path()
        if path is not None:
            upright = Affine2D(self._flip @ transform.get_matrix())
            steps = _steps(path.cleaned(upright, curves=True), 10)
        elif (box := gc.get_clip_rectangle()) is not None:
            (left, low), (right, high) = box.get_points().tolist()
            if self._fitted and max(left, low, self.width - right, self.height - high) < 0.5:
                return ""
            top, bottom = self.height - high, self.height - low
            steps = f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z"
        else:
            return ""
        name = self._define("clipPath", "", f'<path d="{steps}"/>')
        return f' clip-path="url(#{name})"'

    def _hatch(self, gc: Any) -> str:
        tile = Affine2D().scale(72, -72).translate(0, 72)
        steps = _steps(gc.get_hatch_path().cleaned(tile, curves=True), 10)
        color = tuple(gc.get_hatch_color())
        style = f"{_paint('fill', color)};{_paint('stroke', color)}"
        style += f";stroke-width:{scaled(gc.get_hatch_linewidth())}"
        size = 'patternUnits="userSpaceOnUse" width="72" height="72"'
        return self._define("pattern", size, f'<path d="{steps}" style="{style}"/>')


_MEASURER: Any = RendererBase()


@lru_cache(256)
def _marker(path: Path, matrix: tuple[float, ...]) -> str:
    upright = Affine2D(np.reshape(matrix, (3, 3)) * [[1], [-1], [1]])
    return _steps(path.cleaned(upright, curves=True), 100)


@lru_cache(4096)
def _measure(text: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
    return _MEASURER.get_text_width_height_descent(text, prop, ismath)


def _steps(path: Any, precision: int) -> str:
    """A cleaned path in relative steps, which compress far better, rounded without drift."""
    points = np.rint(path.vertices * precision)
    if len(points) > 20 and (path.codes[1:-1] == Path.LINETO).all():  # One long line, in bulk.
        first, *moves = (np.diff(points[:-1], axis=0, prepend=0) / precision + 0).tolist()
        return "m{:g} {:g}l".format(*first) + " ".join([f"{x:g} {y:g}" for x, y in moves])
    words: list[str] = []
    x0 = y0 = first_x = first_y = 0.0
    last, controls = 0, 0
    for (x, y), code in zip(points.tolist(), path.codes.tolist(), strict=True):
        if code not in _LETTERS:
            words.append("z" if code else "")
            x0, y0, last = first_x, first_y, 0
            continue
        repeats_command = code == last and code != _MOVE
        letter = " " if repeats_command else _LETTERS[code]
        words.append(f"{letter}{(x - x0) / precision + 0:g} {(y - y0) / precision + 0:g}")
        last, controls = code, controls + 1
        if controls >= _POINTS[code]:  # A segment's points are all relative to its start.
            x0, y0, controls = x, y, 0
        if code == _MOVE:
            first_x, first_y = x, y
    return "".join(words)


@lru_cache(4096)
def _css(
    face: Any, edge: Any, width: float, cap: str, join: str, dashes: Any, shrinks: bool, soft: bool
) -> str:
    rules = [_paint("fill", face) if face and face[3] else "fill:none"]
    if width and edge[3]:
        rules += [_paint("stroke", edge), f"stroke-width:{scaled(width) if shrinks else width}"]
        if cap != "butt":
            rules.append(f"stroke-linecap:{'square' if cap == 'projecting' else cap}")
        if join != "round":
            rules.append(f"stroke-linejoin:{join}")
        if dashes:
            rules.append(f"stroke-dasharray:{' '.join(map(scaled, dashes[1:]))}")
            rules += [f"stroke-dashoffset:{scaled(dashes[0])}"] * bool(dashes[0])
    return ";".join(rules + ["shape-rendering:crispEdges"] * (not soft))


@lru_cache(4096)
def _paint(what: str, color: Any) -> str:
    opacity = f";{what}-opacity:{color[3]:.3g}" if color[3] < 1 else ""
    return f"{what}:{themed(color[:3])}{opacity}"
