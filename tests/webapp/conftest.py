"""Settings in the environment of whoever runs the tests do not reach them."""

import pytest

from webapp.settings import Settings


@pytest.fixture(autouse=True, scope="session")
def _default_settings():
    with pytest.MonkeyPatch.context() as patch:
        for name in Settings.model_fields:
            patch.delenv(f"ETCS_{name.upper()}", raising=False)
        yield
