import json

import pytest

from groundstation.cli.inspect import inspect


def test_json_gives_each_pond_with_its_area(shared, capsys):
    inspect(shared / "link/samples/ponds/lake_google_earth.kml", as_json=True)
    read = json.loads(capsys.readouterr().out)
    (lake,) = read["ponds"]
    assert (read["kind"], lake["name"], lake["vertices"]) == ("outline", "Lake1", 80)
    assert lake["area_m2"] == pytest.approx(4651, abs=1)


def test_the_plain_answer_lists_what_stands_in_the_pond(shared, capsys):
    inspect(shared / "ponds/earth.geojson")
    assert capsys.readouterr().out == (
        "B4: 5,076 m2; vertices 5, holes 0, aerators 9, cables 8; launch at -8.3302432,114.3404349\n"
    )
