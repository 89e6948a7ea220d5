import json

import pytest

from groundstation.cli.estimate import estimate
from groundstation.errors import InputError


def table(path, counts):
    rows = (f"{number},0,0,{count}\n" for number, count in enumerate(counts, 1))
    path.write_text("station,x_m,y_m,count\n" + "".join(rows), encoding="utf-8")
    return path


def test_each_file_is_a_survey_in_the_order_given(tmp_path, capsys):
    files = [table(tmp_path / "b.csv", [9, 12, 7, 4, "", 6, 3, 10, 13]), table(tmp_path / "a.csv", [0] * 20)]
    estimate(files, pond_area=1600, frame_area=0.12, as_json=True)
    output = capsys.readouterr()
    worked, empty = json.loads(output.out)["surveys"]
    assert [worked["file"], empty["file"]] == [str(file) for file in files]
    assert [worked[key] for key in ("estimate", "low", "high")] == pytest.approx([106_667, 76_588, 148_558], abs=1)
    assert "8 stations are too few" in output.err
    assert (empty["estimate"], empty["reason"]) == (None, "nothing_seen")


def test_the_plain_answer_says_that_it_is_uncorrected(tmp_path, capsys):
    estimate([table(tmp_path / "a.csv", [6] * 16), table(tmp_path / "b.csv", [6])], pond_area=1000, frame_area=0.12)
    first, second = capsys.readouterr().out.splitlines()
    assert "50,000 seen" in first and "uncorrected" in first
    assert "no figure" in second


@pytest.mark.parametrize(("pond_m2", "frame_m2"), [(0, 0.1), (1600, -1), (float("nan"), 0.1), (0.12, 1600)])
def test_impossible_areas_are_refused(tmp_path, pond_m2, frame_m2):
    with pytest.raises(InputError, match="-area"):
        estimate([table(tmp_path / "a.csv", [1, 2])], pond_area=pond_m2, frame_area=frame_m2)
