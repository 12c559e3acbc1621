"""A post in real JupyterLab."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from articles import REPOSITORY

# Notes, at every change to the explorer, whether its picture is there and where its slider is.
WATCH = """explorer => {
  window.seen = new Set();
  const slider = explorer.querySelector(".noUi-handle");
  new MutationObserver(() => {
    const drawn = explorer.querySelector("svg.plot .moving path") !== null;
    seen.add(JSON.stringify([drawn, slider.isConnected, explorer.offsetHeight]));
  }).observe(explorer, {childList: true, subtree: true});
}"""


@pytest.fixture
def lab(browser, tmp_path):
    shutil.copy(REPOSITORY / "posts/onto-the-circle/index.ipynb", tmp_path)
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = os.environ | {name: str(tmp_path / "jupyter") for name in folders}
    token = secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--port=0", f"--IdentityProvider.token={token}", "--expose-app-in-browser"]
    # These would have the server ask the network for news, updates and extensions.
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL
    ) as server:
        page = browser.new_page(viewport={"width": 1300, "height": 2600})
        try:
            for _ in range(600):
                if found := [
                    f for f in tmp_path.glob("jupyter/jpserver-*.json") if f.stat().st_size
                ]:
                    break
                time.sleep(0.1)
            port = json.loads(found[0].read_text())["port"]
            page.goto(f"http://127.0.0.1:{port}/lab/tree/index.ipynb?token={token}")
            yield page
        finally:
            page.close()
            server.terminate()


def test_a_slider_redraws_its_figure_in_place(lab):
    ready = "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    lab.wait_for_function(f"window.jupyterapp && {ready}", timeout=90_000)
    lab.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
    lab.evaluate("jupyterapp.shell.currentWidget.content.scrollToItem(4, 'start')")
    explorer = lab.locator(".explorer").first
    explorer.get_by_text("= 1.8125").wait_for()
    explorer.evaluate(WATCH)
    for area in ("2.125", "2.5625", "3.125"):
        before = explorer.locator(".moving").inner_html()
        explorer.locator(".noUi-handle").first.press("ArrowRight")
        explorer.get_by_text(f"= {area}").wait_for()
        assert explorer.locator(".moving").inner_html() != before
    (only_state,) = lab.evaluate("[...seen].map(JSON.parse)")
    assert only_state[:2] == [True, True]
    assert explorer.locator("svg.plot").count() == 1
    assert lab.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
