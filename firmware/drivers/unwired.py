"""What stands in where the pin map gives nothing usable. To its driver, the part is simply not there."""

from firmware.drivers.card import Card


class Unwired:
    """A pin or a bus."""

    def read(self, *arguments: object, **options: object) -> None:
        pass

    def readfrom_mem(self, *arguments: object) -> bytes:
        raise OSError(19)  # ENODEV

    init = write = write_readinto = value = duty_ns = irq = read
    writeto = readfrom_mem


class NoCard(Card):
    def mount(self) -> bool:
        return False
