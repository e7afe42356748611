"""The shipped examples: a scenario file each, with what to look at and the view to open."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from engine import Scenario
from engine.scenario import phrase

FIRST = "paper-fig3"


class Stage(NamedTuple):
    """One of the variants that an example steps through, as the values to set."""

    label: str
    values: Mapping[str, object]


@dataclass(frozen=True)
class Example:
    file: str
    title: str
    note: str
    options: Mapping[str, Any] = field(default_factory=dict)
    stages: tuple[Stage, ...] = ()

    @property
    def scenario(self) -> Scenario:
        return _read(self.file)


@cache
def _read(name: str) -> Scenario:
    return Scenario.model_validate(json.loads(files(__package__).joinpath(f"{name}.json").read_bytes()))


def _state(label: str, position: float, kmh: float, deceleration: float) -> Stage:
    values = {"position_m": position, "speed_kmh": kmh, "acceleration_ms2": 0 - deceleration}
    return Stage(label, {f"state.{key}": value for key, value in values.items()})


_FIG1_POSITIONS = {90: 2938.333, 85: 3050.86, 80: 3156.95, 75: 3256.62, 70: 3349.86, 65: 3436.66}
_FIG1 = tuple(_state(f"{kmh} km/h", position, kmh, 0.3) for kmh, position in _FIG1_POSITIONS.items())
_UPDATE = (
    _state("a", 500, 90, 0),
    _state("b", 2395, 90, 0),
    _state("c", 2530, 90, 0.16),
    _state("d", 3162.8, 67, 0.22),
    _state("e", 3840.4, 25, 0.22),
    _state("f", 3950, 0, 0),
)
_BALISES = ({"at_m": 2000, "accuracy_m": 1}, {"at_m": 3000, "accuracy_m": 1})
_DRIVE = {"view": "drive"}

EXAMPLES: Mapping[str, Example] = {
    "paper-fig3": Example(
        "paper-fig3",
        phrase("Paper, Fig. 3: the gain"),
        phrase(
            "The paper's 640 m freight train. The paper compares the limits of this moment; the train meets "
            "today's only at the red cross. Distance, service brake and T_indication are fitted to its "
            "figures."
        ),
    ),
    "paper-fig1": Example(
        "paper-fig1",
        phrase("Paper, Fig. 1: the needless brake"),
        phrase(
            "This train would stop 20 m short. Step through its six speeds: today's ETCS warns, then "
            "brakes it. The speed compensation is on, which is fitted to the printed statuses."
        ),
        stages=_FIG1,
    ),
    "paper-fig2": Example(
        "paper-fig2",
        phrase("Paper, Fig. 2: several decelerations"),
        phrase(
            "The harder the train brakes, the later the proposal's limits come, until there are none. "
            "The paper does not give this state, so it is illustrative."
        ),
        {"also": (0, 0.2, 0.3)},
    ),
    "paper-fig4": Example(
        "paper-fig4",
        phrase("Paper, Fig. 4: shorter build-up"),
        phrase(
            "A brake that is already applied needs less time to reach full force. "
            "Compare the paper's two decelerations in the build-up panel."
        ),
        stages=(_state("0.175 m/s²", 2400, 90, 0.175), _state("0.37 m/s²", 3200, 90, 0.37)),
    ),
    "downhill-passenger": Example(
        "downhill-passenger",
        phrase("Passenger train, downhill"),
        phrase(
            "The slope weakens the brake, so the curves bend where the gradient changes. "
            "The SvL lies 100 m beyond the EOA. All values are illustrative."
        ),
    ),
    "friman": Example(
        "friman",
        phrase("Friman: three targets"),
        phrase(
            "Friman's line: 100, 50 and 0 km/h on a steepening slope. The bold EBD is that of the target in "
            "question; click another to choose it. The train is illustrative."
        ),
    ),
    "high-speed": Example(
        "high-speed",
        phrase("High-speed train"),
        phrase(
            "The minimum decelerations that Havryliuk quotes: 0.30, 0.35 and 0.60 m/s². The curves bend at "
            "300 and 230 km/h. Times and track are illustrative."
        ),
    ),
    "suburban": Example(
        "suburban",
        phrase("Suburban multiple unit"),
        phrase(
            "A gamma train with quick brakes, two speed limits, a slippery stretch and a release speed "
            "calculated on board. All values are illustrative."
        ),
    ),
    "small-drop": Example(
        "small-drop",
        phrase("Small speed drop: 3.6.0 and 4.0.0"),
        phrase(
            "From 68 to 60 km/h the brake never builds up fully. Against 3.6.0 the proposal gains from that; "
            "4.0.0 already does the same. The line is illustrative."
        ),
        {"brake": "service"},
        tuple(Stage(f"SRS {baseline}", {"baseline": baseline}) for baseline in ("3.6.0", "4.0.0")),
    ),
    "design-keep-ebi": Example(
        "design-keep-ebi",
        phrase("Design: keep today's EBI"),
        phrase(
            "The train of Fig. 3. Its limits now count back from where its parabola meets today's EBI. Most "
            "of the gain stays, but only because there is a service brake to delay."
        ),
    ),
    "design-slow-release": Example(
        "design-slow-release",
        phrase("Design: a slow release"),
        phrase(
            "The paper's train, with no service brake, aims 140 m short. Only the dashed parabola is "
            "trusted, yet it may stop. With the quick release of position P it is braked. The state is "
            "illustrative."
        ),
    ),
    "feedback": Example(
        "feedback",
        phrase("Objection: service brake feedback"),
        phrase(
            "The SRS can shorten T_bs for a brake that is already applied. Here both models do. That moves "
            "today's SBI, but not its EBI, so the proposal still gains. The state is illustrative."
        ),
        stages=(
            Stage(phrase("Without"), {"train.service_brake_feedback": False}),
            Stage(phrase("With feedback"), {"train.service_brake_feedback": True}),
        ),
    ),
    "odometry": Example(
        "odometry",
        phrase("Objection: the odometer errs"),
        phrase(
            "The train of Fig. 3, with an error of 5 m + 5 % of the way since the last balise group. That "
            "costs part of the gain; one more group gives it back. The groups are illustrative."
        ),
        stages=(
            Stage(phrase("Exact"), {"track.balises": ()}),
            Stage("5 m + 5 %", {"track.balises": _BALISES[:1]}),
            Stage(phrase("One more group"), {"track.balises": _BALISES}),
        ),
    ),
    "run-fig1": Example(
        "paper-fig1",
        phrase("Run: Fig. 1"),
        phrase(
            "Press Play: the same braking train under both models. Today's ETCS applies the emergency brake; "
            "the proposal lets it stop. The speed compensation is on, as fitted to the paper."
        ),
        _DRIVE,
        _FIG1,
    ),
    "run-update": Example(
        "run-update",
        phrase("Run: the driver's view, a to f"),
        phrase(
            "Steps a to f of the update paper. On the right the display turns grey again, and the yellow "
            "marker moves away and vanishes. No service brake and no compensation, as fitted to the paper."
        ),
        _DRIVE,
        _UPDATE,
    ),
    "run-release": Example(
        "run-release",
        phrase("Run: the worst-case release"),
        phrase(
            "The train of Fig. 1, without speed compensation, loses its brake at once at 33.3 km/h. "
            "The proposal had trusted that brake, and intervenes too late."
        ),
        _DRIVE,
    ),
    "run-permitted": Example(
        "run-permitted",
        phrase("Run: following the permitted speed"),
        phrase(
            "This driver brakes just enough to stay within the permitted speed. Today's ETCS makes the train "
            "creep up to the stop. The driver is illustrative."
        ),
        _DRIVE,
    ),
    "run-journey": Example(
        "journey",
        phrase("Run: a whole line"),
        phrase(
            "The suburban unit serves twelve halts on an illustrative line of 23 km. Today it brakes "
            "earlier for each; under the proposal it draws ahead from halt to halt."
        ),
        _DRIVE,
    ),
    "recording": Example(
        "recording",
        phrase("Run: a noisy recording"),
        phrase(
            "An illustrative recording: a simulated run with noise, a spike, a repeated time and a gap. "
            "Set the window to 1 s, and the proposal's status flickers."
        ),
        _DRIVE,
    ),
    "risk": Example(
        "risk",
        phrase("Study: gain and risk"),
        phrase(
            "The train of Fig. 1, without speed compensation. Look for the cliff at the edge of the region "
            "with no limits, and for how early the overrun grows with trust."
        ),
        {"view": "studies"},
    ),
    "which-design": Example(
        "paper-fig3",
        phrase("Study: which design?"),
        phrase(
            "The train of Fig. 3. With today's emergency brake, most of the gain remains. Switch the service "
            "brake off under National values, and that design delays no intervention."
        ),
        {"view": "studies", "study": "designs"},
    ),
    "journey": Example(
        "journey",
        phrase("Study: a whole journey"),
        phrase(
            "An illustrative line of 23 km with twelve halts. Give its stop a release speed of 40 km/h under "
            "Track, which then holds for the halts too, and see how much of the gain is left."
        ),
        {"view": "studies", "study": "journey"},
    ),
    "level-crossing": Example(
        "level-crossing",
        phrase("Study: level crossing"),
        phrase(
            "160 km/h and no service brake, as in Fehlauer and Kahl. Compare the balise positions for I and "
            "for EBI. Their train is not known, so this one is illustrative."
        ),
        {"view": "studies", "study": "crossing"},
    ),
}

TRAINS: Mapping[str, str] = {
    "paper-fig3": phrase("Freight train"),
    "downhill-passenger": phrase("Passenger train"),
    "suburban": phrase("Suburban unit"),
    "high-speed": phrase("High-speed train"),
}
"""The examples whose trains the level crossing study offers."""
