"""The radio link: ports, MAVLink exchanges, and a trip as a state machine.

Imports only `errors`, `locale` and `firmware.protocol`. Nothing here but `ports` reads a clock or waits.
"""

from groundstation.link.ports import Link, open_link

__all__ = ["Link", "open_link"]
