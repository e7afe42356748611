"""Each worked example of docs/studies.md: its arithmetic gives its results, and so does the engine."""

from engine.studies import (
    HeadwayInputs,
    approach_times,
    gain_map,
    headway,
    level_crossing,
    peak_exposure,
)
from engine.studies.releasing import worst_overruns
from tests.engine.runs.helpers import fig1
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, UNCOMPENSATED, unit
from tests.engine.studies.manual import calculated, printed, table


def assert_holds(heading, from_engine):
    rows = table("studies.md", heading)
    for name, calculation, result in rows:
        if calculation.startswith("`"):
            assert calculated(calculation) == printed(result), name
        else:
            assert name in from_engine
    results = {name: result for name, _, result in rows}
    for name, value in from_engine.items():
        assert value == printed(results[name]), name


def round_train(kmh, **changes):
    return unit(track={"line_speed_kmh": kmh}, national_values=NO_SERVICE_BRAKE, **changes)


def test_gain_and_risk():
    scenario = fig1(national_values=UNCOMPENSATED)
    gains = gain_map(fig1(national_values=UNCOMPENSATED, proposal={"trusted_fraction": 0.5}))
    row, column = abs(gains.deceleration_ms2 - 0.3).argmin(), abs(gains.speed_kmh - 90).argmin()
    peak = peak_exposure(scenario)
    assert_holds(
        "Worked example: gain and risk",
        {
            "gain": gains.gain_m[row, column],
            "speed of the greatest exposure": peak.speed_kmh * KMH,
            "the same in km/h": peak.speed_kmh,
            "greatest exposure": peak.exposure_m,
            "worst overrun, instant release": worst_overruns(scenario, "proposed", (0,))[0],
        },
    )


def test_level_crossing():
    study = level_crossing(round_train(144))
    [needs], layouts = study.trains, {layout.protection: layout for layout in study.layouts}
    assert_holds(
        "Worked example: level crossing",
        {
            "`d_EBI`": needs.ebi_m,
            "`d_I`, that of the EOA": needs.indication_m,
            "closure, `balise_at_i`": layouts["balise_at_i"].closure_s,
            "restriction": needs.restriction_kmh,
            **{f"strike-in, `{name}`": layout.strike_in_m for name, layout in layouts.items()},
        },
    )


def test_headway():
    study = headway(round_train(144), HeadwayInputs(overlap_m=100))
    assert_holds(
        "Worked example: headway",
        {
            "moving block": study.moving_block_s[-1],
            "fixed block": study.fixed_block_s[-1],
            "trains per hour, moving block": study.moving_block_per_hour[-1],
            "trains per hour, fixed block": study.fixed_block_per_hour[-1],
        },
    )


def test_approach_time():
    current, proposed, *_ = approach_times(round_train(72, drive={"comfort_ms2": 1}))
    assert_holds(
        "Worked example: approach time",
        {"current model, by a run": current.time_s, "proposal": proposed.time_s},
    )
