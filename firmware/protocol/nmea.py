"""NMEA 0183, from any talker. Numbers are read as integers, since a 32-bit float would lose a metre."""

from math import cos, radians, sin

_LONGEST_LINE = 400
_METRES_PER_HDOP = 1.5  # NMEA states no accuracy, so this is an assumption


def _scaled(text: str, decimals: int) -> int:
    whole, _, fraction = text.partition(".")
    return int(whole + (fraction + "0000000")[:decimals])


def _angle_e7(text: str, side: str, sides: tuple[str, str], most_deg: int) -> int:
    degrees, minutes_e7 = divmod(_scaled(text, 7), 1_000_000_000)
    angle = degrees * 10_000_000 + (minutes_e7 + 30) // 60
    if not text or minutes_e7 >= 600_000_000 or not 0 <= angle <= most_deg * 10_000_000:
        raise ValueError
    return -angle if sides.index(side) else angle


def position_e7(fields: list[str]) -> "tuple[int, int] | None":
    """Latitude and longitude, if this is a GGA or an RMC with a measured fix. `fields[1]` is then its time of day."""
    try:
        if fields[0][2:] == "GGA" and 1 <= int(fields[6]) <= 5:
            at = 2
        elif fields[0][2:] == "RMC" and fields[2] == "A":
            at = 3
        else:
            return None
        lat = _angle_e7(fields[at], fields[at + 1], ("N", "S"), 90)
        return lat, _angle_e7(fields[at + 2], fields[at + 3], ("E", "W"), 180)
    except (ValueError, IndexError):
        return None


class NmeaReader:
    def __init__(self) -> None:
        self._pending = b""
        self._half = ["", ""]

    def feed(self, data: bytes) -> list[list[str]]:
        """The fields of each sound sentence that `data` completes. A line is read from its last `$`."""
        lines = (self._pending + data).split(b"\n")
        self._pending = lines.pop()[-_LONGEST_LINE:]
        sentences = []
        for line in lines:
            start, end = line.rfind(b"$"), len(line.rstrip()) - 3
            if not 0 <= start < end or line[end] != 42:  # an asterisk
                continue
            body, check = line[start + 1 : end], 0
            for byte in body:
                check ^= byte
            try:
                if check == int(line[end + 1 : end + 3].decode(), 16):
                    sentences.append(body.decode().split(","))
            except ValueError:
                pass
        return sentences

    def solution(self, fields: list[str]) -> "tuple | None":  # type: ignore[type-arg, unused-ignore]
        """Give it each sentence. At the second of an epoch's GGA and RMC, it answers as `ubx.solution` does."""
        if fields[0][2:] not in ("GGA", "RMC") or len(fields) < 10:
            return None
        other, self._half = self._half, fields
        if other[1] != fields[1] or other[0][2:] in ("", fields[0][2:]):
            return None
        self._half = ["", ""]
        gga, rmc = (fields, other) if fields[0][2:] == "GGA" else (other, fields)
        position = position_e7(rmc) and position_e7(gga)
        try:
            satellites, hdop_e2 = int(gga[7] or 0) & 0xFF, _scaled(gga[8], 2)
            height_mm, knots_e3, course_e2 = _scaled(gga[9], 3), _scaled(rmc[7], 3), _scaled(rmc[8], 2) % 36000
            if satellites < 4 or not (
                position and 0 < hdop_e2 < 9999 and abs(height_mm) < 20_000_000 and 0 <= knots_e3 < 999_999
            ):
                return 0, satellites, 0xFFFF, None
            date, clock = int(rmc[9] or 0), int(rmc[1][:6])
        except ValueError:
            return None
        # Some receivers leave the course out while they creep, and such a speed points nowhere.
        speed_mps, course = knots_e3 * 0.000514444 if rmc[8] else 0.0, radians(course_e2 / 100)
        utc = (2000 + date % 100, date // 100 % 100, date // 10000, clock // 10000, clock // 100 % 100, clock % 100)
        velocity = (speed_mps * cos(course), speed_mps * sin(course))
        rest = (hdop_e2 * _METRES_PER_HDOP / 100, utc if 0 < date < 320000 and 0 <= clock < 240000 else ())
        return 3, satellites, hdop_e2, position + (height_mm,) + velocity + rest
