"""Hypothesis strategies for scenarios whose brakes hold the train on every slope."""

from hypothesis import strategies as st

from engine import Scenario
from engine.supervision.parts import PARTS
from tests.engine.scenarios import STOP_M, merged


def numbers(low, high):
    """Hundredths, as people type them; whole numbers often, so that boundaries coincide."""
    fine = st.integers(round(100 * low), round(100 * high)).map(lambda n: n / 100)
    return fine | st.integers(int(low) + 1, int(high)) if high - low > 2 else fine


def record(**fields):
    return st.fixed_dictionaries(fields)


def by_speed(**columns):
    later = st.lists(
        record(from_kmh=numbers(5, 200), **columns), max_size=3, unique_by=lambda r: r["from_kmh"]
    )
    return st.builds(lambda first, rows: [first, *rows], record(from_kmh=st.just(0), **columns), later)


def along_track(most, **columns):
    row = record(from_m=numbers(-500, STOP_M + 400), **columns)
    return st.lists(row, max_size=most, unique_by=lambda r: r["from_m"])


POSITIONS = st.sampled_from(["passenger_p", "freight_p", "freight_g"])
LAMBDA = record(kind=st.just("lambda"), percentage=numbers(70, 250), position=POSITIONS)
FACTOR = numbers(0.75, 1)
KDRY = FACTOR | st.lists(FACTOR, min_size=10, max_size=10)


def _with_reaction_times(brakes):
    """The drawn reaction times are shares of the build-up times."""
    return brakes | {f"{t}_react_s": brakes[f"{t}_react_s"] * brakes[f"{t}_s"] for t in ("t_be", "t_bs")}


def _not_too_long(train):
    longest = 900 if train["brakes"]["position"] == "passenger_p" else 1500
    return train | {"length_m": min(train["length_m"], longest)}


def _with_ends(sections):
    return [{"from_m": row["from_m"], "to_m": row["from_m"] + row["length"]} for row in sections]


GAMMA = record(
    kind=st.just("gamma"),
    position=POSITIONS,
    emergency=by_speed(ms2=numbers(0.5, 1.6), kwet=FACTOR, kdry=KDRY),
    service=by_speed(ms2=numbers(0.3, 1.3)),
    t_be_s=numbers(0, 20),
    t_bs_s=numbers(0, 25),
    t_be_react_s=numbers(0, 1),
    t_bs_react_s=numbers(0, 1),
).map(_with_reaction_times)
TRAINS = record(
    brakes=LAMBDA | GAMMA,
    length_m=numbers(20, 1500),
    max_speed_kmh=st.none() | numbers(60, 200),
    rotating_mass_pct=st.none() | numbers(0, 20),
    traction_cut_off_s=numbers(0, 8),
    traction_cut_off_interface=st.booleans(),
    service_brake_interface=st.booleans(),
    adhesion_independent_brake=st.booleans(),
    normal_service=st.none() | by_speed(ms2=numbers(0.2, 0.9)),
).map(_not_too_long)


def tracks(release):
    stop = record(
        eoa_m=st.just(STOP_M),
        svl_m=numbers(STOP_M, STOP_M + 300),
        release_speed_kmh=release,
        level=st.sampled_from([1, 2]),
    )
    return record(
        line_speed_kmh=numbers(40, 200),
        gradients=along_track(6, permille=numbers(-15, 30)),
        speed_limits=along_track(4, kmh=numbers(0, 200)),
        reduced_adhesion=along_track(2, length=numbers(1, 1500)).map(_with_ends),
        stop=st.tuples(stop, st.integers(0, 5)).map(lambda drawn: drawn[0] if drawn[1] < 5 else None),
    )


NATIONAL_VALUES = record(
    Q_NVSBTSMPERM=st.booleans(),
    Q_NVINHSMICPERM=st.booleans(),
    Q_NVGUIPERM=st.booleans(),
    M_NVKTINT=numbers(0.8, 1.5),
    M_NVAVADH=numbers(0, 1),
    M_NVEBCL=st.integers(0, 9),
    A_NVMAXREDADH2=numbers(0.3, 1),
    A_NVMAXREDADH3=numbers(0.3, 1),
    A_NVP12=numbers(0.5, 1),
    A_NVP23=numbers(1, 1.6),
    kv_freight=by_speed(k=numbers(0.6, 1.1)),
    kv_passenger=by_speed(a=numbers(0.6, 1.1), b=numbers(0.6, 1.1)),
)
RELEASE_SPEEDS = st.none() | st.just("onboard") | numbers(5, 60)


def scenarios(*, release=RELEASE_SPEEDS, reduce_by_speed_drop=None):
    return record(
        baseline=st.sampled_from(["3.6.0", "4.0.0", "3.4.0"]),
        train=TRAINS,
        track=tracks(release),
        state=record(
            position_m=numbers(0, STOP_M + 100),
            speed_kmh=numbers(0, 200),
            acceleration_ms2=numbers(-1.5, 1),
            position_error_m=st.just(0) | numbers(0, 80),
        ),
        national_values=NATIONAL_VALUES,
        proposal=record(
            trusted_fraction=st.just(1) | numbers(0, 1),
            reduce_by_deceleration=st.booleans(),
            reduce_by_speed_drop=st.booleans()
            if reduce_by_speed_drop is None
            else st.just(reduce_by_speed_drop),
        ),
    ).map(Scenario.checked)


def _weaker(table, share):
    return [row | {"ms2": round(row["ms2"] * share, 3)} for row in table]


def _with_options(scenario, train, track, national, parts, share):
    data = merged(scenario.model_dump(), {"train": train, "track": track, "national_values": national})
    brakes = data["train"]["brakes"]
    if brakes["kind"] == "gamma":
        brakes["inhibited"] = {name: _weaker(brakes[name], share) for name in ("emergency", "service")}
    else:
        brakes["t_bs_s"] = 3 * share if share < 0.8 else None
    return Scenario.checked(merged(data, {"proposal": {part.key: part.when_on for part in parts}}))


def with_options(drawn, *, parts=tuple(part for part in PARTS if part.kind != "reduction")):
    """Also with feedback, odometry, special brakes, the smaller inputs and some of the proposal's `parts`."""
    kn = st.none() | by_speed(ms2=numbers(0, 9))
    train = record(
        service_brake_feedback=st.booleans(),
        speed_inaccuracy_pct=st.none() | numbers(0, 5),
        odometry=record(fixed_m=numbers(0, 10), pct=numbers(0, 8)),
        kn_plus=kn,
        kn_minus=kn,
    )
    group = record(at_m=numbers(-500, STOP_M), accuracy_m=numbers(0, 20))
    track = record(
        balises=st.lists(group, max_size=4, unique_by=lambda row: row["at_m"]),
        brake_inhibitions=along_track(2, length=numbers(1, 800)).map(_with_ends),
    )
    national = record(Q_NVSBFBPERM=st.just(True), A_NVMAXREDADH1=st.none() | numbers(0.3, 1))
    chosen = st.lists(st.sampled_from(parts), max_size=2) if parts else st.just([])
    return drawn | st.builds(_with_options, drawn, train, track, national, chosen, numbers(0.7, 1))
