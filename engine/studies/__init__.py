"""What the proposal is worth, and what it costs. docs/studies.md has the formulas and worked examples."""

from engine.studies.approach_time import approach_times
from engine.studies.crossing import CrossingInputs, level_crossing
from engine.studies.designs import DesignInputs, which_design
from engine.studies.headways import HeadwayInputs, headway
from engine.studies.journeys import journey
from engine.studies.maps import gain_map, status_map
from engine.studies.peaks import peak_exposure
from engine.studies.releasing import TradeOffInputs, trade_off

__all__ = [
    "CrossingInputs",
    "DesignInputs",
    "HeadwayInputs",
    "TradeOffInputs",
    "approach_times",
    "gain_map",
    "headway",
    "journey",
    "level_crossing",
    "peak_exposure",
    "status_map",
    "trade_off",
    "which_design",
]
