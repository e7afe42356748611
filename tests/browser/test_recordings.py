"""A recording, from its file to its replay."""

from playwright.sync_api import expect


def test_a_recording_is_opened_replayed_and_played(visit, tmp_path):
    # The train of Fig. 1 in Marek, Myslivec and Drápal (2020): 90 km/h, 0.3 m/s², and 20 m short.
    times = [n / 2 for n in range(167)]
    rows = (f"{t},{2938.333 + 25 * t - 0.15 * t**2:.3f},{90 - 1.08 * t:.2f}" for t in times)
    path = tmp_path / "run.csv"
    path.write_text("\n".join(["time_s,position_m,speed_kmh", *rows]))
    reader = visit("example=run-fig1")
    reader.upload("Open a file", path)
    reader.press("Import")
    reader.says("Today's ETCS would have warned once and braked once; the proposal would have neither")
    reader.says("open loop", "#risk")
    reader.says("exposure reaches", "#risk")
    assert reader.table("status-changes")[-1] == ["Emergency brakes", "1", "0"]
    expect(reader[".dmi svg"]).to_have_count(2)

    reader["#scrubber"].fill("40")
    assert reader.statuses() == ["Intervention", "Indication"]
    assert reader.cell("proposed.deceleration") == 0.3
    assert reader.cell("current.train.kmh") == round(90 - 1.08 * 40)

    reader.press("Remove the recording")
    reader.says("never intervenes")
