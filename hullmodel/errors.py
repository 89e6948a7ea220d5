"""What hullmodel raises when its input is at fault."""


class BoatFileError(ValueError):
    """A boat file is unreadable, impossible, or lacks what a calculation needs. The message names the key."""
