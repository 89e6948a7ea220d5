import io
import tarfile
from functools import partial
from random import Random

import pytest

from firmware.protocol import events
from tests import hotspot
from tests.afloat import SHOOT
from tests.hotspot import Moored, answer, connect

FILES = {
    "index.csv": b"survey_id,station,lat,lon,utc,depth_m,status,file\n"
    b"7,1,-7.8,109.9,2026-03-30T02:15:04Z,1,ok,p0001.jpg\n",
    "log.csv": b"",
    "p0001.jpg": Random(1).randbytes(70_001),
    "p0002.jpg": Random(2).randbytes(1024),
}


@pytest.fixture
def boat(board, aboard):
    trip = board.storage.card / "tambak/trip0003"
    trip.mkdir(parents=True)
    for name, content in {**FILES, "notes.txt": b"private", "../../p0001.jpg": b"private"}.items():
        (trip / name).write_bytes(content)
    boat = Moored(board, aboard, wifi_name="Kapal 1")
    with board.wifi.bridged() as boat.address:
        boat.get = partial(hotspot.get, boat.address, boat.step)
        boat.longest_pass_us = 0
        yield boat
    board.reset()


def test_it_is_on_with_its_password_only_while_disarmed(boat):
    wifi = boat.board.wifi
    assert (wifi.on, wifi.name, wifi.password) == (True, "Kapal 1", "udang vaname")
    client = connect(boat.address, b"GET /trip0003.tar HTTP/1.1\r\n\r\n")
    boat.run(0.15)
    boat.armed = True
    boat.step()
    assert not wifi.on and 0 < len(answer(client, boat.step)) < 70_000
    boat.armed = False
    boat.run(4)
    assert boat.get("/")[0] == 200 and boat.said == [events.WIFI_ON] * 2


def test_a_password_too_short_for_wpa2_gives_no_open_network(board, aboard):
    boat = Moored(board, aboard, wifi_password="udang")
    boat.run(10)
    assert not board.wifi.on and boat.said == [events.WIFI_FAILED]


def test_the_pages_lead_to_every_file(boat):
    front = boat.get("/")[2].decode()
    assert "href=/trip0003/" in front and "href=/trip0003.tar" in front and "2026-03-30T02:15:04Z" in front
    page = boat.get("/trip0003/")[2].decode()
    for name, content in FILES.items():
        assert f"href={name}" in page and boat.get(f"/trip0003/{name}")[::2] == (200, content)
    assert boat.get("/trip0003/p0001.jpg", method="HEAD")[1]["Content-Type"] == "image/jpeg"


def test_a_trip_is_a_tar_file_that_resumes_anywhere(boat):
    _, headers, whole = boat.get("/trip0003.tar")
    with tarfile.open(fileobj=io.BytesIO(whole)) as archive:
        found = {member.name: archive.extractfile(member).read() for member in archive}
    assert found == {"tambak/format.txt": b"1\n", **{f"tambak/trip0003/{name}": FILES[name] for name in FILES}}
    for first in (1, 512, 513, 2000, 40_000, len(whole) - 1):
        resumed = boat.get("/trip0003.tar", f"Range: bytes={first}-", f"If-Range: {headers['ETag']}")
        assert resumed[::2] == (206, whole[first:])
    assert boat.get("/trip0003.tar", "Range: bytes=500-4000")[2] == whole[500:4001]
    assert boat.get("/trip0003.tar", f"Range: bytes={len(whole)}-")[0] == 416

    (boat.board.storage.card / "tambak/trip0003/index.csv").write_bytes(FILES["index.csv"].replace(b"03-30", b"04-30"))
    assert boat.get("/trip0003.tar", "Range: bytes=9-", f"If-Range: {headers['ETag']}")[0] == 200


def test_only_the_boats_files_are_served_and_none_is_written(boat):
    paths = "/../p0001.jpg /trip0003/../../p0001.jpg /secrets.json /trip0003/notes.txt /trip0004/ /trip0004.tar x"
    assert {boat.get(path)[0] for path in paths.split()} == {404}
    assert {boat.get("/trip0003/p0001.jpg", method=method)[0] for method in ("PUT", "POST", "DELETE")} == {405}
    assert b"notes" not in boat.get("/trip0003/list")[2]


def test_the_card_is_let_go_and_a_missing_one_is_named(boat):
    boat.get("/")
    boat.run(6)
    assert not boat.card.mounted
    boat.board.storage.card = None
    status, _, page = boat.get("/")
    assert status == 503 and b"Kartu memori" in page


def test_silent_stalled_and_malformed_clients_hold_up_nobody(boat):
    (boat.board.storage.card / "tambak/trip0003/p0009.jpg").write_bytes(bytes(12_000_000))
    stalled = connect(boat.address, b"GET /trip0003/p0009.jpg HTTP/1.1\r\n\r\n")
    idle = [connect(boat.address, start) for start in (b"", b"", b"GET / HT", b"")]
    assert boat.get("/trip0003/p0001.jpg")[2] == FILES["p0001.jpg"]
    assert {answer(client, boat.step) for client in idle} == {b""}
    random = Random(0)
    odd = [b"\r\n\r\n", b"GET\n\n", b"GET /\xff\n\n", b"A" * 9000, b"GET /list x\nRange: bytes=9-1,a-\n\n"]
    for request in odd + [random.randbytes(200) + b"\n\n" for _ in range(20)]:
        assert answer(connect(boat.address, request), boat.step)[:5] in (b"", b"HTTP/")
    connect(boat.address, b"GET /trip0003.tar HTTP/1.1\r\n\r\n").close()
    boat.run(70)
    assert not boat.card.mounted and len(answer(stalled, boat.step)) < 12_000_000
    assert boat.get("/")[0] == 200 and boat.said == [events.WIFI_ON]
    assert boat.longest_pass_us < 400_000  # the first mount writes format.txt


@pytest.mark.parametrize("interpreter", ["cpython", "micropython"])
def test_a_boat_hands_over_its_trip_once_it_is_disarmed(afloat, request, interpreter):
    micropython = request.getfixturevalue("micropython") if interpreter == "micropython" else None
    boat = afloat(micropython=micropython, secrets={"wifi_password": "udang vaname"})
    wifi = boat.sim.board.wifi
    assert wifi.on
    boat.sail(SHOOT)
    assert not wifi.on
    boat.until_said(events.PICTURE_STORED, 60)
    boat.arm(0)
    boat.until_said(events.WIFI_ON, 20)
    with wifi.bridged() as address:
        get = partial(hotspot.get, address, boat.step)
        assert b"href=/trip0001/" in get("/")[2] and b"href=p0001.jpg" in get("/trip0001/")[2]
        assert get("/trip0002/")[0] == 404 and get("/list")[2] == b"trip0001\t0\n"
        _, headers, whole = get("/trip0001.tar")
        assert get("/trip0001.tar", "Range: bytes=3000-", f"If-Range: {headers['ETag']}")[2] == whole[3000:]
    with tarfile.open(fileobj=io.BytesIO(whole)) as archive:
        found = {boat.sim.card / member.name: archive.extractfile(member).read() for member in archive}
    assert found == {file: file.read_bytes() for file in boat.sim.card.rglob("*.*")}


def test_a_boat_without_a_password_has_no_wifi(afloat):
    boat = afloat(secrets={"wifi_name": "Kapal 1"})
    boat.run(5)
    assert not boat.sim.board.wifi.on
