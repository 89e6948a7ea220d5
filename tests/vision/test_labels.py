import pytest

from groundstation.errors import InputError
from groundstation.vision.labels import Box, read_labels
from groundstation.vision.scoring import Score, score_picture


@pytest.fixture
def labelled(tmp_path):
    def read(table, name="dev/labels.csv", encoding="utf-8"):
        (tmp_path / "dev").mkdir(exist_ok=True)
        for picture in ("a.jpg", "\u867e.jpg"):
            (tmp_path / "dev" / picture).touch()
        (tmp_path / name).write_text(table, encoding=encoding)
        return {path.name: boxes for path, boxes in read_labels(tmp_path / "dev").items()}

    return read


@pytest.mark.parametrize("name", ["dev/labels.csv", "dev.csv"])
def test_a_row_without_coordinates_is_an_empty_picture(labelled, name):
    table = "image,x_min,y_min,x_max,y_max\na.jpg,1,2,3.5,4\n\u867e.jpg,,,,\na.jpg,5,6,7,8\n"
    assert labelled(table, name) == {"a.jpg": [Box(1, 2, 3.5, 4), Box(5, 6, 7, 8)], "\u867e.jpg": []}


def test_points_are_read_as_a_spreadsheet_saves_them(labelled):
    assert labelled("Y;Image;X\r\n\r\n2,5;a.jpg;1\r\n;;\r\n", encoding="utf-16") == {"a.jpg": [Box(1, 2.5, 1, 2.5)]}


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ("", "needs the columns"),
        ("image,count\na.jpg,3", "needs the columns"),
        ("image,x,y", "no rows"),
        ("image,x,y\nb.jpg,1,2", "line 2.*no picture named 'b.jpg'"),
        ("image,x,y\na.jpg,1,2\na.jpg,1", "line 3.*all be numbers"),
        ("image,x,y\na.jpg,1,nan", "line 2.*finite"),
        ("image,x,y\na.jpg,1,5,2,5", "line 2.*more cells"),
        ("image,x_min,y_min,x_max,y_max\na.jpg,9,2,3,4", "minimum below"),
    ],
)
def test_a_bad_table_is_named_with_its_line(labelled, table, complaint):
    with pytest.raises(InputError, match=complaint):
        labelled(table)


def test_a_right_count_with_marks_in_the_wrong_places_is_found_out():
    score = score_picture(
        [(10, 10), (12, 12), (300, 300)], [Box(0, 0, 20, 20), Box(50, 50, 70, 70), Box(90, 0, 99, 9)], 640
    )
    assert (score.error, score.bias, score.on_animals) == (0, 0, 1)


def test_overlapping_boxes_share_out_their_marks():
    assert score_picture([(30, 30), (90, 90)], [Box(0, 0, 100, 100), Box(20, 20, 40, 40)], 640).recall == 1


def test_errors_of_either_sign_add_up_and_a_declined_picture_is_no_zero():
    point = Box(100, 100, 100, 100)
    pictures = [([(110, 95), (400, 9)], [point]), ([], [point] * 3), (None, [point] * 9)]
    score = sum((score_picture(*picture, 640) for picture in pictures), Score())
    assert (score.declined, score.error, score.bias, score.precision, score.recall) == (1, 1, -0.5, 0.5, 0.25)
