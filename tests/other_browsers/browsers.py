"""Firefox and WebKit behind the same few methods.

Debian has no geckodriver, so Firefox is driven by Mozilla's Marionette, and only WebKit by Selenium.
"""

import os
import shutil
import time
import warnings
from pathlib import Path

from selenium import webdriver

# Marionette imports telnetlib, which is deprecated, and pytest makes each warning an error.
with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
    from marionette_driver.marionette import Marionette

VISIBLE_TEXT = Path(__file__).with_name("visible_text.js").read_text("utf-8")
PATIENCE = 60  # seconds: twice the time between an open page's checks
# MiniBrowser's toolbar keeps its window wider than a phone, so its pages are drawn larger.
WEBKIT_ZOOM = 2

ENVIRONMENT = {
    # Firefox stops rather than connect to anything but loopback.
    "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1",
    # Selenium Manager is not run while the driver's path is given. If it were, it must stay silent.
    "SE_OFFLINE": "true",
    "SE_AVOID_STATS": "true",
    # Selenium reaches its driver by the name localhost.
    "no_proxy": "127.0.0.1,localhost",
}
# Marionette's own preferences turn off updates, telemetry and most other background requests.
FIREFOX_PREFERENCES = {
    "network.dns.disabled": True,
    "network.proxy.type": 0,  # no proxy, which would look names up for Firefox
    "network.trr.mode": 5,  # no DNS over HTTPS
}


class Browser:
    """Marionette and Selenium spell these commands alike."""

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def run(self, script, *arguments):
        return self.execute(VISIBLE_TEXT + script, arguments)

    def visible_text(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(visibleText).join('')"
        return self.run(script, selector)

    def wait_for(self, selector, *choices):
        """Gives the element's visible text, once that has one of the choices in it."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            text = self.visible_text(selector)
            if any(words in text for words in choices):
                return text
            time.sleep(0.1)
        raise AssertionError(f"{selector} shows none of {choices}, but: {text!r}")


class Firefox(Browser):
    def __init__(self, folder):
        self.driver = Marionette(
            app="fxdesktop",
            bin=shutil.which("firefox-esr"),
            port=0,  # any that is free
            prefs=FIREFOX_PREFERENCES,
            headless=True,
            workspace=str(folder),
            gecko_log=str(folder / "firefox.log"),
        )
        self.driver.start_session()
        # Firefox's window is otherwise at least 500 pixels wide.
        with self.driver.using_context("chrome"):
            self.driver.execute_script("document.documentElement.style.minWidth = '0'")

    def open(self, address):
        self.driver.navigate(address)

    def execute(self, script, arguments):
        return self.driver.execute_script(script, arguments, sandbox=None)

    def resize(self, width):
        self.driver.set_window_rect(width=width, height=700)

    def enter_frame(self):
        self.driver.switch_to_frame(self.find("iframe"))

    def screenshot(self):
        self.driver.switch_to_frame()
        return self.driver.screenshot(format="binary")

    def close(self):
        self.driver.cleanup()


class WebKit(Browser):
    def __init__(self, folder):
        service = webdriver.WebKitGTKService(
            executable_path=shutil.which("WebKitWebDriver"),
            env=os.environ | {"GDK_DPI_SCALE": str(WEBKIT_ZOOM)},
            log_output=str(folder / "webkit.log"),
        )
        self.driver = webdriver.WebKitGTK(service=service)

    def open(self, address):
        self.driver.get(address)

    def execute(self, script, arguments):
        return self.driver.execute_script(script, *arguments)

    def resize(self, width):
        self.driver.set_window_rect(width=width * WEBKIT_ZOOM, height=700)

    def enter_frame(self):
        self.driver.switch_to.frame(self.find("iframe"))

    def screenshot(self):
        self.driver.switch_to.default_content()
        return self.driver.get_screenshot_as_png()

    def close(self):
        self.driver.quit()
