import json

import pytest

from support.client import Client
from support.service import ROOT


@pytest.fixture(scope="session")
def client():
    with Client("--workers", "2") as running:
        yield running


@pytest.fixture
def shop():
    return json.loads((ROOT / "docs/examples/shop.json").read_text())
