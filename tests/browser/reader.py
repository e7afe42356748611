"""A reader at the page: what they do, and what they see."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from webapp.formats import tokens

THUMB_PX = 16
SETTLED = """() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(
    !!document.querySelector("main")
    && !document.documentElement.hasAttribute("data-busy")
    && [...document.querySelectorAll("[data-chart]")].every(chart => chart.querySelector(".xtick"))
    && [...document.querySelectorAll("[data-layer]")].every(chart => chart.querySelector(".layer svg"))
))))"""


def number_in(text):
    """The first number in an English text."""
    return float(re.search(r"[−-]?\d[\d,]*(\.\d+)?", text)[0].replace(",", "").replace("−", "-"))


class Reader:
    def __init__(self, page):
        self.page = page
        self.requests, self.errors = [], []
        self._listeners = {
            "request": lambda request: self.requests.append(request.url),
            "pageerror": lambda error: self.errors.append(str(error)),
            "console": lambda message: message.type == "error" and self.errors.append(message.text),
        }
        for event, listener in self._listeners.items():
            page.on(event, listener)

    def leave(self):
        for event, listener in self._listeners.items():
            self.page.remove_listener(event, listener)

    def __getitem__(self, selector):
        return self.page.locator(selector)

    def settle(self):
        for _ in range(3000):
            if self.page.evaluate(SETTLED):
                return self
        raise AssertionError("the page did not settle")

    def open(self, url):
        self.page.goto(url)
        return self.settle()

    def press(self, name, within="body"):
        self[within].get_by_role("button", name=name, exact=True).first.click()
        self.settle()

    def key(self, key):
        self.page.keyboard.press(key)
        self.settle()

    def field(self, path):
        return self[f'[data-path="{path}"]']

    def type(self, path, text):
        self.field(path).fill(text)
        self.key("Enter")

    def choose(self, path, value):
        self.field(path).select_option(value)
        self.settle()

    def switch(self, label):
        self.page.get_by_role("switch", name=label).click()
        self.settle()

    def upload(self, name, path, within="body"):
        with self.page.expect_file_chooser() as chooser:
            self[within].get_by_role("button", name=name, exact=True).first.click()
        with self.page.expect_response("**/_dash-update-component*"):
            chooser.value.set_files(path)
        self.settle()

    def download(self, name):
        """The file's name and its content."""
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name, exact=True).last.click()
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()

    def thumb(self, path):
        return self[f'[data-slider="{path}"] [type=range]']

    def grab(self, path):
        """Take hold of a slider once its frames are there; gives a function that moves it to a value."""
        thumb = self.thumb(path)
        low, high = (float(thumb.get_attribute(end)) for end in ("min", "max"))
        track = thumb.bounding_box()
        with self.page.expect_response("**/_dash-update-component*"):
            thumb.hover()
        self.page.mouse.down()

        def move(value, steps=1):
            x = track["x"] + THUMB_PX / 2 + (track["width"] - THUMB_PX) * (value - low) / (high - low)
            self.page.mouse.move(x, track["y"] + track["height"] / 2, steps=steps)
            self.settle()

        return move

    def let_go(self):
        self.page.mouse.up()
        self.settle()

    def cell(self, name):
        return number_in(self[f'[data-cell="{name}"]'].inner_text())

    def says(self, text, selector="#sentence"):
        expect(self[selector]).to_contain_text(text)

    def statuses(self):
        return self[".badge"].all_inner_texts()

    def table(self, name):
        rows = self[f"#table-{name} tbody tr"].all()
        return [row.locator("th, td").all_inner_texts() for row in rows]

    @property
    def keys(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).fragment))

    @property
    def scenario(self):
        return tokens.scenario_in(self.keys["s"])

    def overlapping_labels(self):
        """Pairs of labels that cover each other, and labels that leave their chart."""
        return self.page.evaluate(
            """() => [...document.querySelectorAll(".layer")].flatMap(layer => {
                const frame = layer.getBoundingClientRect();
                const boxes = [...layer.querySelectorAll("[data-label]")]
                    .map(label => [label.textContent, label.getBoundingClientRect()]);
                const apart = (a, b) => a.right <= b.left + 1 || b.right <= a.left + 1
                    || a.bottom <= b.top + 2 || b.bottom <= a.top + 2;
                return boxes.flatMap(([text, box], n) => [
                    ...boxes.slice(0, n).filter(([, other]) => !apart(box, other))
                        .map(([other]) => [text, other]),
                    ...(box.left < frame.left - 1 || box.right > frame.right + 1 ? [[text]] : []),
                ]);
            })"""
        )
