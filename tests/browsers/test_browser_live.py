"""Python in the page, in Firefox and WebKit. The post imports no package, to start quickly."""

import contextlib
import time

import psutil
import pytest
from selenium.webdriver import Keys

FORMULAS = r"""
from IPython.display import Markdown
Markdown(r'''$$\begin{aligned} u \cdot v &= z\!\left(\frac ab\right) \\ u \times v \times w &=
\begin{pmatrix} 1 - \sqrt2 \\ 10000000 \end{pmatrix} \end{aligned}$$''')
"""
CELLS = [
    "# Live",
    "side = 3\n" * 30 + "side",  # A long cell, which unfolds when Python starts.
    "#| code-fold: false\nside ** 2",
    FORMULAS,
    "# Prose\n\n" + "Some words.\n\n" * 20 + "[Here]{#here}\n\n" + "More words.\n\n" * 40,
]
LIVE = True
SQUARE = ".cell[data-execution_count='2']"
in_webkit = pytest.mark.parametrize("tab", ["webkit"], indirect=True)


def go_live(tab):
    tab.run("document.querySelector('button.go-live').click()")  # Without scrolling to it.
    tab.wait_for_text(".live-status", "Python is ready")


def run(tab, code):
    tab.scroll_to(f"{SQUARE} textarea").click()
    editor = tab.find(f"{SQUARE} textarea")
    tab.run("arguments[0].select()", editor)
    tab.driver.switch_to.active_element.send_keys(
        code.replace("\n", Keys.ENTER), Keys.SHIFT, Keys.ENTER
    )


def total(tab, measure):
    """A sum over the browser's processes, any of which may end meanwhile."""
    found = 0
    for process in tab.processes():
        with contextlib.suppress(psutil.NoSuchProcess):
            found += measure(process)
    return found


def is_idle(tab):
    def seconds():
        return total(tab, lambda process: sum(process.cpu_times()[:2]))

    before = seconds()
    time.sleep(2)
    return 0 <= seconds() - before < 0.1


def test_an_edit_runs_and_stop_ends_an_endless_one(tab, host):
    tab.open(host, "posts/post.html")
    tab.scroll_to("#here")
    place, scrolled = tab.box("#here"), tab.run("return scrollY")
    go_live(tab)
    assert tab.box("#here") == pytest.approx(place, abs=3), "the text that was being read jumped"
    assert tab.run("return scrollY") > scrolled + 400  # The long cell above has unfolded.
    measured = tab.measure_formulas(".live-outputs math")
    assert measured["symbols"] > 15 and measured["faults"] == []

    run(tab, "print(side + 1)\nwhile True: pass")
    tab.wait_for_text(f"{SQUARE} .live-outputs", "4")
    tab.find(".live-stop").click()
    tab.wait_for_text(".live-status", "A cell was stopped")
    tab.wait(lambda: is_idle(tab))
    run(tab, "side * 7")
    tab.wait_for_text(f"{SQUARE} .live-outputs", "21")
    tab.run("localStorage.clear()")


@in_webkit
def test_leaving_frees_pythons_memory_and_back_starts_it_anew(tab, host):
    def megabytes():
        return total(tab, lambda process: process.memory_info().rss) / 1e6

    tab.open(host, "posts/post.html")
    go_live(tab)
    run(tab, "held = b'x' * 400_000_000; len(held)")
    tab.wait_for_text(f"{SQUARE} .live-outputs", "400000000")
    run(tab, "side * 5")
    tab.wait_for_text(f"{SQUARE} .live-outputs", "15")
    tab.run("localStorage.clear()")
    before = megabytes()
    tab.open(host, "index.html")
    tab.wait(lambda: megabytes() < before - 300)
    tab.driver.back()
    tab.wait_for_text(".live-status", "Python is ready")
    run(tab, "side * 7")
    tab.wait_for_text(f"{SQUARE} .live-outputs", "21")
    tab.run("localStorage.clear()")


# An iPad says that it is a Mac. The modules that Pyodide avoids there are its only tiny ones.
AS_A_MAC = b"""
Object.defineProperty(navigator, "platform", { value: "MacIntel" });
const compile = WebAssembly.compile;
WebAssembly.compile = (bytes) => {
  if (bytes.byteLength < 1000) new BroadcastChannel("risks").postMessage("would crash an iPad");
  return compile(bytes);
};
"""


@in_webkit
def test_pyodide_knows_an_ipad_by_its_touch_screen(tab, host):
    tab.open(host, "posts/post.html")
    host.spoil = lambda path, data: data + AS_A_MAC if path.endswith("/worker.js") else data
    tab.run("""
    window.risks = [];
    window.channel = new BroadcastChannel("risks");
    channel.onmessage = ({ data }) => risks.push(data);
    document.querySelector("button.go-live").click();
    """)
    tab.wait("risks.length")  # With no touch screen, it is a Mac.
    tab.find(".live-stop").click()
    tab.wait("!document.querySelector('.live-bar')")
    tab.run("risks.length = 0; Object.defineProperty(navigator, 'maxTouchPoints', { value: 5 })")
    go_live(tab)
    assert tab.run("return risks") == []


@in_webkit
def test_a_dependency_is_found_under_its_folded_name(tab, host):
    packages = {
        "demes": {"name": "demes", "file_name": "index.html", "depends": ["Ruamel.yaml_clib"]},
        "ruamel-yaml-clib": {
            "name": "ruamel.yaml.clib",
            "file_name": "reference.html",
            "depends": [],
        },
    }
    script = """
    const [site, packages, done] = arguments;
    import(site + "assets/live/worker/packages.js")
      .then(({ Packages }) => new Packages({ packages }, site, {}).download(["demes"]))
      .then((files) => done(files.length), (error) => done(String(error)));
    """
    tab.open(host, "index.html")
    assert tab.driver.execute_async_script(script, host.url, packages) == 2
