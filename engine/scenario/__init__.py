"""The input: a validated scenario, and refusals that say what is wrong with one.

These are the names that the app uses. They are not public.
"""

from engine.scenario.base import FARTHEST_M, HIGHEST_SPEED_KMH, STRONGEST_MS2, Number, Part
from engine.scenario.digests import digest
from engine.scenario.driving import Driving, Halt
from engine.scenario.national import NationalValues
from engine.scenario.problems import Problem, invalid, phrase, refusal
from engine.scenario.recording import MOST_SAMPLES, Recording
from engine.scenario.schema import LAMBDA_TOP_SPEED_KMH, Proposal
from engine.scenario.track import MOST_GRADIENTS, Section, Stop, Track
from engine.scenario.train import GammaBrakes, InhibitedTables, LambdaBrakes, Train
from engine.scenario.transmission import transmission_note

__all__ = [
    "FARTHEST_M",
    "HIGHEST_SPEED_KMH",
    "LAMBDA_TOP_SPEED_KMH",
    "MOST_GRADIENTS",
    "MOST_SAMPLES",
    "STRONGEST_MS2",
    "Driving",
    "GammaBrakes",
    "Halt",
    "InhibitedTables",
    "LambdaBrakes",
    "NationalValues",
    "Number",
    "Part",
    "Problem",
    "Proposal",
    "Recording",
    "Section",
    "Stop",
    "Track",
    "Train",
    "digest",
    "invalid",
    "phrase",
    "refusal",
    "transmission_note",
]
