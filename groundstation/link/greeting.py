"""Finding a boat on a link: who it is, how it is set, and where it lies."""

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from groundstation.errors import JobError
from groundstation.link.exchanges import Exchange, ReadParameters, Request, Result
from groundstation.link.radio import BOAT, Radio

_HEARTBEAT_PATIENCE_S = 10.0
_FIX_PATIENCE_S = 90.0


class Greeting:
    """Stepped with bytes and a clock until `done`. What it learns is in `radio.boat`. Raises JobError.

    It has `answered` earlier, with all but a position.
    """

    def __init__(self, radio: Radio) -> None:
        self._radio = radio
        self._began_s: float | None = None
        self._exchanges: list[Exchange] = [
            Request("the request for its version", mavlink.MAVLINK_MSG_ID_AUTOPILOT_VERSION),
            ReadParameters(),
        ]
        self.answered = self.awaiting_fix = self.done = False

    def step(self, received: bytes, now_s: float) -> bytes:
        radio = self._radio
        messages = radio.receive(received, now_s)
        self._began_s = now_s if self._began_s is None else self._began_s
        if not self.answered and any(message.get_type() == "HEARTBEAT" for message in messages):
            # Another ground station may have slowed or stopped the boat's reports.
            radio.mav.request_data_stream_send(*BOAT, mavlink.MAV_DATA_STREAM_ALL, 4, 1)
        if radio.boat.mode is None:
            if now_s - self._began_s > _HEARTBEAT_PATIENCE_S:
                raise JobError(self._silence())
        elif not radio.boat.is_boat:
            raise JobError("The vehicle on this link is not a boat. Check the radios' net id.")
        elif self._exchanges:
            result = self._exchanges[0].step(radio, messages)
            if result is Result.DONE:
                self._exchanges.pop(0)
            elif result is not Result.PENDING:
                raise JobError(
                    f"The boat is heard, but did not answer {self._exchanges[0].what}. Check the radio's antenna."
                )
        elif "PWR_STEP_MPS" not in radio.boat.parameters:
            raise JobError("The boat on this link does not run the Tambak firmware.")
        else:
            self.answered = radio.boat.used_wh is not None and radio.boat.clock_s > 0
            self.done = self.answered and radio.boat.position is not None
            self.awaiting_fix = radio.boat.position is None
            if not self.done and now_s - self._began_s > _FIX_PATIENCE_S:
                raise JobError("The boat has no GNSS fix. Give its antenna a clear view of the sky, and try again.")
        return radio.outgoing()

    def _silence(self) -> str:
        signing = self._radio.signing
        if signing.unverified:
            lack = "the key on this laptop is wrong for it" if signing.keys else "this laptop has no key for it"
            return (
                f"The boat signs its messages, and {lack}. Connect the boat by USB cable and run `tambak pair`, with "
                "the same --data. If your boat is off, this is a neighbour's: change the radios' net id."
            )
        heard = "Bytes arrive, but no heartbeat from a boat" if self._radio.bytes_heard else "Nothing was heard"
        return (
            f"The boat does not answer. {heard} in {_HEARTBEAT_PATIENCE_S:.0f} s. Check that it is switched on, that "
            "both radios show a steady green light, and that they run at 57600 baud."
        )
