import pytest

from webapp.settings import Settings
from webapp.web.app import create_app


@pytest.fixture(scope="package")
def client():
    return create_app(Settings()).test_client()
