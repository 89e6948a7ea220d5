"""Missions and fences, up and down. An upload is staged, and replaces the old one whole or not at all."""

from micropython import const

from firmware.link import messages, vetting
from firmware.link.radio import Radio
from firmware.navigation.items import PLACES, Item, Items
from firmware.pilot.pilot import Pilot
from firmware.protocol import dialect

_GIVE_UP_MS = const(8000)
_FINAL_ACKS = const(5)
_ALL_KINDS = const(255)
_LIMITS = (dialect.MAX_MISSION_ITEMS, dialect.MAX_FENCE_ITEMS, 0)  # mission, fence, rally points
_GO_THERE = const(2)  # as an item's `current`
_SPARE_BYTES = const(448)  # in one piece, that a staged upload must leave to the rest of the loop


def _scale(frame: int) -> float:
    return 1.0 if frame == dialect.FRAME_NO_POSITION else 1e7


class Missions:
    def __init__(self, radio: Radio, settings: dict[str, float], pilot: Pilot) -> None:
        self._radio = radio
        self._settings = settings
        self._pilot = pilot
        self._staged: Items | None = None
        self._sender = (0, 0)
        self._kind = self._wanted = self._acks_left = self._verdict = 0
        self._last_index = -1  # of the upload just ended
        self._silent_ms = self._stalled_ms = 0

    def take(self, message: int, sender: tuple[int, int], fields: tuple) -> None:
        kind = fields[-1]
        if message in (messages.MISSION_ITEM_INT, messages.MISSION_ITEM):
            x, y, command, frame = fields[4], fields[5], fields[8], fields[11]
            if message == messages.MISSION_ITEM:
                unset = vetting.NOWHERE if command in PLACES or kind == dialect.FENCE else 0
                x, y = vetting.whole(x * _scale(frame), unset), vetting.whole(y * _scale(frame), unset)
            if fields[12] >= _GO_THERE:
                self._acks_left = 0
                verdict = vetting.vet_position(frame, x, y) if fields[12] == _GO_THERE else vetting.UNSUPPORTED
                refusal = verdict or self._pilot.go_to((x, y), 0, False)
                if refusal and not verdict:
                    self._pilot.journal.say(refusal)
                self._acknowledge(sender, verdict or (refusal and vetting.DENIED), kind)
            elif sender == self._sender and kind == self._kind:
                self._receive(fields[7], (command, frame) + fields[:4] + (x, y, fields[6]))
            return
        # A stale acknowledgement would abort the station's next transfer.
        self._acks_left, self._last_index = 0, -1
        if message == messages.MISSION_ACK:
            if sender == self._sender and kind == self._kind and fields[2] == vetting.CANCELLED:
                self._staged = None
        elif self._staged is not None and (sender != self._sender or message != messages.MISSION_COUNT):
            self._acknowledge(sender, vetting.DENIED, kind)
        elif message == messages.MISSION_CLEAR_ALL and kind == _ALL_KINDS:
            self._pilot.load(dialect.MISSION, Items())
            self._pilot.load(dialect.FENCE, Items())
            self._acknowledge(sender, vetting.ACCEPTED, kind)
        elif kind > dialect.RALLY:
            self._acknowledge(sender, vetting.UNSUPPORTED, kind)
        elif message == messages.MISSION_REQUEST_LIST:
            self._radio.send(messages.MISSION_COUNT, self._pilot.chart.items(kind).count, sender[0], sender[1], kind)
        elif message in (messages.MISSION_REQUEST, messages.MISSION_REQUEST_INT):
            self._serve(sender, kind, fields[0], message == messages.MISSION_REQUEST_INT)
        else:
            self._begin(sender, kind, fields[0] if message == messages.MISSION_COUNT else 0)

    def update(self, dt_ms: int) -> None:
        if self._staged is None and not self._acks_left:
            return
        self._silent_ms += dt_ms
        self._stalled_ms += dt_ms
        if self._silent_ms <= self._settings["MIS_RETRY_MS"]:
            return
        if self._staged is None:
            self._confirm()
        elif self._stalled_ms < _GIVE_UP_MS:
            self._request()
        else:
            self._end(vetting.CANCELLED)

    def _begin(self, sender: tuple[int, int], kind: int, count: int) -> None:
        self._sender, self._kind, self._wanted, self._stalled_ms, self._staged = sender, kind, 0, 0, None
        if count > _LIMITS[kind]:
            self._end(vetting.NO_SPACE)
        elif not count:
            self._pilot.load(kind, Items())
            self._end(vetting.ACCEPTED)
        else:
            try:
                self._staged = Items(count)
            except MemoryError:
                self._end(vetting.NO_SPACE)
            else:
                self._request()

    def _receive(self, index: int, item: Item) -> None:
        staged = self._staged
        if staged is None:
            if index == self._last_index:
                self._confirm()
            return
        if index != self._wanted:
            return
        is_home = self._kind == dialect.MISSION and index == 0
        verdict = vetting.ACCEPTED if is_home else vetting.vet_item(self._kind, item, staged.count)
        try:
            staged.put(index, item)
            bytearray(_SPARE_BYTES)
        except MemoryError:
            verdict = vetting.NO_SPACE
        self._wanted, self._stalled_ms = index + 1, 0
        if not verdict and self._wanted < staged.count:
            self._request()
            return
        if not verdict and self._kind == dialect.FENCE:
            verdict = vetting.vet_fence(staged)
        if not verdict:
            self._pilot.load(self._kind, staged)
            self._acks_left = _FINAL_ACKS
        self._last_index = index
        self._end(verdict)

    def _request(self) -> None:
        # Mission Planner listens for MISSION_REQUEST only, and every station answers it with an integer item.
        self._silent_ms = 0
        self._radio.send(messages.MISSION_REQUEST, self._wanted, self._sender[0], self._sender[1], self._kind)

    def _end(self, verdict: int) -> None:
        self._staged, self._verdict = None, verdict
        self._confirm()

    def _confirm(self) -> None:
        self._silent_ms, self._acks_left = 0, max(0, self._acks_left - 1)
        self._acknowledge(self._sender, self._verdict, self._kind)

    def _acknowledge(self, sender: tuple[int, int], result: int, kind: int) -> None:
        self._radio.send(messages.MISSION_ACK, sender[0], sender[1], result, kind)

    def _serve(self, sender: tuple[int, int], kind: int, index: int, as_integers: bool) -> None:
        chart = self._pilot.chart
        if index >= chart.items(kind).count:
            self._acknowledge(sender, vetting.BAD_INDEX, kind)
            return
        command, frame, p1, p2, p3, p4, x, y, z = chart.items(kind).get(index)
        if kind == dialect.MISSION and index == 0 and chart.home_e7 is not None:
            x, y = chart.home_e7
        if not as_integers:
            x, y = x / _scale(frame), y / _scale(frame)
        current = int(kind == dialect.MISSION and index == self._pilot.auto.index)
        self._radio.send(
            messages.MISSION_ITEM_INT if as_integers else messages.MISSION_ITEM,
            p1, p2, p3, p4, x, y, z, index, command, sender[0], sender[1], frame, current, 1, kind,
        )  # fmt: skip
