import contextlib
import os
import shutil

import pytest
from articles import Article, need_quarto, notebook
from live_pages import Host, need_pyodide
from real_browsers import MissingBrowser, launch
from tabs import Tab


@pytest.fixture(scope="session")
def drivers():
    """Gives a browser's driver by its name. Each browser starts once."""
    running = {}
    with contextlib.ExitStack() as stack:

        def driver(name):
            if name not in running:
                try:
                    running[name] = stack.enter_context(launch(name))
                except MissingBrowser as missing:
                    required = os.environ.get("STEREOROT_REQUIRE_BROWSER")
                    (pytest.fail if required else pytest.skip)(str(missing))
            return running[name]

        yield driver


@pytest.fixture(params=["firefox", "webkit"])
def tab(request, drivers):
    """Fails the test on an error in one of the page's scripts."""
    tab = Tab(request.param, drivers(request.param))
    yield tab
    try:
        tab.check_errors()
    finally:
        tab.driver.get("about:blank")


@pytest.fixture(scope="module")
def host(request, tmp_path_factory):
    """Serves an article whose one post, posts/post.html, has the test module's `CELLS`.

    If the module sets `LIVE`, the site has Pyodide.
    """
    need_quarto()
    options = ["--pyodide", str(need_pyodide())] if hasattr(request.module, "LIVE") else []
    article = Article(tmp_path_factory.mktemp("browsers") / "article")
    shutil.rmtree(article.root / "posts")
    article.write("index.qmd", "# Home\n")
    article.write("reference.qmd", "# Reference\n")
    article.write("posts/post.ipynb", notebook(*request.module.CELLS))
    article.build("quarto", *options)
    with Host(article.site, {"Cache-Control": "no-store"}) as host:
        yield host
