"""The ETCS braking model, as the SRS has it and as Marek, Myslivec and Drápal propose it.

The names below, and those of `engine.studies`, are the public interface. The modules are not.
"""

from engine.results.comparison import compare
from engine.results.sweeping import sweep
from engine.runs.driving import drive
from engine.runs.recorded import replay
from engine.scenario.problems import InputError
from engine.scenario.schema import Scenario

__all__ = ["InputError", "Scenario", "compare", "drive", "replay", "sweep"]
