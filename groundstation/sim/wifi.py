"""The board's Wi-Fi."""


class Wifi:
    def power_off(self) -> None:
        """The board restarts."""
