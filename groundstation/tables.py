"""Checked TOML tables, with errors in the file's own terms."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Self

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from groundstation.errors import InputError


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @classmethod
    def checked(cls, document: Mapping[str, object], source: str, prefix: str = "") -> Self:
        try:
            return cls.model_validate(document)
        except ValidationError as error:
            raise InputError("\n".join(f"{source}: {prefix}{cls._explain(each)}" for each in error.errors())) from None

    @classmethod
    def _explain(cls, problem: ErrorDetails) -> str:
        *tables, key = map(str, problem["loc"])
        where = ".".join([*tables, key])
        if problem["type"] == "model_type":
            return f"{where} must be a table, not {problem['input']!r}."
        if problem["type"] != "extra_forbidden":
            return f"{where} is {problem['input']!r}. {problem['msg'].replace('Input', 'It')}."
        table: type[BaseModel] = cls
        for name in tables:
            inner = table.model_fields[name].annotation
            assert isinstance(inner, type) and issubclass(inner, BaseModel)
            table = inner
        close = get_close_matches(key.lower(), table.model_fields, n=1)
        advice = f"Did you mean {close[0]}?" if close else f"The keys here are: {', '.join(table.model_fields)}."
        return f"{where} is not a known key. {advice}"
