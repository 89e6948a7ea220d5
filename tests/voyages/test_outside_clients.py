"""`tambak sim`, met by pymavlink, MAVProxy and MAVSDK. Obedience is judged from the simulator's truth and card."""

import csv
import importlib.util
import json
import math
import os
import queue
import re
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress

import pytest

from firmware.protocol import dialect
from tests.afloat import BARRED_POND, SHOOT, at, polygon
from tests.commands import served

PATIENCE_S = 90
FENCE = [*polygon([(0, 0), (40, 0), (40, 30), (0, 30)]), at(20, 17, dialect.FENCE_OUTSIDE_CIRCLE, 1.5)]
WAYPOINT, GOAL = (10, 20), (11, 12)
MISSION = [at(*BARRED_POND.launch), at(*WAYPOINT), SHOOT]
# MAVProxy's usual list, less the modules for aircraft, and the one that fetches terrain from the internet.
MODULES = "signing,wp,rally,fence,ftp,param,arm,mode,calibration,rc,misc,cmdlong,battery"


def client(name):
    spec = importlib.util.find_spec(name)
    if spec is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"Needs {name}: `python run.py test` installs it on Linux."
        )
    return spec


def wait_for(happened):
    end_s = time.monotonic() + PATIENCE_S
    while not happened():
        assert time.monotonic() < end_s
        time.sleep(0.05)


class Pond:
    """The served boat, seen from the bank."""

    def __init__(self, address, out):
        self.address, self.out = address, out

    def sees_the_boat_at(self, place):
        def there():
            with (self.out / "truth.csv").open(encoding="ascii") as file:
                rows = list(csv.DictReader(file))[-2:-1]  # the last may be half written
            places = (BARRED_POND.frame.to_metres(float(row["lat"]), float(row["lon"])) for row in rows)
            return any(math.dist(each, place) < 2.5 for each in places)

        wait_for(there)

    def holds(self, name):
        return (self.out / "card/tambak/trip0001" / name).read_bytes()

    def pictures(self):
        return len(list(self.out.glob("card/tambak/trip0001/*.jpg")))


@pytest.fixture
def pond(request, pond_file, tmp_path):
    options = ("--listen", "tcp:127.0.0.1:0", "--time-factor", 15, "--out", tmp_path, *getattr(request, "param", ()))
    with served(pond_file, *options) as address:
        yield Pond(address, tmp_path)


class MavProxy:
    """Its prompt, with no windows."""

    def __init__(self, address, folder):
        client("MAVProxy")
        self._process = subprocess.Popen(
            [sys.executable, "-um", "MAVProxy.mavproxy", "--master", address, "--default-modules", MODULES],
            cwd=folder,
            env={**os.environ, "HOME": str(folder), "LOCALAPPDATA": str(folder)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        self._lines, self._unread, self.printed = queue.Queue(), 0, ""
        self._reader = threading.Thread(target=lambda: [self._lines.put(line) for line in self._process.stdout])
        self._reader.start()

    def type(self, line, answer=""):
        self._process.stdin.write(line + "\n")
        self._process.stdin.flush()
        self.shows(answer)

    def shows(self, pattern):
        end_s = time.monotonic() + PATIENCE_S
        while not (found := re.search(pattern, self.printed[self._unread :])):
            assert time.monotonic() < end_s, f"No '{pattern}' in:\n{self.printed}"
            with suppress(queue.Empty):
                self.printed += self._lines.get(timeout=1)
        self._unread += found.end()

    def close(self):
        with self._process:
            self._process.kill()
            self._reader.join()


def write_items(path, items):
    rows = ["QGC WPL 110"]
    for index, (command, frame, p1, p2, x, y, z) in enumerate(items):
        scale = 1 if frame == dialect.FRAME_NO_POSITION else 1e7
        rows.append("\t".join(map(str, (index, 0, frame, command, p1, p2, 0, 0, x / scale, y / scale, z, 1))))
    path.write_text("\n".join(rows) + "\n", encoding="ascii")


def read_items(path):
    """Command, p1, latitude and longitude."""
    rows = [line.split() for line in path.read_text(encoding="ascii").splitlines()[1:]]
    return [float(row[column]) for row in rows for column in (3, 4, 8, 9)]


@pytest.mark.parametrize("pond", [("--passphrase", "pond")], indirect=True)
def test_mavproxy_works_a_signed_boat(pond, tmp_path):
    with closing(MavProxy(pond.address, tmp_path)) as proxy:
        proxy.shows("T271 Ignored an unsigned")
        proxy.type("signing key neighbour", "T270 Ignored a message signed with a wrong key")
        proxy.type("signing key pond", r"Received \d+ parameters")
        proxy.type("param set STN_SETTLE_S 2")
        for module, items in (("fence", FENCE), ("wp", MISSION)):
            sent, back = tmp_path / f"{module}-up.txt", tmp_path / f"{module}-down.txt"
            write_items(sent, items)
            proxy.type(f"{module} load {sent.name}", f"Sent all {len(items)} ")
            proxy.shows("MISSION_ACK.*ACCEPTED")
            proxy.type(f"{module} save {back.name}", f"Saved {len(items)} ")
            assert read_items(back) == pytest.approx(read_items(sent), abs=1e-6)
        proxy.type("param fetch STN_SETTLE_S", r"STN_SETTLE_S = 2\.0")
        proxy.type("arm throttle", "T101 Armed")
        proxy.type("mode auto", "T120 Mission done")
        pond.sees_the_boat_at(WAYPOINT)
        proxy.type("guided {} {} 0".format(*BARRED_POND.frame.to_position(*GOAL)), "Mode GUIDED")
        pond.sees_the_boat_at(GOAL)
        proxy.type("cammsg", "T110 Picture stored")
        proxy.type("mode rtl", "T122 Home")
        pond.sees_the_boat_at(BARRED_POND.launch)
        proxy.type("disarm", "T102 Disarmed")
        proxy.type("ftp list trip0001", "p0002.jpg")
        proxy.type("ftp get trip0001/index.csv index.csv", "Wrote")
        wait_for(lambda: (tmp_path / "index.csv").stat().st_size)  # it says so before it closes the file
    assert (tmp_path / "index.csv").read_bytes() == pond.holds("index.csv")
    assert pond.pictures() == 2


def test_pymavlink_works_the_boat(pond):
    from pymavlink import mavftp, mavutil

    def hear(*kinds, wanted=lambda message: True):
        while not wanted(message := boat.recv_match(type=list(kinds), blocking=True, timeout=PATIENCE_S)):
            assert time.monotonic() < end_s
        assert message, kinds
        return message

    def told(text):
        hear("STATUSTEXT", wanted=lambda message: text in message.text)

    end_s = time.monotonic() + 3 * PATIENCE_S
    with closing(mavutil.mavlink_connection(pond.address)) as boat:
        hear("HEARTBEAT")
        boat.param_fetch_all()
        hear("PARAM_VALUE", wanted=lambda message: len(boat.params) == message.param_count)
        boat.param_set_send("STN_SETTLE_S", 2)
        assert hear("PARAM_VALUE").param_value == 2
        for kind, items in ((dialect.FENCE, FENCE), (dialect.MISSION, MISSION)):
            boat.mav.mission_count_send(1, 1, len(items), kind)
            while (asked := hear("MISSION_REQUEST", "MISSION_ACK")).get_type() == "MISSION_REQUEST":
                command, frame, p1, p2, *place = items[asked.seq]
                boat.mav.mission_item_int_send(1, 1, asked.seq, frame, command, 0, 1, p1, p2, 0, 0, *place, kind)
            for index, item in enumerate(items):
                boat.mav.mission_request_int_send(1, 1, index, kind)
                back = hear("MISSION_ITEM_INT")
                assert (back.command, back.frame, back.param1, back.param2, back.x, back.y, back.z) == item
        boat.arducopter_arm()
        boat.set_mode("AUTO")
        told("Mission done")
        boat.set_mode("GUIDED")
        boat.mav.set_position_target_global_int_send(0, 1, 1, 6, 0xFF8, *at(*GOAL)[4:6], *[0] * 9)
        pond.sees_the_boat_at(GOAL)
        boat.mav.command_long_send(1, 1, 203, 0, 0, 0, 0, 0, 1, 0, 0)
        told("Picture stored")
        boat.set_mode_rtl()
        told("Home")
        pond.sees_the_boat_at(BARRED_POND.launch)
        ftp = mavftp.MAVFTP(boat, 1, 1)
        ftp.cmd_get(["trip0001/index.csv"], callback=lambda _: None)
        ftp.process_ftp_reply("OpenFileRO", timeout=PATIENCE_S)
    assert (ftp.get_result, pond.pictures()) == (pond.holds("index.csv"), 2)


def test_mavsdk_works_the_boat(request, tmp_path):
    client("mavsdk")
    from mavsdk import ComponentType, Configuration, Mavsdk
    from mavsdk.plugins.action import Action
    from mavsdk.plugins.ftp import Ftp, FtpResult
    from mavsdk.plugins.mavlink_direct import MavlinkDirect, MavlinkMessage
    from mavsdk.plugins.mission_raw import MissionItem, MissionRaw
    from mavsdk.plugins.param import Param
    from mavsdk.plugins.telemetry import Telemetry

    def raw(items, kind):
        return [
            MissionItem(index, frame, command, int(index == 0), 1, p1, p2, 0, 0, x, y, z, kind)
            for index, (command, frame, p1, p2, x, y, z) in enumerate(items)
        ]

    def plain(items):
        return [(each.command, each.frame, each.param1, each.param2, each.x, each.y, each.z) for each in items]

    pond = request.getfixturevalue("pond")
    with Mavsdk(Configuration.create_with_component_type(ComponentType.GROUND_STATION)) as sdk:
        sdk.add_any_connection(pond.address.replace("tcp:", "tcpout://"))
        boat = sdk.first_autopilot(PATIENCE_S)
        action, mission, parameters, telemetry = Action(boat), MissionRaw(boat), Param(boat), Telemetry(boat)
        parameters.set_param_float("STN_SETTLE_S", 2)
        everything = parameters.get_all_params()
        assert {each.name: each.value for each in everything.float_params}["STN_SETTLE_S"] == 2
        assert {each.name: each.value for each in everything.int_params}["BATT_CELLS"] == 3
        mission.upload_geofence(raw(FENCE, dialect.FENCE))
        mission.upload_mission(raw(MISSION, dialect.MISSION))
        assert (plain(mission.download_geofence()), plain(mission.download_mission())) == (FENCE, MISSION)
        wait_for(lambda: telemetry.health().is_armable and telemetry.health().is_home_position_ok)

        action.arm()
        mission.start_mission()
        wait_for(mission.is_mission_finished)
        pond.sees_the_boat_at(WAYPOINT)
        action.goto_location(*BARRED_POND.frame.to_position(*GOAL), 0, math.nan)
        pond.sees_the_boat_at(GOAL)
        # Its camera plugin wants a camera that is a component of its own, so the command goes as it is.
        direct, proofs = MavlinkDirect(boat), []
        direct.subscribe_message("CAMERA_FEEDBACK", lambda message, _: proofs.append(message))
        direct.send_message(MavlinkMessage("COMMAND_LONG", 0, 0, 1, 1, json.dumps({"command": 2000, "param3": 1})))
        wait_for(lambda: proofs)
        action.return_to_launch()
        pond.sees_the_boat_at(BARRED_POND.launch)
        action.disarm()

        ftp, results = Ftp(boat), []
        assert "p0002.jpg" in [each.name for each in ftp.list_directory("trip0001").entries]
        ftp.download_async("trip0001/p0002.jpg", str(tmp_path), True, lambda result, *_: results.append(result))
        wait_for(lambda: results and results[-1] != FtpResult.NEXT)
        assert results[-1] == FtpResult.SUCCESS
    assert (tmp_path / "p0002.jpg").read_bytes() == pond.holds("p0002.jpg")
