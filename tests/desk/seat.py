"""An officer's seat at the desk, in a real Chromium."""

import contextlib

from builder.desk.server import Server
from tests.accessibility import violations
from tests.officer import open_desk

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


class Seat:
    def __init__(self, page):
        self.page, self.clicks, self.faults = page, 0, []
        page.set_default_timeout(60_000)
        page.on("pageerror", self.faults.append)

    def click(self, name, exact=False):
        self.clicks += 1
        button = self.page.get_by_role("button", name=name, exact=exact)
        button.or_(self.page.get_by_role("link", name=name, exact=exact)).first.click()
        self.page.wait_for_load_state()

    def paste(self, label, text):
        self.page.get_by_label(label).first.evaluate(PASTE, text)

    def audit(self):
        self.page.set_viewport_size({"width": 360, "height": 740})
        self.faults += violations(self.page)
        self.page.set_viewport_size({"width": 1280, "height": 800})

    def issued(self, heading="送信しました"):
        self.page.get_by_role("heading", name=heading).wait_for()

    @contextlib.contextmanager
    def at(self, folder, browser=False, port=0):
        with (
            open_desk(folder, browser) as (desk, app),
            contextlib.closing(Server(app, port)) as server,
        ):
            self.address = server.address
            yield desk
