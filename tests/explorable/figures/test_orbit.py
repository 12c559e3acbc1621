"""Figures in space under real pointer, touch and key events. SciPy places the camera."""

import io
import itertools
import json
import shutil

import numpy as np
import pytest
from articles import REPOSITORY
from axe_playwright_python.sync_playwright import Axe
from matplotlib.colors import to_rgb
from PIL import Image
from playwright.sync_api import expect
from scipy.spatial.transform import Rotation as SciPyRotation

from explorable import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    Slider,
    Space,
    cube,
    dot,
    explore,
    on_sphere,
    plane,
    project,
    show,
    space,
    wires,
)
from explorable._explorer import explore as explore_module
from explorable._explorer import present
from explorable._space._hiding import Ball, Face, hidden
from explorable._svg.picture import standalone
from explorable.site._finish import _player
from stereorot import Rotation, cossinpi

REACH = 1.5
CORNER = np.array([0.55, 0.55, 0.55])
COS, SIN = cossinpi(np.linspace(-1, 1, 73))
PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
PAGE = """<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Space</title>
<meta name="viewport" content="width=device-width"><link rel="stylesheet" href="style.css">
<style>body {{margin: 0}} main {{max-width: 700px; margin: auto; padding: 0 25.5px}}</style>
</head><body><main><h1>Space</h1>{}</main></body></html>"""


def corner(t):
    return Rotation.from_mrp([0, 0, t]).apply(CORNER)


def turned():
    fig, view = space(REACH)
    view.arrow((0, 0, 1.2), "<u>")

    @explore(fig, alt="A cube.", t=Slider(0, 0.5, 0.05, along=corner, color=PURPLE, play=True))
    def draw(t):
        view.box(Rotation.from_mrp([0, 0, t]))
        view.dot(corner(t), color=PURPLE)
        return f"t is {t}"


def linked():
    fig, view = space(REACH, azimuth=90, elevation=45)
    view.wire(np.column_stack([COS - 0.5, SIN, 0 * COS]), BLUE)
    view.wire(np.column_stack([COS + 0.5, 0 * COS, SIN]), ORANGE)
    show(fig, alt="Two linked rings.")


def globe():
    fig, view = space(REACH, azimuth=0, elevation=30)
    view.ball(fill=0.2)
    view.face([(-1.2, -1.2, 0), (1.2, -1.2, 0), (1.2, 1.2, 0), (-1.2, 1.2, 0)], ORANGE)
    view.box(half_sides=0.15, centre=(0.9, 1.1, 0.05), names=False)
    view.curve(np.column_stack([COS, SIN, 0 * COS]), BLUE, 4)
    view.curve([(0, 0, -1), (0, 0, 1)], GREEN, 4)
    view.curve([(0, -1.4, 1), (0, 1.4, 1)], dashed=True)
    view.dot((0, 0, -1), "south")
    show(fig, alt="A sphere, cut by a plane.")


def mixed():
    fig, (left, right) = plane(REACH, columns=2, guides=False)
    view = Space(left, REACH)

    @explore(fig, alt="A point, and its shadow.", t=Slider(0, 1, 0.25))
    def draw(t):
        view.dot((0, t, 1), color=PURPLE)
        dot(right, t, color=GREEN)


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder, shown, sections = tmp_path_factory.mktemp("orbit"), [], []
    shutil.copytree(REPOSITORY / "assets", folder, dirs_exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STEREOROT_BUILD", "1")
        patch.setattr(present, "display", lambda block: shown.append(block.data.split("\n")[1]))
        for make in (turned, linked, globe, mixed):
            make()
            sections.append(
                f'<div id="{make.__name__}" style="margin: 0 0 900px">{shown[-1]}</div>'
            )
    (folder / "index.html").write_text(PAGE.format("".join(sections)), encoding="utf-8")
    _player.install(folder, [folder / "index.html"])
    return (folder / "index.html").as_uri()


@pytest.fixture
def explorers(monkeypatch):
    """What `explore` and `show` hand to a source of frames."""
    made = []
    monkeypatch.setattr(explore_module, "present", lambda explorer, alt: made.append(explorer))
    return made


def seen(points, azimuth, elevation):
    """Right, up and near. At rest the camera is on the x axis."""
    pose = SciPyRotation.from_euler("ZY", [azimuth, -elevation], degrees=True)
    return np.roll(pose.inv().apply(points), -1, axis=-1)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), float) / 255


class View:
    def __init__(self, page, name, azimuth=37, elevation=16):
        self.page, self.element, self.angles = page, page.locator(f"#{name}"), (azimuth, elevation)
        self.element.scroll_into_view_if_needed()
        expect(self.element.locator(".loading")).to_have_count(0)
        self.orbit = self.element.locator(".orbit")
        self.box = self.orbit.bounding_box()
        self.side = min(self.box["width"], self.box["height"])

    def pixel(self, point):
        x, y, _ = seen(point, *self.angles) * self.side / 2 / REACH
        return self.box["x"] + self.box["width"] / 2 + x, self.box["y"] + self.box["height"] / 2 - y

    def settle(self):
        self.page.evaluate(
            "new Promise(d => requestAnimationFrame(() => requestAnimationFrame(d)))"
        )

    def color(self, point=None, at=None):
        self.settle()
        x, y = at or self.pixel(point)
        clip = {"x": int(x), "y": int(y), "width": 1, "height": 1}
        return pixels(self.page.screenshot(clip=clip))[0, 0]

    def shows(self, point, color):
        return abs(self.color(point) - to_rgb(color)).max() < 0.06

    def names(self):
        self.settle()
        return set(self.element.locator("text").all_text_contents()) - {"<u>"}

    def drag(self, round_, up):
        """By so many degrees. What is nearest follows the pointer."""
        x, y = self.box["x"] + self.box["width"] - 20, self.box["y"] + 20
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x - round_ * self.side / 180, y + up * self.side / 180, steps=4)
        self.page.mouse.up()
        self.angles = self.angles[0] + round_, self.angles[1] + up


def test_the_mouse_turns_a_cube_and_its_corner_goes_behind(visit, url):
    view = View(visit(url), "turned")
    assert view.names() == {"+x", "+y", "+z"} and view.shows(CORNER, PURPLE)
    view.drag(70, 14)
    assert view.names() == {"−x", "+y", "+z"} and view.shows(CORNER, PURPLE)
    view.drag(110, -55)
    assert view.names() == {"−x", "−y", "−z"}
    assert view.color(CORNER).min() > 0.8  # Hollow.
    view.element.get_by_role("button", name="reset view").click()
    view.angles = 37, 16
    assert view.names() == {"+x", "+y", "+z"} and view.shows(CORNER, PURPLE)


def test_keys_turn_it_and_sliders_handles_and_play_keep_the_view(visit, url):
    page = visit(url)
    view = View(page, "turned", 37 + 30, 16 + 10)
    scrolled = page.evaluate("scrollY")
    for key in ["ArrowLeft"] * 3 + ["ArrowDown"]:
        view.orbit.press(key)
    assert view.shows(CORNER, PURPLE) and page.evaluate("scrollY") == scrolled

    page.mouse.move(*view.pixel(CORNER))
    page.mouse.down()
    page.mouse.move(*view.pixel(corner(0.12)), steps=3)
    assert view.shows(corner(0.12), PURPLE) and not view.shows(corner(0.1), PURPLE)  # In between.
    page.mouse.up()
    assert view.shows(corner(0.1), PURPLE)
    view.element.locator("input").press("End")
    view.element.locator("input").press("ArrowLeft")
    view.element.locator("button.play").click()
    view.element.get_by_text("t is 0.5").wait_for()
    expect(view.element.locator("button.play")).to_have_attribute("data-verb", "Play")
    assert view.shows(corner(0.5), PURPLE)


def test_a_finger_turns_sideways_and_scrolls_upwards(visit, url):
    page = visit(url, **PHONE)
    view, session = View(page, "turned"), page.context.new_cdp_session(page)

    def swipe(*corners):
        path = np.vstack([np.linspace(a, b, 6) for a, b in itertools.pairwise(corners)])
        for k, (x, y) in enumerate(path + np.array([view.box["x"], view.box["y"]])):
            event = {"type": "touchMove" if k else "touchStart", "touchPoints": [{"x": x, "y": y}]}
            session.send("Input.dispatchTouchEvent", event)
            view.settle()
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe((300, 30), (210, 30), (210, 60))
    view.angles = 37 + 180 * 90 / view.side, 16 + 180 * 30 / view.side
    assert page.evaluate("scrollY") == 0 and view.shows(CORNER, PURPLE)
    picture = view.element.locator("svg").inner_html()
    swipe((30, 180), (32, 100))
    view.settle()
    assert page.evaluate("scrollY") > 30 and view.element.locator("svg").inner_html() == picture

    size = "t => parseFloat(getComputedStyle(t).fontSize) * t.getScreenCTM().a"
    assert min(page.locator("svg text").evaluate_all(f"all => all.map({size})")) >= 11
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_linked_rings_pass_over_and_under_from_every_side(visit, url):
    view = View(visit(url), "linked", 90, 45)
    cos, sin = cossinpi(np.linspace(-1, 1, 720, endpoint=False))
    blue, orange = np.column_stack([cos - 0.5, sin, 0 * cos]), np.c_[cos + 0.5, 0 * cos, sin]
    for turn in [(0, 0), (170, -5)]:
        view.drag(*turn)
        a, b = seen(blue, *view.angles), seen(orange, *view.angles)
        gaps = np.linalg.norm(a[:, None, :2] - b[:, :2], axis=-1)
        nearest, on_top = gaps.min(axis=1), []
        for i in np.flatnonzero(nearest < np.minimum(np.roll(nearest, 1), np.roll(nearest, -1))):
            if nearest[i] < 0.01:
                on_top.append(BLUE if a[i, 2] > b[gaps[i].argmin(), 2] else ORANGE)
                assert view.shows(blue[i], on_top[-1])
        assert set(on_top) == {BLUE, ORANGE}


def test_a_sphere_and_a_plane_pale_what_is_behind_them(visit, url):
    page = visit(url)
    view = View(page, "globe", 0, 30)
    front, back = (0.8, 0.6, 0), (-0.8, 0.6, 0)
    assert view.shows(front, BLUE) and 0.4 < view.color(back)[0] < 0.8
    assert view.shows((0, 0, 0.3), GREEN) and 0.4 < view.color((0, 0, -0.3))[0] < 0.8
    view.drag(160, -60)
    assert view.shows(back, BLUE) and 0.4 < view.color(front)[0] < 0.8
    assert view.shows((0, 0, -0.3), GREEN) and 0.4 < view.color((0, 0, 0.3))[0] < 0.8
    page.evaluate("document.body.classList.add('quarto-dark')")
    assert view.shows(back, "#56b4e9")
    faults = Axe().run(page, options={"preload": False}).response["violations"]
    assert [fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")] == []


def test_a_flat_panel_glides_beside_a_view_and_does_not_turn(visit, url):
    page = visit(url)
    view = View(page, "mixed")
    view.drag(40, 20)
    slider = view.element.locator("input")
    slider.evaluate("input => (input.value = 1.5, input.dispatchEvent(new Event('input')))")
    x, y = view.pixel((0, 0, 0))
    flat = view.color(at=(x + view.side * (1 + 0.375 / 2 / REACH), y))
    assert view.shows((0, 0.375, 1), PURPLE) and abs(flat - to_rgb(GREEN)).max() < 0.06


def test_without_scripts_the_first_view_is_the_same(visit, url):
    pages = [visit(url, java_script_enabled=scripts) for scripts in (False, True)]
    for name in ("turned", "linked", "globe"):
        View(pages[1], name)
        pages[1].emulate_media(media="print")
        pages[0].emulate_media(media="print")
        still, live = (pixels(page.locator(f"#{name} svg").screenshot()) for page in pages)
        pages[1].emulate_media(media="screen")
        assert still.std() > 0.05 and (abs(still - live).max(axis=2) > 0.25).mean() < 0.0005


def test_it_turns_over_computed_frames_and_asks_for_none(visit, url, explorers):
    turned()
    page, asked = visit(url), []
    page.expose_function("compute", lambda at: asked.append(at) or explorers[0].frame(at))
    mount = "spec => void stereorot.mount(document.querySelector('#turned'), spec, compute)"
    page.evaluate(mount, json.loads(json.dumps(explorers[0].spec())))
    view = View(page, "turned")
    view.drag(50, 10)
    assert view.shows(CORNER, PURPLE) and not asked
    view.element.locator("input").press("ArrowRight")
    view.element.get_by_text("t is 0.05").wait_for()
    assert view.shows(corner(0.05), PURPLE)


def test_a_pdf_and_savefig_get_the_first_view(browser, explorers):
    fig, view = space(REACH)
    view.box()
    view.dot(CORNER, color=PURPLE)
    fig.savefig(saved := io.BytesIO(), dpi=150)
    show(fig, alt="A cube.")
    svg = standalone(explorers[0].scene.poster(explorers[0].first))
    page = browser.new_page()
    page.set_content(svg)
    assert "var(" not in svg
    for png in (saved.getvalue(), page.locator("svg").first.screenshot()):
        picture = pixels(png)
        rows, columns, _ = picture.shape
        x, y, _ = seen(CORNER, 37, 16) * rows / 2 / REACH
        assert abs(picture[int(rows / 2 - y), int(columns / 2 + x)] - to_rgb(PURPLE)).max() < 0.06
    page.close()


def test_what_is_hidden_is_what_a_ray_to_the_eye_cannot_leave():
    random = np.random.default_rng(0)
    points = random.uniform(-1, 1, (2000, 3))
    for triangle in random.uniform(-1, 1, (10, 3, 3)):
        # Solve point + s·eye = a + u·(b − a) + v·(c − a).
        matrix = np.column_stack([*(triangle[1:] - triangle[0]), [0, 0, -1]])
        u, v, s = np.linalg.solve(matrix, (points - triangle[0]).T)
        face = Face(triangle)
        clear = abs(s * face.facing) > 0.01
        expected = (u > 0) & (v > 0) & (u + v < 1) & (s > 0)
        assert (hidden(points, [face]) == expected)[clear].all()
    ray = points[:, None] + np.linspace(0, 2, 200)[:, None] * [0, 0, 1]
    closest, radius = np.linalg.norm(ray, axis=2).min(axis=1), np.linalg.norm(points, axis=1)
    clear = abs(closest - 0.7) > 0.03
    assert (hidden(points, [Ball(np.zeros(3), 0.7, True)]) == (closest < 0.7))[clear].all()
    assert not hidden(points[radius < 0.67], [Ball(np.zeros(3), 0.7, False)]).any()


def test_gaps_infinities_and_empty_things_are_left_out(explorers):
    fig, view = space()
    view.curve([(0, 0, 0), (0, 1, 0), (np.nan, 0, 0), (0, 0, 1), (0, 1, 1), (np.inf, 0, 0)])
    view.curve([])
    view.wire([(0, 0, 0), (0, 0, 0)])
    view.dot([np.nan] * 3, "lost")
    view.arrow((0, 0, 0))
    view.arrow((np.inf, 0, 0), "lost")
    view.face(np.zeros((3, 3)), edge=False)
    view.ball(0)
    show(fig, alt="Little.")
    kinds = [part[1] for part in explorers[0].spec()["scene"]["still"]]
    assert kinds == ["curve", "curve", "wire", "face"]
    assert not {"nan", "inf", "lost"} & set(explorers[0].spec()["html"].replace(">", " ").split())


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda view: view.curve(np.zeros((3, 5))), r"shape \(\.\.\., 3\), not \(3, 5\)"),
        (lambda view: view.dot(1j), "not a complex number"),
        (lambda view: view.arrow(np.eye(3)), "one point"),
        (lambda view: view.face([(0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)]), "flat and convex"),
        (lambda view: view.face([(0, 0, 0), (3, 0, 0), (1, 1, 0), (0, 3, 0)]), "flat and convex"),
        (lambda view: view.box(Rotation.identity(2)), "one rotation"),
        (lambda view: view.ball(fill=2), "opacity"),
        (lambda view: space(0), "reach"),
    ],
)
def test_bad_shapes_are_refused(draw, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        draw(space()[1])


def test_the_fixed_view_helpers_still_draw_on_a_plane():
    _, axes = plane(guides=False)
    ring = np.column_stack([COS, SIN, 0 * COS])
    cube(axes, Rotation.identity())
    on_sphere(axes, ring, BLUE)
    wires(axes, [ring], [ORANGE])
    assert {text.get_text() for text in axes.texts} == {"+x", "+y", "+z"}
    assert np.allclose(axes.lines[0].get_xydata() @ [1, 1j], project(ring)[0])
    assert ORANGE in {line.get_color() for line in axes.lines}
