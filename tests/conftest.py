"""Property tests draw the same examples on every run and keep nothing between runs."""

import importlib
import logging
import pkgutil

import pytest
from hypothesis import HealthCheck, settings

import engine
import webapp

# Hypothesis also draws the constants of whichever modules are loaded, so every process loads them all.
for package in (engine, webapp):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)

settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")


class _Raising(logging.Handler):
    def emit(self, record):
        raise record.exc_info[1]


@pytest.fixture(autouse=True, scope="session")
def _unforeseen_failures_fail_the_test():
    """The page would log such a failure, tell its reader, and go on."""
    logging.getLogger("webapp.page.update").addHandler(_Raising())
