import os
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from articles import REPOSITORY, Article
from playwright.sync_api import Error, sync_playwright

from stereorot.publish import _quarto


def need_quarto():
    return _quarto.find() or pytest.skip("Quarto is not on PATH")


@pytest.fixture(scope="session")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path)
        except Error:
            give_up = pytest.fail if os.environ.get("STEREOROT_REQUIRE_BROWSER") else pytest.skip
            give_up("no browser: install Chromium, or run `.venv/bin/playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Opens pages, and fails the test on a console error or a request outside the site."""
    contexts, faults = [], []

    def open_page(url, home=None, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()

        def guard(route):
            if route.request.url.startswith(home or url.rpartition("/")[0]):
                return route.continue_()
            faults.append(f"request for {route.request.url}")
            return route.abort()

        page.route("**/*", guard)
        page.on("console", lambda note: note.type == "error" and faults.append(note.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture(scope="session", params=["pandoc", "quarto", "plain quarto render"])
def site(request, tmp_path_factory):
    """The whole publication, built in a copy, as the folder that holds it."""
    quarto = request.param != "pandoc" and need_quarto()
    article = Article(tmp_path_factory.mktemp("whole"))
    if (cache := REPOSITORY / ".stereorot" / "outputs").exists():
        shutil.copytree(cache, article.root / ".stereorot" / "outputs")
    if request.param == "plain quarto render":
        environment = os.environ | {"QUARTO_PYTHON": sys.executable}
        done = subprocess.run(
            [quarto, "render"], cwd=article.root, env=environment, capture_output=True, text=True
        )
    else:
        done = article.run("build", "--renderer", request.param)
    assert done.returncode == 0, done.stderr
    assert "warning:" not in done.stderr and "WARN:" not in done.stderr, done.stderr
    return article.site


@pytest.fixture(scope="session")
def served(site):
    """The site's address, under a sub-path."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture
def article(tmp_path):
    """The article's settings and assets, with a bare home page and no posts."""
    article = Article(tmp_path / "mon artículo")
    shutil.rmtree(article.root / "posts")
    head = (article.root / "index.qmd").read_text(encoding="utf-8").split("```")[0]
    article.write("index.qmd", head + "::: {#posts}\n:::\n")
    article.write("reference.qmd", "# Reference\n\nNone.\n")
    return article


@pytest.fixture(params=["pandoc", "quarto"])
def renderer(request):
    if request.param == "quarto":
        need_quarto()
    return request.param
