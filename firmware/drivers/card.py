"""The SD card, laid out as firmware.protocol.card says. Any write may raise OSError."""

import os

import vfs
from machine import SDCard
from micropython import const

from firmware.protocol import card

_MOUNT = "/sd"
_ROOT = _MOUNT + "/" + card.ROOT
_LARGEST_PICTURE = const(1_000_000)
_LOAN_PASSES = const(100)


class Card:
    def __init__(self, device: SDCard) -> None:
        self._device = device
        self._folder = ""
        self._pictures = self._lent = 0
        self._logged = False
        self.mounted = False

    def mount(self) -> bool:
        """A missing card shows only here. One written by a newer firmware is left alone."""
        if self.mounted:
            return True
        try:
            self._device.ioctl(2, 0)  # or the driver would take a card that was put back for one still set up
            vfs.mount(self._device, _MOUNT)
        except OSError:
            return False
        try:
            self.mounted = self._claim()
        except OSError:
            pass
        if not self.mounted:
            vfs.umount(_MOUNT)
        return self.mounted

    def release(self) -> None:
        """End the trip. Called each pass while disarmed, it lets go of the card once nobody is reading it."""
        self._folder = ""
        if self._lent:
            self._lent -= 1
        elif self.mounted:
            self.mounted = False
            vfs.umount(_MOUNT)

    def lend(self, path: str) -> str:
        """Where a reader finds `path`, which cannot lead out of Tambak's folder. The card stays mounted for 5 s."""
        if ".." in path or "\\" in path or ":" in path or "\0" in path:
            raise OSError(2)  # ENOENT
        if not self.mount():
            raise OSError(19)  # ENODEV
        self._lent = _LOAN_PASSES
        return (_ROOT + "/" + path.lstrip("./")).rstrip("/")

    def has_room(self) -> bool:
        """For one more picture. It costs a few writes, so do not ask each pass.

        statvfs may read the whole FAT, which outlasts the watchdog. A seek past a file's end claims just the clusters
        that it needs, and stops short on a full card.
        """
        path = _ROOT + "/room.tmp"
        try:
            if not self.mount():
                return False
            with open(path, "wb") as file:
                reached = file.seek(_LARGEST_PICTURE)
            os.remove(path)
        except OSError:
            return False
        return reached == _LARGEST_PICTURE

    def new_picture(self) -> str:
        """The name for the next picture."""
        self._begin_trip()
        self._pictures += 1
        return f"p{self._pictures:04d}.jpg"

    def path_of(self, name: str) -> str:
        return self._folder + "/" + name

    def add_row(self, cells: tuple[str, ...]) -> None:
        self._begin_trip()
        with open(self.path_of(card.INDEX_FILE), "a") as index:
            index.write(",".join(cells) + "\n")

    def add_log(self, text: str) -> None:
        """One row, without its line end. It begins a trip if none is under way."""
        self._begin_trip()
        with open(self.path_of(card.LOG_FILE), "a") as log:
            log.write(("" if self._logged else "utc,lat,lon,charge,event\n") + text + "\n")
        self._logged = True

    def _claim(self) -> bool:
        if card.ROOT not in [name.lower() for name in os.listdir(_MOUNT)]:
            os.mkdir(_ROOT)
        path = _ROOT + "/" + card.FORMAT_FILE
        version = ""
        try:
            with open(path) as file:
                version = file.read().strip()
        except OSError as error:
            if error.args[0] != 2:  # ENOENT
                raise
        if not version:
            with open(path, "w") as file:
                file.write(f"{card.FORMAT}\n")
        return version in ("", str(card.FORMAT))

    def _begin_trip(self) -> None:
        if self._folder:
            return
        if not self.mount():
            raise OSError("no card")
        last = 0
        for entry in os.ilistdir(_ROOT):
            name = entry[0]
            number = name[len(card.TRIP_PREFIX) :]
            if name.lower().startswith(card.TRIP_PREFIX) and number.isdigit():
                last = max(last, int(number))
        folder = f"{_ROOT}/{card.TRIP_PREFIX}{last + 1:04d}"
        os.mkdir(folder)
        with open(folder + "/" + card.INDEX_FILE, "w") as index:
            index.write(",".join(card.COLUMNS) + "\n")
        self._folder, self._pictures, self._logged = folder, 0, False
