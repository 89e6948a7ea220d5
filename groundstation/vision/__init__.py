"""Counts the shrimp in a picture, or says why it cannot. Of `groundstation` it imports only `errors`."""

from groundstation.vision.counter import KINDS, STATUSES, Count, Counter
from groundstation.vision.marking import marked_jpeg
from groundstation.vision.pictures import find_pictures

__all__ = ["KINDS", "STATUSES", "Count", "Counter", "find_pictures", "marked_jpeg"]
