import pytest

from tests.servers import PATIENCE_S
from webapp.settings import Settings
from webapp.web.app import create_app


@pytest.fixture(scope="package")
def client():
    return create_app(Settings(budget_s=10 * PATIENCE_S)).test_client()
