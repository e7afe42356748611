"""What a listener takes away. The figures are those of Marek, Myslivec and Drápal (2020), Fig. 3."""

import csv
import io
import re
from xml.etree import ElementTree

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from webapp.examples import EXAMPLES
from webapp.formats import tokens
from webapp.release import VERSION

TITLE = '=1+1 <a href="https://example.org">x</a> %{x}'
TITLED = f"s={tokens.encode(EXAMPLES['paper-fig3'].scenario.model_copy(update={'title': TITLE}))}"


def exporting(reader):
    reader.press("Export")
    return reader


def test_the_qr_code_decodes_to_the_link_and_a_loopback_address_is_explained(visit):
    reader = visit("example=suburban&present=1")
    reader.press("Share")
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(reader["#qr-code"].screenshot())))
    assert code.text == reader["#share-url"].inner_text()
    reader.says("Others cannot open this link", "#loopback")
    listener = visit(code.text)
    assert listener.scenario == EXAMPLES["suburban"].scenario
    expect(listener["#header"]).to_be_visible()


def test_an_svg_is_complete_and_keeps_the_title_as_text(visit):
    reader = visit(f"{TITLED}&overlay=1")
    expect(reader["#title"]).to_have_text(TITLE)
    name, content = exporting(reader).download("Current (SRS 3.6.0) / Proposed: SVG")
    assert name.endswith("-current-proposed-chart.svg")
    root = ElementTree.fromstring(content)
    texts = {"".join(node.itertext()) for node in root.findall(".//{*}text")}
    assert {
        "SBI +887 m",
        "I +991 m",
        "Speed (km/h)",
        "EBI Emergency brake",
        "Indication / Normal",
        TITLE,
    } <= texts
    assert root.findall(".//{*}a") == []


def test_a_png_is_large_and_shows_the_limits(visit):
    name, content = exporting(visit()).download("Proposed: PNG")
    assert name == "etcs-paper-fig3-proposed-chart.png"
    image = Image.open(io.BytesIO(content)).convert("RGB")
    assert image.width == 3000
    chart = image.crop((0, 0, 3000, 1500))
    assert {(240, 220, 0), (191, 0, 2), (18, 87, 194)} <= {colour for _, colour in chart.getcolors(10**6)}


@pytest.mark.parametrize(
    ("excel", "separator", "gain"), [("English", ",", "887.3"), ("German", ";", "887,3")]
)
def test_a_csv_opens_in_either_excel(visit, excel, separator, gain):
    name, content = exporting(visit(TITLED)).download(f"Limits: {excel}")
    assert re.fullmatch(r"etcs-[a-z0-9-]+-limits-(en|de)\.csv", name)
    assert content.startswith(b"\xef\xbb\xbf")
    rows = {
        row[0]: row[1:]
        for row in csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator)
        if row
    }
    assert rows["Limits towards the stop"][2:7:4] == ["Gain of this moment (m)", "Gain on the approach (m)"]
    assert float(rows["SBI"][2].replace(",", ".")) == pytest.approx(887.3, abs=0.06)
    assert rows["SBI"][2][3] == gain[3]
    assert rows["Title"] == [f"'{TITLE}"]


def opened_offline(browser, tmp_path, content):
    (tmp_path / "handout.html").write_bytes(content)
    page, requests = browser.new_context(offline=True, java_script_enabled=False).new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "handout.html").as_uri())
    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
    return page


def test_the_handout_opens_with_no_server_and_prints_on_a4(visit, browser, tmp_path):
    reader = visit(f"{TITLED}&theme=dark")
    name, content = exporting(reader).download("Handout: this view, all inputs and the link: HTML")
    assert name.endswith("-compare-handout.html")
    page = opened_offline(browser, tmp_path, content)
    expect(page.locator("h1")).to_contain_text(TITLE)
    expect(page.locator("#sentence")).to_contain_text("664 m later on the approach")
    expect(page.locator('[data-cell="gain.I.m"]')).to_have_text("+991 m")
    expect(page.locator(".chart > svg")).to_have_count(3)
    expect(page.locator("#inputs tr", has_text="Braked weight percentage")).to_contain_text("117 %")
    expect(page.locator("footer")).to_contain_text(VERSION)
    expect(page.locator("a")).to_have_count(1)
    assert visit(page.locator("a").get_attribute("href")).scenario == reader.scenario
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) <= 2
    page.context.close()


@pytest.mark.parametrize(
    ("link", "figure"),
    [
        ("example=run-fig1&t=30", "665"),
        ("example=risk", "48.8"),
        ("example=level-crossing", "2,321"),
        ("example=run-permitted&view=studies&study=headway", "54.0"),
        ("view=model", "0.6007"),
    ],
)
def test_every_file_of_the_other_views_opens(visit, browser, tmp_path, link, figure):
    reader = exporting(visit(link))
    charts, tables = reader["[data-chart]"].count(), ""
    for label in reader["dialog .items button"].evaluate_all("all => all.map(button => button.ariaLabel)"):
        if label.startswith("Handout"):
            page = opened_offline(browser, tmp_path, reader.download(label)[1])
            expect(page.locator("main")).to_contain_text(figure)
            expect(page.locator(".chart > svg")).to_have_count(charts)
            page.context.close()
        elif label.endswith("SVG"):
            texts = list(ElementTree.fromstring(reader.download(label)[1]).itertext())
            assert label.removesuffix(": SVG") in texts
        elif label.endswith("English"):
            tables += reader.download(label)[1].decode()
    cells = (float(cell) for cell in re.findall(r"-?\d+\.\d+", tables))
    digits = len(figure.partition(".")[2])
    assert float(figure.replace(",", "")) in {round(cell, digits) for cell in cells}
