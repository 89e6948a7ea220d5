import json

import pytest

from tests.afloat import BARRED_POND
from tests.ashore import Ashore


@pytest.fixture
def sail(tmp_path):
    return Ashore(tmp_path)


@pytest.fixture
def pond_file(tmp_path):
    path = tmp_path / "kolam satu.geojson"
    path.write_text(json.dumps(BARRED_POND.to_geojson()), encoding="utf-8")
    return path
