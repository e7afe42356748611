"""Lines and trains of TTOBench and OSRD, and running a line the other way."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Scenario, compare
from tests.webapp.formats.reading import cause, imported, tuples
from tests.webapp.formats.samples import LINE, ROLLING_STOCK, TRAIN
from tests.webapp.inputs import FIG3, document
from webapp.formats.documents import essentials, parse
from webapp.formats.imports import placing
from webapp.formats.imports.changes import changed_document


def scenario_with(**changes):
    return Scenario.model_validate_json(document(**changes))


def turned(scenario):
    return Scenario.checked(placing.turned(essentials(scenario), []))


def test_a_line_brings_its_tables_and_its_stops():
    old = scenario_with(track__reduced_adhesion=[{"from_m": 0, "to_m": 9}])
    scenario, said = imported(json.dumps(LINE), scenario=old)
    track = scenario.track
    assert tuples(track.speed_limits) == [(10_000, 54), (11_000, 108), (15_000, 72)]
    assert tuples(track.gradients) == [(10_000, 4), (13_200, -9.5)]
    assert (track.line_speed_kmh, track.stop.eoa_m, track.stop.svl_m) == (108, 16_000, 16_000)
    assert [halt.eoa_m for halt in scenario.drive.halts] == [12_500]
    assert (scenario.title, scenario.national_values.M_NVKTINT, track.reduced_adhesion) == (
        "Adorf Cedorf",
        1.2,
        (),
    )
    assert (scenario.state.position_m, scenario.state.speed_kmh) == (10_000, 54)
    for words in (
        "it is now at 10000 m and 54 km/h",
        "Not used: altitude.",
        "each halt takes 30 s",
        "old line: track.reduced_adhesion",
    ):
        assert words in said
    assert compare(scenario).current.status == "NoS"


def test_a_train_stays_unless_it_could_not_stop_at_the_next_halt():
    fitting, late = (
        scenario_with(state__position_m=place, state__speed_kmh=70) for place in (12_600, 12_400)
    )
    assert imported(json.dumps(LINE), scenario=fitting)[0].state == fitting.state
    assert imported(json.dumps(LINE), scenario=late)[0].state.position_m == 10_000


def test_a_halt_beyond_the_stop_does_not_excuse_a_train_that_is_too_fast_for_the_stop():
    late = scenario_with(state__position_m=3950, drive__halts=[{"eoa_m": 13_000}])
    fitted = Scenario.checked(placing.with_train_fitted(essentials(late), None, []))
    assert compare(late).current.status == "IntS"
    assert compare(fitted).current.status in ("NoS", "IndS")


def test_a_line_run_the_other_way_goes_from_its_last_stop_to_its_first():
    scenario, _ = imported(json.dumps(LINE), reverse=True)
    assert (scenario.state.position_m, scenario.track.stop.eoa_m) == (-16_000, -10_000)
    assert [halt.eoa_m for halt in scenario.drive.halts] == [-12_500]
    # The first rows lie under the rear of the train, which is 640 m long.
    assert tuples(scenario.track.gradients) == [(-16_640, 9.5), (-13_200, -4), (-10_000, 0)]
    assert tuples(scenario.track.speed_limits) == [
        (-16_640, 72),
        (-15_000, 108),
        (-11_000, 54),
        (-10_000, 108),
    ]


def test_a_ttobench_train():
    scenario, said = imported(json.dumps(TRAIN))
    train, brakes = scenario.train, scenario.train.brakes
    assert (train.length_m, train.max_speed_kmh, train.rotating_mass_pct, train.traction_cut_off_s) == (
        75,
        140,
        8,
        0.5,
    )
    assert tuples(brakes.emergency) == [(0, 1.1, 0.95, 0.85), (90, 1.0, 0.95, 0.85)]
    assert (tuples(brakes.service), brakes.t_be_s, brakes.t_bs_s) == ([(0, 0.7)], 3, 2)
    assert (scenario.drive.traction_ms2, train.speed_inaccuracy_pct) == (0.9, 2)
    assert "no reaction times" in said


def test_a_train_without_brake_data_says_so_and_is_slowed_to_its_top_speed():
    bare = {key: TRAIN[key] for key in ("metadata", "mass")} | {"max speed": {"unit": "km/h", "value": 80}}
    scenario, said = imported(json.dumps(bare))
    assert (scenario.train.brakes, scenario.state.speed_kmh) == (FIG3.train.brakes, 80)
    assert "no ETCS braking data" in said
    assert "left as in the scenario: length" in said


def test_a_train_is_told_of_the_fitted_settings_that_override_its_own():
    fitted = imported(json.dumps(TRAIN))[1]
    assert "speed inaccuracy does not count" in fitted
    assert "T_indication stays at 9 s" in fitted
    plain = scenario_with(national_values__Q_NVINHSMICPERM=False, timing__t_indication_s=None)
    assert "stays" not in imported(json.dumps(TRAIN), scenario=plain)[1]


def test_osrd_rolling_stock_has_a_row_at_every_boundary():
    scenario, said = imported(json.dumps(ROLLING_STOCK))
    train = scenario.train
    assert (train.length_m, train.max_speed_kmh, train.rotating_mass_pct, train.brakes.t_bs_s) == (
        200,
        180,
        7,
        3,
    )
    assert tuples(train.brakes.emergency) == [(0, 1.0, 0.9, 0.8), (40, 1.2, 0.9, 0.8), (90, 1.2, 0.9, 0.75)]
    assert (tuples(train.kn_plus), tuples(train.kn_minus)) == ([(0, 5)], [(0, 2), (90, 3)])
    assert tuples(train.normal_service) == [(0, 0.5)]
    assert "the longer one is taken" in said


@pytest.mark.parametrize(
    ("sample", "path", "value", "expected"),
    [
        (LINE, "stops.unit", "mi", "stops.unit: must be one of m, km"),
        (LINE, "stops.values", [0, 9, 5], "stops: must rise, but 5000 follows 9000"),
        (LINE, "gradients.values", [[0, "steep"]], "gradients.values.0.1: must be a number"),
        (LINE, "gradients.values", [[0]], "gradients.values.0: must have 2 values"),
        (TRAIN, "ETCS braking data.T_be", None, "ETCS braking data.T_be: is required"),
        (ROLLING_STOCK, "etcs_brake_params.k_dry.values", [1], "k_dry.values: must have 2 values"),
    ],
)
def test_a_fault_is_named_by_its_key(sample, path, value, expected):
    assert expected in cause(json.dumps(changed_document(sample, {path: value})), "")


def test_a_scenario_in_windows_1252_opens():
    assert parse('{"title": "Süd – 5 ‰"}'.encode("cp1252")) == {"title": "Süd – 5 ‰"}


def test_a_train_beyond_the_stop_is_said():
    assert (
        "lies beyond the stop"
        in imported("0;1", "track.gradients", scenario=scenario_with(state__position_m=4100))[1]
    )


PLACES = st.integers(-3000, 90_000).map(lambda tenths: tenths / 10)


def rows(key, values, place="from_m"):
    return st.dictionaries(PLACES, values, max_size=5).map(
        lambda found: [{place: x, key: v} for x, v in found.items()]
    )


def sections():
    edges = st.lists(PLACES, unique=True, max_size=6).map(sorted)
    return edges.map(lambda x: [{"from_m": a, "to_m": b} for a, b in zip(x[::2], x[1::2], strict=False)])


LINES = st.builds(
    scenario_with,
    track__gradients=rows("permille", st.sampled_from([0, -3.5, 8])),
    track__speed_limits=rows("kmh", st.sampled_from([100, 40, 60])),
    track__reduced_adhesion=sections(),
    track__brake_inhibitions=sections(),
    track__balises=rows("accuracy_m", st.integers(0, 9), "at_m"),
    track__stop__svl_m=st.sampled_from([4000, 4050.5]),
    drive__halts=rows("dwell_s", st.integers(0, 60), "eoa_m"),
    drive__actions=rows("acceleration_ms2", st.just(-0.5), "at_m"),
    state__position_m=PLACES,
)


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(LINES, st.floats(0, 1))
def test_reversing_mirrors_the_line_and_twice_gives_the_same(scenario, share):
    other = turned(scenario)
    assert turned(other) == scenario

    def at(table, place, before):
        return ([before] + [value for start, value in tuples(table) if start <= place])[-1]

    # From the old train to the rear of the new one, and never exactly on a row.
    first = min(scenario.state.position_m, 4000)
    place = round(first + share * (4630 - first), 1) + 0.05
    assert at(other.track.gradients, -place, 0) == -at(scenario.track.gradients, place, 0)
    assert at(other.track.speed_limits, -place, 100) == at(scenario.track.speed_limits, place, 100)
    assert sorted((-b, -a) for a, b in tuples(other.track.brake_inhibitions)) == tuples(
        scenario.track.brake_inhibitions
    )
    assert [-group.at_m for group in other.track.balises[::-1]] == [
        group.at_m for group in scenario.track.balises
    ]


def test_without_a_stop_the_train_goes_to_the_far_end():
    scenario = scenario_with(
        track__stop=None, track__gradients=[{"from_m": 0, "permille": 2}, {"from_m": 5000, "permille": 3}]
    )
    assert turned(scenario).state.position_m == -5000
    assert turned(turned(scenario)).track == scenario.track
