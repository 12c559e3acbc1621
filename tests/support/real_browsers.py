"""Firefox, WebKit and Chromium as the system installs them, driven by Selenium.

Playwright, which the other tests use, drives only its own patched builds of Firefox and WebKit.
"""

import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.proxy import Proxy

WINDOW = (1300, 1000)


class MissingBrowser(Exception):
    """Its message says what to install."""


@contextlib.contextmanager
def launch(name):
    """Gives Selenium's driver for "firefox", "webkit" or "chromium". It reaches only 127.0.0.1."""
    start = {"firefox": _firefox, "webkit": _webkit, "chromium": _chromium}[name]
    with contextlib.ExitStack() as stack:
        proxy = stack.enter_context(_refusing_proxy())
        folder = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        settings = {f"XDG_{kind}_HOME": folder for kind in ("CACHE", "CONFIG", "DATA")}
        driver = start(proxy, os.environ | settings, stack)
        stack.callback(driver.quit)
        driver.set_window_size(*WINDOW)
        driver.set_script_timeout(60)
        yield driver


def screenshot(driver):
    """The whole window, to be cropped: WebKit's screenshots of single elements are black."""
    return Image.open(io.BytesIO(driver.get_screenshot_as_png())).convert("RGB")


def _firefox(proxy, environment, stack):
    options = webdriver.FirefoxOptions()
    options.binary_location = _program("firefox-esr", "firefox", package="firefox-esr")
    options.proxy = proxy
    options.add_argument("-headless")
    options.set_preference("network.proxy.failover_direct", False)
    options.set_preference("network.proxy.allow_bypass", False)
    return webdriver.Firefox(options, webdriver.FirefoxService(_geckodriver(), env=environment))


def _webkit(proxy, environment, stack):
    driver = _program("WebKitWebDriver", package="webkit2gtk-driver")
    options = webdriver.WebKitGTKOptions()  # The driver knows where its MiniBrowser is.
    options.proxy = proxy
    display = {"DISPLAY": stack.enter_context(_virtual_display()), "GDK_BACKEND": "x11"}
    display["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # Xvfb has no GPU, and to emulate one is slow.
    service = webdriver.WebKitGTKService(driver, env=environment | display)
    return webdriver.WebKitGTK(options, service)


def _chromium(proxy, environment, stack):
    options = webdriver.ChromeOptions()
    options.binary_location = _program("chromium", "chromium-browser", package="chromium")
    options.proxy = proxy
    for argument in ("--headless", "--no-sandbox", "--disable-dev-shm-usage"):
        options.add_argument(argument)
    driver = _program("chromedriver", package="chromium-driver")
    return webdriver.Chrome(options, webdriver.ChromeService(driver, env=environment))


def _program(*names, package):
    for name in names:
        if path := shutil.which(name):
            return path
    raise MissingBrowser(f"no {names[0]}: on Debian, run `apt-get install {package}`")


def _geckodriver():
    """Debian has none. `make test-all` puts conda-forge's beside Python."""
    for folder in (None, Path(sys.executable).parent):
        if path := shutil.which("geckodriver", path=folder):
            return path
    raise MissingBrowser("no geckodriver: put Mozilla's on PATH, or else micromamba or conda")


@contextlib.contextmanager
def _virtual_display():
    """WebKitGTK has no headless mode. Xvfb picks a free display, and prints its number."""
    command = [_program("Xvfb", package="xvfb"), "-displayfd", "1", "-nolisten", "tcp"]
    command += ["-screen", "0", "1600x1200x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


@contextlib.contextmanager
def _refusing_proxy():
    """Browsers call their makers whatever their settings. This answers every request with 501."""

    class Refuse(BaseHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Refuse) as server:
        server.handle_error = lambda *request: None  # A browser that quits hangs up.
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        address = f"127.0.0.1:{server.server_port}"
        try:
            yield Proxy({"httpProxy": address, "sslProxy": address, "noProxy": ["127.0.0.1"]})
        finally:
            server.shutdown()
