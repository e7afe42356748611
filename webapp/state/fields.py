"""Every value that a reader can edit: its path, label, unit and kind. The ranges are the engine's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.results import LIMITS
from engine.scenario import phrase
from webapp.state.designs import CHOICES

Kind = Literal["number", "whole", "numbers", "flag", "choice", "text"]


@dataclass(frozen=True)
class Field:
    """`path` leads into the scenario or, after `options.`, into the link's options."""

    path: str
    label: str
    unit: str = ""
    kind: Kind = "number"
    srs: str = ""
    empty: str | None = None
    """What an empty field means; None if it must be filled."""
    choices: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    path: str
    label: str
    columns: tuple[Field, ...]
    first_row: Mapping[str, float]
    stride: float
    """How far beyond the last row a new one starts."""


def _flag(path: str, label: str, srs: str = "") -> Field:
    return Field(path, label, kind="flag", srs=srs)


def _choice(path: str, label: str, choices: Mapping[str, str]) -> Field:
    return Field(path, label, kind="choice", choices=choices)


def _national(
    name: str, label: str, unit: str = "", kind: Kind = "number", empty: str | None = None
) -> Field:
    return Field(f"national_values.{name}", label, unit, kind, srs=name, empty=empty)


SPEED = Field("state.speed_kmh", phrase("Speed"), "km/h", srs="V_est")
DECELERATION = Field("deceleration", phrase("Deceleration"), "m/s²", srs="−A_est")
DISTANCE = Field("distance", phrase("Distance to the target"), "m")

_FROM_M, _FROM_KMH = Field("from_m", phrase("From"), "m"), Field("from_kmh", phrase("Above"), "km/h")
_STEPS = (_FROM_KMH, Field("ms2", phrase("Deceleration"), "m/s²"))
_EMERGENCY_STEPS = (*_STEPS, Field("kwet", "Kwet"), Field("kdry", "Kdry", kind="numbers"))
_BRAKE_ROW = {"from_kmh": 0, "ms2": 0.5}
_KN_STEPS, _KN_ROW = (_FROM_KMH, Field("ms2", "Kn", "m/s²")), {"from_kmh": 0, "ms2": 0}
_SECTION, _SECTION_ROW = (_FROM_M, Field("to_m", phrase("To"), "m")), {"from_m": 0, "to_m": 400}
_STANDARD, _NO_CAP = phrase("standard"), phrase("no cap")

PROPOSAL = (
    _choice("design", phrase("Design"), CHOICES),
    Field("proposal.fastest_release_s", phrase("Fastest release of the brake"), "s"),
    Field("proposal.trusted_fraction", phrase("Trusted share of the deceleration")),
    _flag("proposal.reduce_by_deceleration", phrase("Shorten build-up by deceleration")),
    _flag("proposal.reduce_by_speed_drop", phrase("Shorten build-up by speed drop")),
)
TRAIN = (
    _choice(
        "train.brakes.kind",
        phrase("Brake model"),
        {"lambda": phrase("Lambda: braked weight"), "gamma": phrase("Gamma: measured decelerations")},
    ),
    _choice(
        "train.brakes.position",
        phrase("Brake position"),
        {
            "passenger_p": phrase("Passenger train in P"),
            "freight_p": phrase("Freight train in P"),
            "freight_g": phrase("Freight train in G"),
        },
    ),
    Field("train.brakes.percentage", phrase("Braked weight percentage"), "%", srs="λ"),
    Field("train.length_m", phrase("Length"), "m", srs="L_TRAIN"),
    Field("train.max_speed_kmh", phrase("Top speed"), "km/h", srs="V_MAXTRAIN", empty=phrase("as line")),
    Table("train.brakes.emergency", phrase("Emergency brake"), _EMERGENCY_STEPS, _BRAKE_ROW, 20),
    Table("train.brakes.service", phrase("Service brake"), _STEPS, _BRAKE_ROW, 20),
    Field("train.brakes.t_be_s", phrase("Emergency brake build-up time"), "s", srs="T_be"),
    Field("train.brakes.t_be_react_s", phrase("Emergency brake reaction time"), "s", srs="T_be_react"),
    Field("train.brakes.t_bs_s", phrase("Service brake build-up time"), "s", srs="T_bs", empty=_STANDARD),
    Field(
        "train.brakes.t_bs_react_s",
        phrase("Service brake reaction time"),
        "s",
        srs="T_bs_react",
        empty=_STANDARD,
    ),
    _flag("train.brakes.inhibited", phrase("Has special brakes that a line can inhibit")),
    Table(
        "train.brakes.inhibited.emergency",
        phrase("Emergency brake without them"),
        _EMERGENCY_STEPS,
        _BRAKE_ROW,
        20,
    ),
    Table("train.brakes.inhibited.service", phrase("Service brake without them"), _STEPS, _BRAKE_ROW, 20),
    Field(
        "train.rotating_mass_pct", phrase("Rotating mass"), "%", srs="M_rotating_nom", empty=phrase("unknown")
    ),
    Field("train.traction_cut_off_s", phrase("Traction cut-off time"), "s", srs="T_traction_cut_off"),
    _flag("train.traction_cut_off_interface", phrase("ETCS can cut off traction")),
    _flag("train.service_brake_interface", phrase("ETCS can command the service brake")),
    _flag("train.service_brake_feedback", phrase("Has service brake feedback"), "A.3.10, Q_NVSBFBPERM"),
    _flag("train.adhesion_independent_brake", phrase("Has an adhesion-independent brake")),
    Field("train.antenna_to_front_m", phrase("Balise antenna to front"), "m", srs="L_antenna-front"),
    Field("train.speed_inaccuracy_pct", phrase("Speed inaccuracy"), "%", srs="V_ura", empty=_STANDARD),
    Table(
        "train.normal_service", phrase("Normal service brake, for the guidance curve"), _STEPS, _BRAKE_ROW, 20
    ),
    Table("train.kn_plus", phrase("Kn+, its correction uphill"), _KN_STEPS, _KN_ROW, 20),
    Table("train.kn_minus", phrase("Kn−, its correction downhill"), _KN_STEPS, _KN_ROW, 20),
)
TRACK = (
    Field("track.line_speed_kmh", phrase("Line speed"), "km/h"),
    Field("state.position_m", phrase("Position of the train's front"), "m", srs="d_estfront"),
    Field("state.position_error_m", phrase("Position error, ±"), "m"),
    _flag("track.stop", phrase("The train has to stop")),
    Field("track.stop.eoa_m", phrase("End of authority"), "m", srs="EOA"),
    Field("track.stop.svl_m", phrase("Supervised location"), "m", srs="SvL"),
    _choice(
        "release",
        phrase("Release speed"),
        {
            "none": phrase("None"),
            "given": phrase("Given by trackside"),
            "onboard": phrase("Calculated on board"),
        },
    ),
    Field("track.stop.release_speed_kmh", phrase("Given release speed"), "km/h", srs="V_release"),
    _choice("track.stop.level", phrase("ETCS level"), {"1": "1", "2": "2"}),
    Field("track.stop.balise_before_eoa_m", phrase("Last balise group before the EOA"), "m", srs="d_EOA"),
    Field("track.stop.location_accuracy_m", phrase("Its location accuracy"), "m", srs="Q_LOCACC"),
    Table(
        "track.speed_limits",
        phrase("Speed limits"),
        (_FROM_M, Field("kmh", phrase("Speed"), "km/h")),
        {"from_m": 0, "kmh": 60},
        500,
    ),
    Table(
        "track.gradients",
        phrase("Gradients, uphill positive"),
        (_FROM_M, Field("permille", phrase("Gradient"), "‰")),
        {"from_m": 0, "permille": 0},
        500,
    ),
    Table("track.reduced_adhesion", phrase("Reduced adhesion"), _SECTION, _SECTION_ROW, 500),
    Table("track.brake_inhibitions", phrase("Special brakes inhibited"), _SECTION, _SECTION_ROW, 500),
    Table(
        "track.balises",
        phrase("Balise groups, after which the position error grows"),
        (Field("at_m", phrase("At"), "m"), Field("accuracy_m", phrase("Accuracy, ±"), "m")),
        {"at_m": 0, "accuracy_m": 12},
        1000,
    ),
    Field("train.odometry.fixed_m", phrase("Odometry error, fixed part"), "m"),
    Field("train.odometry.pct", phrase("Odometry error, by distance"), "%"),
)
NATIONAL = (
    _choice("baseline", phrase("SRS version"), {name: name for name in ("3.4.0", "3.6.0", "4.0.0")}),
    _national("Q_NVSBTSMPERM", phrase("Use the service brake towards a target"), kind="flag"),
    _national("Q_NVINHSMICPERM", phrase("Inhibit the speed compensation"), kind="flag"),
    _national("Q_NVGUIPERM", phrase("Use the guidance curve"), kind="flag"),
    _national("Q_NVEMRRLS", phrase("Revoke the emergency brake before standstill"), kind="flag"),
    _national("Q_NVSBFBPERM", phrase("Use the service brake feedback"), kind="flag"),
    _national("M_NVKTINT", phrase("Build-up time factor Kt")),
    _national("M_NVAVADH", phrase("Weight of available adhesion")),
    _national("M_NVEBCL", phrase("Confidence level for Kdry"), kind="whole"),
    _national("A_NVP12", phrase("Deceleration up to which Kv a holds"), "m/s²"),
    _national("A_NVP23", phrase("Deceleration from which Kv b holds"), "m/s²"),
    _national("A_NVMAXREDADH1", phrase("Slippery rail: passenger, extra brake"), "m/s²", empty=_NO_CAP),
    _national("A_NVMAXREDADH2", phrase("Slippery rail: passenger"), "m/s²", empty=_NO_CAP),
    _national("A_NVMAXREDADH3", phrase("Slippery rail: freight"), "m/s²", empty=_NO_CAP),
    Table("national_values.kv_freight", phrase("Kv, freight trains"), (_FROM_KMH, Field("k", "Kv")), {}, 20),
    Table(
        "national_values.kv_passenger",
        phrase("Kv, passenger trains"),
        (_FROM_KMH, Field("a", "Kv a"), Field("b", "Kv b")),
        {},
        20,
    ),
    Table(
        "national_values.kr",
        phrase("Kr, by train length"),
        (Field("from_m", phrase("Above"), "m"), Field("k", "Kr")),
        {},
        100,
    ),
)
TIMING = (
    Field("timing.t_warning_s", phrase("Warning before SBI"), "s", srs="T_warning"),
    Field("timing.t_driver_s", phrase("Permitted speed before SBI"), "s", srs="T_driver"),
    Field(
        "timing.t_indication_s",
        phrase("Indication before P"),
        "s",
        srs="T_indication",
        empty=phrase("by formula"),
    ),
)
DRIVER = (
    _choice(
        "drive.driver",
        phrase("Up to the first action, the driver"),
        {"steady": phrase("keeps the acceleration"), "permitted": phrase("follows the permitted speed")},
    ),
    Field("drive.comfort_ms2", phrase("Comfort limit, when following"), "m/s²"),
    Field("drive.stop_short_m", phrase("Stop short of the EOA, when following"), "m"),
    Field("drive.traction_ms2", phrase("Acceleration, when following"), "m/s²"),
    Table(
        "drive.halts",
        phrase("Halts on the way"),
        (Field("eoa_m", "EOA", "m"), Field("svl_m", "SvL", "m"), Field("dwell_s", phrase("Dwell"), "s")),
        {"eoa_m": 0, "svl_m": 0},
        1000,
    ),
    Table(
        "drive.actions",
        phrase("Actions; braking is negative, and no A_est releases the brake"),
        (
            Field("at_m", phrase("At"), "m"),
            Field("acceleration_ms2", "A_est", "m/s²", empty=phrase("release")),
            Field("over_s", phrase("Over"), "s"),
        ),
        {"at_m": 0, "acceleration_ms2": 0},
        200,
    ),
)
RECORDING = (
    Field("recording.window_s", phrase("Window for speed and deceleration"), "s"),
    Field("recording.start_m", phrase("The recording starts at"), "m", empty=phrase("as recorded")),
)
TITLE = Field("title", phrase("Title"), kind="text")
SHOWN = (
    _flag("options.curves", phrase("Show each limit over all speeds")),
    Field(
        "options.also",
        phrase("More decelerations to draw"),
        "m/s²",
        "numbers",
        empty=phrase("such as 0.1; 0.2"),
    ),
)
OPTIONS = (
    Field("options.to", phrase("Target in question"), kind="choice"),
    Field("options.release_s", phrase("Release time"), "s"),
    _choice("options.risk.limit", phrase("Gain at the limit"), {name: name for name in LIMITS}),
    Field("options.risk.release_s", phrase("The slower release takes"), "s"),
    Field("options.risk.overlap_m", phrase("Overlap beyond the SvL"), "m"),
    Field(
        "options.designs.fastest_release_s",
        phrase("Fastest release of a full brake"),
        "s",
        empty=phrase("automatic"),
    ),
    Field("options.crossing.lead_s", phrase("Lead time"), "s"),
    Field("options.crossing.system_s", phrase("ETCS system time"), "s"),
    Field("options.crossing.balise_m", phrase("Existing balise"), "m"),
    Field("options.crossing.signal_m", phrase("Main signal"), "m"),
    Field("options.crossing.marker_m", phrase("Block marker"), "m"),
    Field("options.crossing.delay_s", phrase("On-board delay"), "s", srs="T41"),
    Field("options.crossing.braking_ms2", phrase("Braking at the balise"), "m/s²"),
    Field("options.headway.block_m", phrase("Block length"), "m"),
    Field("options.headway.overlap_m", phrase("Overlap"), "m", empty=phrase("EOA to SvL")),
    Field("options.headway.system_s", phrase("ETCS system time"), "s"),
    Field("options.release_kmh", phrase("Release speed, if the track has none"), "km/h"),
)

SECTIONS: Mapping[str, tuple[str, tuple[Field | Table, ...]]] = {
    "proposal": (phrase("Proposal"), PROPOSAL),
    "driver": (phrase("Driver"), DRIVER),
    "train": (phrase("Train"), TRAIN),
    "track": (phrase("Track"), TRACK),
    "national": (phrase("National values and SRS"), NATIONAL),
    "timing": (phrase("Timing"), TIMING),
}
_ALL: list[Field | Table] = [SPEED, DECELERATION, DISTANCE, TITLE, *SHOWN, *OPTIONS, *RECORDING]
_ALL += [entry for _, section in SECTIONS.values() for entry in section]
TABLES: Mapping[str, Table] = {entry.path: entry for entry in _ALL if isinstance(entry, Table)}
FIELDS: Mapping[str, Field] = {entry.path: entry for entry in _ALL if isinstance(entry, Field)} | {
    f"{table.path}.*.{column.path}": column for table in TABLES.values() for column in table.columns
}
"""By path, with `*` for a row number."""
