"""What all tables of a boat file have in common."""

import math

from pydantic import BaseModel, ConfigDict

# The default of a key that is worked out from others. No file can state it, and none is left after loading.
DERIVED = math.nan


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)

    def _derive(self, **values: float) -> None:
        """While validating, fill in keys that have no value yet. `model_fields_set` keeps what the file stated."""
        for key, value in values.items():
            held = self.__dict__[key]
            if held is None or math.isnan(held):
                self.__dict__[key] = value


class ImpossibleValueError(ValueError):
    """A key that is within its own limits but contradicts others."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(f"{key} {reason}")
