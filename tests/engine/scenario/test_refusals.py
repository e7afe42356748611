"""Bad input is refused with the field and the cause."""

import json
import pickle

import pytest

from engine import InputError, Scenario
from tests.engine.scenarios import (
    decelerations,
    freight,
    freight_data,
    gradients,
    speed_limits,
    unit,
    unit_data,
)

NAN, INFINITY = float("nan"), float("inf")


def brakes(**keys):
    return {"train": {"brakes": keys}}


def stop(**keys):
    return {"track": {"stop": keys}}


def only_problem(job):
    with pytest.raises(InputError) as caught:
        job()
    (problem,) = caught.value.problems
    return problem


OF_A_LAMBDA_TRAIN = [
    (brakes(percentage=29), "train.brakes.percentage", "at least 30"),
    (brakes(percentage=251), "train.brakes.percentage", "at most 250"),
    (brakes(position="G"), "train.brakes.position", "'freight_g'"),
    (brakes(kind="delta"), "train.brakes", "'lambda', 'gamma'"),
    (brakes(percent=100), "train.brakes.percent", 'the nearest is "percentage"'),
    ({"train": {"length_m": 1501}}, "train.length_m", "at most 1500 m"),
    ({"train": {"length_m": 901, "brakes": {"position": "passenger_p"}}}, "train.length_m", "at most 900 m"),
    ({"train": {"max_speed_kmh": 201}}, "train.max_speed_kmh", "up to 200 km/h"),
    ({"track": {"line_speed_kmh": 201}}, "track.line_speed_kmh", "up to 200 km/h"),
    ({"state": {"speed_kmh": 201}}, "state.speed_kmh", "up to 200 km/h"),
    (stop(svl_m=3999), "track.stop.svl_m", "before its EOA at 4000 m"),
    (stop(eoa_m="far"), "track.stop.eoa_m", "must be a number"),
    (stop(release_speed_kmh="calculated"), "track.stop.release_speed_kmh", '"onboard"'),
    (stop(level=3), "track.stop.level", "one of 1, 2"),
    ({"track": {"gradients": gradients((5, 1), (9, 0), (5, 2))}}, "track.gradients.2.from_m", "rows 1 and 3"),
    (
        {"track": {"speed_limits": speed_limits((5, 60), (5, 80))}},
        "track.speed_limits.1.from_m",
        "start at 5",
    ),
    ({"track": {"gradients": gradients((0, NAN))}}, "track.gradients.0.permille", "NaN"),
    ({"track": {"gradients": 3}}, "track.gradients", "must be a list"),
    ({"track": {"reduced_adhesion": [{"from_m": 5, "to_m": 5}]}}, "track.reduced_adhesion.0.to_m", "beyond"),
    ({"state": {"speed_kmh": NAN}}, "state.speed_kmh", "NaN"),
    ({"state": {"position_m": INFINITY}}, "state.position_m", "infinity"),
    ({"state": {"speed_kmh": -1}}, "state.speed_kmh", "at least 0"),
    ({"state": {"speed_kmh": "90"}}, "state.speed_kmh", "must be a number"),
    ({"state": {"speed_kmh": True}}, "state.speed_kmh", "must be a number"),
    ({"state": []}, "state", "must be an object"),
    ({"national_values": {"q_nvguiperm": True}}, "national_values.q_nvguiperm", '"Q_NVGUIPERM"'),
    ({"national_values": {"Q_NVGUIPERM": 1}}, "national_values.Q_NVGUIPERM", "true or false"),
    ({"national_values": {"M_NVEBCL": 10}}, "national_values.M_NVEBCL", "at most 9"),
    ({"national_values": {"A_NVP12": 1}}, "national_values.A_NVP23", "below A_NVP12"),
    ({"timing": {"t_warning_s": 5}}, "timing.t_warning_s", "cannot exceed T_driver"),
    ({"proposal": {"trusted_fraction": 1.1}}, "proposal.trusted_fraction", "at most 1"),
    ({"baseline": "2.3.0"}, "baseline", "'3.6.0'"),
    ({"title": "x" * 201}, "title", "at most 200 characters"),
    ({"version": 2, "a_later_key": 0}, "version", "reads version 1"),
]
OF_A_GAMMA_TRAIN = [
    (brakes(service=[]), "train.brakes.service", "at least one row"),
    (brakes(service=decelerations((10, 1))), "train.brakes.service.0.from_kmh", "must start at 0"),
    (brakes(service=decelerations((0, 0))), "train.brakes.service.0.ms2", "at least 0.01"),
    (brakes(emergency=[{"from_kmh": 0, "ms2": 1, "kdry": [1, 1]}]), "train.brakes.emergency.0.kdry", "ten"),
    (brakes(t_be_react_s=5), "train.brakes.t_be_react_s", "build-up time of 4 s"),
]


@pytest.mark.parametrize(
    ("build", "changes", "field", "cause"),
    [pytest.param(freight, *case, id=case[1]) for case in OF_A_LAMBDA_TRAIN]
    + [pytest.param(unit, *case, id=case[1]) for case in OF_A_GAMMA_TRAIN],
)
def test_a_refusal_names_the_field_and_the_cause(build, changes, field, cause):
    problem = only_problem(lambda: build(**changes))
    assert problem.field == field
    assert cause in problem.cause


@pytest.mark.parametrize("key", ["train", "track", "state"])
def test_a_missing_part_is_required(key):
    data = {name: value for name, value in freight_data().items() if name != key}
    assert str(only_problem(lambda: Scenario.checked(data))) == f"{key}: is required"


def test_a_missing_key_is_not_blamed_on_those_that_default_to_it():
    data = unit_data(track={"stop": None})
    data["track"]["stop"] = {}
    assert only_problem(lambda: Scenario.checked(data)).field == "track.stop.eoa_m"
    data = unit_data()
    del data["train"]["brakes"]["t_be_s"], data["train"]["brakes"]["t_be_react_s"]
    assert only_problem(lambda: Scenario.checked(data)).field == "train.brakes.t_be_s"


@pytest.mark.parametrize("data", [None, [], "text", 7])
def test_what_is_no_object_is_refused(data):
    assert "must be an object" in only_problem(lambda: Scenario.checked(data)).cause


@pytest.mark.parametrize(
    ("key", "rows", "most"), [("gradients", gradients, 10_000), ("speed_limits", speed_limits, 1000)]
)
def test_a_table_is_accepted_up_to_its_limit(key, rows, most):
    table = rows(*((at, 10) for at in range(most + 1)))
    assert len(getattr(freight(track={key: table[:most]}).track, key)) == most
    assert f"at most {most} rows" in only_problem(lambda: freight(track={key: table})).cause


def test_many_bad_rows_give_twenty_problems_that_survive_pickling():
    with pytest.raises(InputError) as caught:
        freight(track={"gradients": gradients(*((at, 999) for at in range(500)))})
    assert len(caught.value.problems) == 20
    assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems


def test_rows_are_sorted_and_a_scenario_survives_json():
    scenario = unit(track={"gradients": gradients((900, 1), (100, 2))})
    assert [row.from_m for row in scenario.track.gradients] == [100, 900]
    assert Scenario.model_validate(json.loads(scenario.model_dump_json())) == scenario
