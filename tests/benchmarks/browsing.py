"""The page in Chromium: frames of a drag and of playback, and waiting times against a bare Dash page."""

from statistics import median

from tests.benchmarks.bare import bare_server
from tests.benchmarks.figure import Figure
from tests.browser.chromium import chromium
from tests.browser.reader import Reader
from tests.servers import served

LOADS, RELEASES = 5, 15

# Times are taken in the page. A moment counts once the frame that shows it has been painted.
WATCH = """
window.marks = {};
const mark = name => requestAnimationFrame(() => setTimeout(() => (marks[name] = performance.now())));
addEventListener("pointerup", () => (marks.released = performance.now()), true);
new MutationObserver((changes) => {
    if (!marks.seen && document.querySelector(".xtick")) [marks.seen] = [true, mark("chart")];
    const within = (selector) => changes.some(({ target }) => target.closest?.(selector));
    if (within(".js-plotly-plot, .layer")) mark("drawn");
    if (within(".js-plotly-plot, main") || changes.some(({ type }) => type === "attributes")) mark("settled");
}).observe(document, { childList: true, subtree: true, attributeFilter: ["data-busy"] });
"""
FRAMES = """async (slider) => {
    const times = [];
    for (let n = 0; n < 120; n++) {
        times.push(await new Promise(requestAnimationFrame));
        if (!slider) continue;
        n < 60 ? slider.stepDown() : slider.stepUp();
        slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    return times.slice(1).map((time, n) => time - times[n]);
}"""
LOADED_KB = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1000"


def opened(browser, url):
    """A first visit, and the time [ms] to its first chart."""
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.add_init_script(WATCH)
    page.goto(url)
    page.wait_for_function("() => marks.chart", polling=200)
    page.wait_for_timeout(500)
    return page, page.evaluate("marks.chart")


def release_ms(page, thumb, step):
    """From letting go of a slider to the last change in a chart (0 if none), and to the applied answer."""
    page.bring_to_front()
    box = thumb.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + step, y, steps=3)
    page.wait_for_timeout(300)
    page.mouse.up()
    page.wait_for_timeout(700)
    return page.evaluate("[marks.drawn, marks.settled].map(time => Math.max(0, time - marks.released))")


def frame_figures(browser, url):
    page, _ = opened(browser, url)
    reader = Reader(page)
    reader.grab("deceleration")
    page.wait_for_timeout(300)
    asked = len(reader.requests)
    yield Figure(
        "dragging a slider: median frame",
        median(reader.thumb("deceleration").evaluate(FRAMES)),
        None,
        "ms",
        20,
    )
    during = len(reader.requests) - asked
    reader.let_go()
    reader.open(f"{url}#example=run-update&t=70")
    reader.press("Play")
    asked = len(reader.requests)
    yield Figure("playback: median frame", median(page.evaluate(FRAMES)), None, "ms", 20)
    yield Figure("requests during those frames", during + len(reader.requests) - asked, None, "", 0)
    page.context.close()


def waiting_figures(browser, url, bare_url):
    def load_ms(address):
        page, took = opened(browser, address)
        page.context.close()
        return took

    loads = [(load_ms(url), load_ms(bare_url)) for _ in range(LOADS + 1)][1:]
    yield Figure("first load to first chart", *map(median, zip(*loads, strict=True)), "ms", 1.15)

    (own, _), (bare, _) = opened(browser, url), opened(browser, bare_url)
    sliders = (own, Reader(own).thumb("deceleration")), (bare, bare.locator("[role=slider]"))
    steps = [(-1) ** n * (20 + n) for n in range(RELEASES)]
    # The product's slider is grabbed at its middle, so its steps stay where the proposal has limits.
    releases = [
        (release_ms(*sliders[0], -abs(step) - 10 * (step > 0)), release_ms(*sliders[1], step))
        for step in steps
    ]
    for n, what in enumerate(("settled charts", "the server's answer applied")):
        medians = (median(times[n] for times in each) for each in zip(*releases, strict=True))
        yield Figure(f"slider release to {what}", *medians, "ms", 1.3)

    own.goto("about:blank")
    Reader(own).open(url)
    yield Figure("a second visit", own.evaluate(LOADED_KB), None, "kB", 100)


def figures():
    with served() as running, bare_server() as bare, chromium() as browser:
        yield from frame_figures(browser, running.url)
        yield from waiting_figures(browser, running.url, bare.url)
