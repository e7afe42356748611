"""The offline file, opened from disk in a browser with no network."""

from playwright.sync_api import expect

from tests.browser.reader import Reader
from tests.webapp.page.asking import ask, link_to
from webapp.examples import EXAMPLES
from webapp.language import Language
from webapp.state.story import TOUR, story_in

MARKUP = '</script><img src="x" onerror="alert(1)"> <!--'
CELLS = "() => [...document.querySelectorAll('#sentence, [data-cell], .badge')].map(cell => cell.textContent)"


def from_disk(visit, path, content):
    path.write_bytes(content)
    return visit(path.as_uri(), own_tab=True, offline=True)


def test_the_tour_turns_plays_and_slides_with_no_server(visit, tmp_path):
    steps, online = story_in(TOUR, Language("en")).steps, visit("story=tour")
    online.press("Export")
    name, content = online.download("The story as one file that plays offline: HTML")
    assert len(content) < 8_000_000
    reader = from_disk(visit, tmp_path / name, content)
    reader.says("cannot calculate", "#file-limits")

    played = False
    for number, step in enumerate(steps, 1):
        reader.says(f"{number} / {len(steps)}", "#step-count")
        reader.says(step.caption, "#caption")
        assert reader["[data-chart]"].count() > 0
        expect(reader["#file-limits"]).to_be_in_viewport()
        if step.options.view == "drive" and not played:
            reader["#scrubber"].fill("5")
            start, played = reader["#proposed-cab"].inner_text(), True
            reader.press("Play")
            expect(reader["#proposed-cab"]).not_to_have_text(start, use_inner_text=True)
            reader.press("Pause")
        reader.key("PageDown")
    assert played
    reader.page.go_back()
    reader.says(f"{len(steps) - 1} / {len(steps)}", "#step-count")
    assert [url for url in reader.requests if not url.startswith(("file:", "data:"))] == []


def test_each_slider_of_a_page_gives_the_servers_numbers(visit, tmp_path):
    link = link_to(EXAMPLES["paper-fig3"].scenario.model_copy(update={"title": MARKUP}))
    file = ask(link, {"do": "export", "name": "workshop"})["download"]
    reader, online = from_disk(visit, tmp_path / file["name"], file["text"].encode()), visit(link)
    expect(reader["#title"]).to_have_text(MARKUP)
    expect(reader.field("distance")).to_be_disabled()

    def slid(each: Reader, path, value):
        each.thumb(path).focus()
        each.thumb(path).fill(value)
        each.settle()
        return each.page.evaluate(CELLS), [each.field(p).input_value() for p in moves]

    moves, seen = {"state.speed_kmh": "80", "deceleration": "0.1", "distance": "1200"}, []
    for path, value in moves.items():
        seen.append(slid(reader, path, value))
        assert seen[-1] == slid(online, path, value)
        online.page.go_back()
        online.settle()
    assert [values for _, values in seen] == [
        ["80", "0.175", "1600"],
        ["90", "0.1", "1600"],
        ["90", "0.175", "1200"],
    ]
