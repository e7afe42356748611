"""The URL holds the page: history, damaged links, and a server that goes away."""

import os
import signal
import subprocess

from playwright.sync_api import expect

from tests.servers import served
from webapp.examples import EXAMPLES
from webapp.formats import tokens


def test_back_and_forward_step_through_changes(visit):
    reader = visit()
    reader.type("state.speed_kmh", "95")
    reader.press("Model")
    reader.page.go_back()
    reader.says("At 95 km/h")
    reader.page.go_back()
    reader.says("887 m later")
    expect(reader.field("state.speed_kmh")).to_have_value("90")
    reader.page.go_forward()
    reader.says("At 95 km/h")


def test_a_cut_off_link_says_so_and_offers_the_examples(visit):
    link = f"s={tokens.encode(EXAMPLES['friman'].scenario)[:-30]}"
    reader = visit(link)
    reader.says("cut off or damaged", "#damage")
    assert reader.page.url.endswith(link)
    reader.press("Paper, Fig. 3: the gain")
    reader.says("887 m later")


def test_a_bad_option_does_not_cost_the_scenario(visit):
    reader = visit("example=paper-fig3&view=nowhere")
    reader.says("view: must be one of", "#notices")
    reader.says("887 m later")


def test_every_example_opens_from_the_list(visit):
    reader = visit()
    for name, example in EXAMPLES.items():
        reader["#examples"].select_option(name)
        reader.settle()
        assert reader.scenario == example.scenario
        reader.says(example.note, "#note")
        assert reader.overlapping_labels() == [], name


def test_the_page_says_when_the_server_is_away_and_recovers_with_the_edit(visit):
    with served() as first:
        reader = visit(first.url)
    reader.field("state.speed_kmh").fill("95")
    reader.page.keyboard.press("Enter")
    expect(reader["#away"]).to_be_visible()
    reader.says("887 m later")
    with served(port=first.port):
        reader.says("At 95 km/h")
        expect(reader["#away"]).to_be_hidden()
        assert reader.scenario.state.speed_kmh == 95
    reader.errors.clear()  # the browser's own reports of the refused connections


def test_a_request_that_a_killed_worker_took_with_it_is_repeated(visit):
    with served() as running:
        reader = visit(running.url)
        worker = int(subprocess.check_output(["pgrep", "-P", str(running.process.pid)]))
        os.kill(worker, signal.SIGSTOP)
        with reader.page.expect_request("**/_dash-update-component*"):
            reader.field("state.speed_kmh").fill("95")
            reader.page.keyboard.press("Enter")
        os.kill(worker, signal.SIGKILL)
        reader.says("At 95 km/h")
    reader.errors.clear()


def test_an_open_request_is_never_repeated_and_a_failed_one_is_dropped(visit):
    reader, held = visit(own_tab=True), []
    reader.page.route("**/_dash-update-component*", lambda route: held.append(route))
    reader.page.clock.install()
    reader.field("state.speed_kmh").fill("95")
    with reader.page.expect_request("**/_dash-update-component*"):
        reader.page.keyboard.press("Enter")
    looks = sum("healthz" in url for url in reader.requests)
    while sum("healthz" in url for url in reader.requests) < looks + 5:
        reader.page.clock.run_for(4000)
    (route,) = held
    route.fulfill(status=500)
    expect(reader["#failed"]).to_be_visible()
    expect(reader.field("state.speed_kmh")).to_have_value("90")
    reader.page.unroute("**/_dash-update-component*")
    reader.type("deceleration", "0.2")
    expect(reader["#failed"]).to_be_hidden()
    assert (reader.scenario.state.speed_kmh, reader.scenario.state.acceleration_ms2) == (90, -0.2)
    reader.errors.clear()  # the browser's own report of the status


def test_the_page_starts_with_one_copy_of_plotly_when_that_comes_last(visit):
    reader, held = visit(own_tab=True), []
    reader.page.route("**/plotly*.js", lambda route: held.append(route))
    reader.page.reload(wait_until="commit")
    expect(reader["html[data-connected]"]).to_be_attached()
    held[0].continue_()
    reader.settle().says("At 90 km/h")
    assert len(held) == 1


def test_the_page_works_under_a_path_prefix_and_shares_the_public_address(visit):
    with served(ETCS_PATH_PREFIX="/tools/etcs", ETCS_PUBLIC_URL="https://example.org/tools/etcs/") as running:
        reader = visit(running.url)
        reader.says("887 m later")
        reader.press("Share")
        reader.says("https://example.org/tools/etcs/#s=", "#share-url")
        expect(reader["#loopback"]).to_have_count(0)
