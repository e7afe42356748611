"""Dragging the train and its parabola in a chart: the time of a frame, in Chromium."""

from statistics import median

from tests.benchmarks.figure import Figure
from tests.browser.chromium import chromium
from tests.browser.reader import Reader
from tests.servers import served

# The pointer goes round an ellipse, one move for each frame, so that each frame is drawn anew.
FRAMES = """async (handle) => {
    const { x, y, width, height } = handle.getBoundingClientRect(), times = [], work = [];
    for (let n = 1; n <= 120; n++) {
        times.push(await new Promise(requestAnimationFrame));
        const [dx, dy] = [30 * Math.sin(n / 6), 25 * (1 - Math.cos(n / 6))];
        const at = { clientX: x + width / 2 + dx, clientY: y + height / 2 + dy };
        const start = performance.now();
        handle.dispatchEvent(new PointerEvent("pointermove", { ...at, pointerId: 1, bubbles: true }));
        work.push(performance.now() - start);
    }
    return [times.slice(1).map((time, n) => time - times[n]), work];
}"""


def figures():
    with served() as running, chromium() as browser:
        reader = Reader(browser.new_context(viewport={"width": 1366, "height": 768}).new_page())
        requests = 0
        for example, name, what in (
            ("paper-fig3", "train", "the train"),
            ("suburban", "deceleration", "the parabola"),
        ):
            reader.open(f"{running.url}#example={example}")
            handle = reader[f"#proposed-chart .handle[data-drag={name}]"]
            with reader.page.expect_response("**/_dash-update-component*"):
                handle.hover()
            reader.page.mouse.down()
            reader.page.wait_for_timeout(500)
            asked, before = len(reader.requests), reader["#sentence"].inner_text()
            frames, work = handle.evaluate(FRAMES)
            assert reader["#sentence"].inner_text() != before
            requests += len(reader.requests) - asked
            reader.let_go()
            yield Figure(f"dragging {what}: median frame", median(frames), None, "ms", 20)
            yield Figure(f"dragging {what}: scripts' share of a frame", median(work), None, "ms", 10)
        yield Figure("requests during those drags", requests, None, "", 0)
