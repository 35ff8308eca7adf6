"""Headless Chromium, for the tests of pages."""

import base64
import os
import subprocess

import pytest
from outside_tools import package, program

_QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture(scope="session")
def chromium():
    webdriver = package("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium", "chromium-browser", "google-chrome")
    for flag in _QUIET.split():
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium will not start as root otherwise.
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as driver:
        yield driver


class Page:
    def __init__(self, driver, path, width):
        self.driver, self.path, self.width = driver, path, width

    def open(self, html, scheme="light"):
        self.path.write_text(html, encoding="utf-8")
        screen = {"width": self.width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        self.driver.get(self.path.as_uri())

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def shown(self, selector):
        """The text of each such element that can be seen."""
        script = """return [...document.querySelectorAll(arguments[0])]
            .filter((each) => each.checkVisibility()).map((each) => each.textContent)"""
        return self.driver.execute_script(script, selector)

    def value(self, expression):
        return self.driver.execute_script(f"return {expression}")

    def each(self, selector, expression):
        """The value of an expression in `it`, for each such element that is displayed."""
        found = f"[...document.querySelectorAll({selector!r})].filter((it) => it.checkVisibility())"
        return self.value(f"{found}.map((it) => {expression})")

    def in_view(self, element):
        """Whether its middle is on the screen, neither clipped nor covered."""
        script = """const [it] = arguments, { x, y, width, height } = it.getClientRects()[0];
            return it.contains(document.elementFromPoint(x + width / 2, y + height / 2))"""
        return self.driver.execute_script(script, element)

    def actions(self):
        return package("selenium.webdriver").ActionChains(self.driver, duration=0)

    def press(self, keys):
        self.actions().send_keys(keys).perform()

    def printed(self):
        """The text on paper, without blanks."""
        pdf = base64.b64decode(self.driver.print_page())
        text = subprocess.check_output([program("pdftotext"), "-raw", "-", "-"], input=pdf)
        return "".join(text.decode().split())


@pytest.fixture(params=[390, 1280], ids=["phone", "laptop"])
def page(chromium, tmp_path, request):
    yield Page(chromium, tmp_path / "page.html", request.param)
    assert chromium.get_log("browser") == []
