"""The live page shows what the build shows, or says why not. One start of Python serves most."""

import json
import re
from base64 import b64decode

import pytest
from articles import Article, notebook
from IPython.display import Audio
from live_pages import PATIENCE, Host, Reader, need_pyodide
from playwright.sync_api import expect

POST, SCRATCH = "posts/a.html", "print('scratch')"
SHOWN = "#| output: true\n"
CELLS = [
    "---\ntitle: Agreement\nexecute:\n  output: false\n  error: true\n---",
    "print(6 * 7)",
    "#| eval: False\nprint('ran')",
    "1 / 0",
    f"{SHOWN}import mine\nmine.NAME",
    f"{SHOWN}#| echo: false\nfrom explorable import say\nunmarked = 5\nsay(f'Built {{unmarked}}')",
    f"{SHOWN}unmarked + 1",
    f"{SHOWN}side = 3",
    f"{SHOWN}#| echo: false\n#| offer-code: true\nprint('Side', side)",
    "#| eval: False\n-side",
    f"{SHOWN}-side",
    {"cell_type": "code", "metadata": {}, "source": "# | a | b |\n2 * side"},
    f"{SHOWN}#| error: false\n{SCRATCH}",
]
# Local storage format 1, as its release wrote it for this post. That release also ran the cells
# with `eval: False` and the hidden `say`, and took a comment that begins with `# |` for options.
STORED_KEY = "stereorot:/_site/posts/a.live.json"
STORED = (
    '{"1:side = 3":"side = 4","2:-side":"-10 * side","1:2 * side":"20 * side",'
    '"1:unmarked + 1":"unmarked + 2","1:print(\'ran\')":"print(\'edited\')"}'
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    pyodide = need_pyodide()
    article = Article(tmp_path_factory.mktemp("agreement") / "article")
    for page in [*article.root.glob("posts/*/*"), *article.root.glob("*.qmd")]:
        page.unlink()
    article.configure(stereorot={"pyodide": str(pyodide)})
    article.write("index.qmd", "# Home")
    article.write("lib/mine/__init__.py", "NAME = 'first'")
    article.write("posts/a.ipynb", notebook(*CELLS))
    article.write("posts/wheels.ipynb", notebook("import matplotlib"))
    article.build()
    return article


@pytest.fixture(scope="module")
def reader(browser, built):
    with Host(built.site) as host, Reader(browser, host, POST) as reader:
        reader.page.evaluate("([k, v]) => localStorage.setItem(k, v)", [STORED_KEY, STORED])
        reader.go_live()
        assert reader.wait() == "Python is ready"
        yield reader


@pytest.fixture
def scratch(reader):
    return reader.page.locator(".cell").last


def shown(cell):
    return cell.locator(".live-outputs")


def test_the_pages_options_hold(reader):
    main = reader.page.locator("main")
    expect(main.locator(".cell-output", has_text=re.compile("42|ran|Error"))).to_have_count(0)
    expect(main.locator(".editor", has_text="print('ran')")).to_have_count(0)


def test_marked_prose_follows_an_edit_and_unmarked_prose_keeps_its_text(reader):
    expect(shown(reader.page.locator(".cell", has_text=re.compile("Side \\d")))).to_have_text(
        "Side 4"
    )
    unmarked = reader.page.locator(".cell", has_text="Built 5")
    expect(unmarked).to_be_visible()
    expect(unmarked.locator(".live-note")).to_contain_text("not published")


def test_edits_stored_in_format_1_open_in_their_cells_or_join_the_download(reader):
    expect(shown(reader.cell("-10 * side"))).to_have_text("-40")
    expect(reader.cell("20 * side").locator("textarea")).to_have_value("20 * side")
    expect(reader.page.locator(".live-offer")).to_contain_text("at the end of the download")
    with reader.page.expect_download() as download:
        reader.page.get_by_role("button", name="Download").click()
    cells = json.loads(download.value.path().read_bytes())["cells"]
    last_lines = {cell["source"][-1] for cell in cells}
    assert set(json.loads(STORED).values()) <= last_lines


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import scipy.optimize", "does not offer scipy"),
        ("from IPython.display import clear_output\nclear_output()\n[][0]", "IndexError"),
    ],
)
def test_an_error_stays_until_the_cell_runs_again(reader, scratch, code, message):
    reader.run(scratch, code)
    reader.page.wait_for_timeout(1000)  # Longer than the wait between updates of the outputs.
    expect(scratch.get_by_role("alert")).to_contain_text(message)
    reader.run(scratch, SCRATCH)
    expect(scratch.get_by_role("alert")).to_have_count(0)


def test_a_magic_is_run_or_named_until_it_is_removed(reader, scratch):
    reader.run(scratch, "y = 1\n%time y = 2 + 2\n!ls\nprint(y)")
    expect(shown(scratch)).to_have_text("4")
    expect(scratch.locator(".live-note")).to_contain_text(["does not time", "skipped: !ls"])
    reader.run(scratch, SCRATCH)
    expect(scratch.locator(".live-note")).to_have_count(0)


def test_a_last_line_that_ends_in_a_carriage_return_shows(reader, scratch):
    reader.run(scratch, "for k in range(3):\n    print(f'{k + 1} of 3', end='\\r\\r')\n'done'")
    expect(shown(scratch).locator("pre")).to_have_text(["3 of 3", "'done'"])


def test_audio_plays_ipythons_sound_and_only_when_asked(reader, scratch):
    samples = [k % 20 - 7 for k in range(4000)]
    reader.run(
        scratch,
        "from IPython.display import Audio, HTML\n"
        "sound = Audio([k % 20 - 7 for k in range(4000)], rate=8000, autoplay=True)\n"
        "open('a.wav', 'wb').write(sound.data)\n"
        "by_hand = HTML(sound._repr_html_().replace('controls', 'autoplay'))\n"
        "display(sound, Audio('a.wav'), by_hand)",
    )
    players = shown(scratch).locator("audio").all()
    assert len(players) == 3
    for player in players:
        expect(player).to_be_visible()
        expect(player).to_have_js_property("duration", 0.5)
        assert player.evaluate("a => a.paused && !a.played.length && !a.autoplay")
        wav = b64decode(player.get_attribute("src").partition(",")[2])
        assert wav == Audio(samples, rate=8000).data
    players[0].press("Space")
    expect(players[0]).to_have_js_property("ended", True)


def test_the_bytecode_of_packages_and_of_the_standard_library_is_kept(reader, scratch):
    reader.run(scratch, "import sitecustomize as s, wave\nprint(*s._compiled, *s._fresh)")
    expect(shown(scratch)).to_contain_text(re.compile(r"\.zip/wave\.py"))
    expect(shown(scratch)).to_contain_text("site-packages/mine/__init__.py")


def test_an_animation_leaves_a_note_and_no_dead_buttons(reader, scratch):
    reader.run(
        scratch,
        "import matplotlib.pyplot as plt\nfrom IPython.display import HTML\n"
        "from matplotlib.animation import FuncAnimation\nfig, ax = plt.subplots(figsize=(1, 1))\n"
        "HTML(FuncAnimation(fig, lambda k: ax.plot([0, k]), frames=2).to_jshtml())",
    )
    expect(shown(scratch)).to_contain_text("needs scripts of its own", timeout=PATIENCE)
    expect(shown(scratch).locator("button, input")).to_have_count(0)


def test_an_edit_to_the_authors_package_reaches_the_page(reader, built):
    expect(shown(reader.cell("mine.NAME"))).to_have_text("'first'")
    built.write("lib/mine/__init__.py", "NAME = 'other'")
    built.build()
    reader.open(POST)
    reader.go_live()
    reader.wait()
    expect(shown(reader.cell("mine.NAME"))).to_have_text("'other'")
