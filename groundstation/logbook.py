"""Writes a trip into the farm's store as it goes, so that a crash or a flat laptop loses seconds at most."""

from firmware.protocol import events
from groundstation.link.trip import State, Trip
from groundstation.store import Farm

_TRACK_PERIOD_S = 1.0
_POINTS_PER_WRITE = 10


class Logbook:
    def __init__(self, farm: Farm, trip_id: int) -> None:
        self._farm, self._trip_id = farm, trip_id
        self._track: list[tuple[float, float, float, float | None]] = []
        self._next_point_s = 0.0
        self._pictured: set[int] = set()
        self._said = 0
        self._state: State | None = None

    def keep(self, trip: Trip) -> list[str]:
        """Store what is new. Returns what the boat has said that the operator should hear."""
        farm, boat, t_s = self._farm, trip.boat, trip.duration_s
        if trip.state is State.SAILING and boat.position and t_s >= self._next_point_s:
            self._next_point_s = t_s + _TRACK_PERIOD_S * 0.9
            self._track.append((t_s, *boat.position, trip.used_wh))
        for station in sorted(trip.pictures.keys() - self._pictured):
            self._pictured.add(station)
            farm.mark_pictured(self._trip_id, station, *trip.pictures[station], t_s)
        said, self._said = boat.said[self._said :], len(boat.said)
        for code, text in said:
            if code != events.PICTURE_STORED:
                farm.add_event(self._trip_id, t_s, f"T{code}", text)

        if trip.state is not self._state or len(self._track) >= _POINTS_PER_WRITE:
            self._state = trip.state
            farm.add_track(self._trip_id, self._track)
            self._track = []
            if trip.state is State.ENDED:
                farm.end_trip(self._trip_id, trip.reason, t_s, trip.used_wh)
            else:
                farm.update_trip(self._trip_id, trip.state, t_s, trip.used_wh)
        return [text for code, text in said if events.is_alarm(code)]
