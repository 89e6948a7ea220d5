"""Message signing, so that a neighbour's radio cannot drive the boat. Times are in 10 µs since 2015."""

from hashlib import sha256

from micropython import const

from firmware.protocol import events

_FILE = "/signed_until"
_UNIX_2015 = 142_007_040_000_000
_LATEST = 0xFFFFFFFFFFFF
_PER_MS = const(100)
_MINUTE = const(6_000_000)
_DAY = 8_640_000_000
_MOST_STREAMS = const(8)
_SAVE_EVERY_MS = const(60_000)


class Signing:
    def __init__(self, passphrase: str) -> None:
        self._key = sha256(passphrase.encode()).digest()
        self._streams: dict[bytes, int] = {}
        self._uptime_ms = self._saved_ms = 0
        self._unsaved = self.dated = False
        try:
            with open(_FILE, "rb") as file:
                stored = file.read()
        except OSError:
            stored = b""
        # It is signed too, so a damaged file, or one from another passphrase, counts for nothing.
        self._clock = int.from_bytes(stored[:6], "little") if stored[6:] == self._signature(stored[:6]) else 0
        self._floor = self._clock  # no new stream may be this old

    def sign(self, frame: memoryview) -> None:
        """Fill in its last 13 bytes."""
        frame[-13] = 0  # the link's id
        frame[-12:-6] = self._stamp()
        frame[-6:] = self._signature(frame[:-6])

    def check(self, frame: bytes) -> int:
        """The event code of why the frame must be ignored, or 0. An unsigned frame is given as empty."""
        if not frame:
            return events.UNSIGNED
        if frame[-6:] != self._signature(frame[:-6]):
            return events.WRONG_KEY
        streams, stream = self._streams, frame[5:7] + frame[-13:-12]  # system, component and link
        stamp = int.from_bytes(frame[-12:-6], "little")
        if stamp <= (streams.get(stream) or max(self._floor, self._clock - _MINUTE)):
            return events.STALE_SIGNATURE
        if stream not in streams and len(streams) == _MOST_STREAMS:
            self._floor = max(streams.values())
            streams.clear()
        streams[stream], self._clock = stamp, max(self._clock, stamp)
        self._unsaved = self._unsaved or frame[7] != 0  # a replayed heartbeat does no harm
        return 0

    def date(self, unix_us: int) -> None:
        """Take the first GNSS time since the boot."""
        now, self.dated = unix_us // 10 - _UNIX_2015, True
        booted = now - self._uptime_ms * _PER_MS
        if 0 < now < self._floor - _DAY and not self._streams:
            # A laptop set to a later year left this, and it would shut out every station whose clock is right.
            self._clock = self._floor = 0
        self._clock, self._floor = max(self._clock, now), max(self._floor, booted)

    def update(self, dt_ms: int, armed: bool) -> None:
        self._uptime_ms += dt_ms
        self._clock += dt_ms * _PER_MS
        # A write to the flash stalls the chip, so it waits until the boat is disarmed.
        if self._unsaved and not armed and self._uptime_ms - self._saved_ms >= _SAVE_EVERY_MS:
            self.save()

    def save(self) -> None:
        self._unsaved, self._saved_ms, stamp = False, self._uptime_ms, self._stamp()
        try:
            with open(_FILE, "wb") as file:
                file.write(stamp + self._signature(stamp))
        except OSError:
            self._unsaved = True

    def _stamp(self) -> bytes:
        self._clock = min(self._clock + 1, _LATEST)
        return self._clock.to_bytes(6, "little")

    def _signature(self, data: "bytes | memoryview") -> bytes:
        hashed = sha256(self._key)
        hashed.update(data)
        return hashed.digest()[:6]
