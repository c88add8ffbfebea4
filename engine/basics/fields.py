"""Building blocks of the validated records: a frozen base, and the kinds of number they hold."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

# Sums of squares and products of a few such values stay finite in float64.
LARGEST = 1e15


class Frozen(BaseModel):
    """Immutable, and strict about names, so that a misspelt field is never a silent default."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)


def added(default: Any, **details: Any) -> Any:
    """A field that format 1 lacked. It is written only when set, so older files and fingerprints stay the same."""
    return Field(default, exclude_if=lambda value: value == default, **details)


def sets_added_field(record: BaseModel) -> bool:
    fields = type(record).model_fields
    return any(
        fields[name].exclude_if and getattr(record, name) != fields[name].default for name in record.model_fields_set
    )


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"{str(value).lower()} is not a number.")
    return value


_NUMERIC = BeforeValidator(_not_a_flag)

Name = Annotated[str, Field(min_length=1)]
Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST), _NUMERIC]
Amount = Annotated[float, Field(ge=0, le=LARGEST), _NUMERIC]
Positive = Annotated[float, Field(ge=1 / LARGEST, le=LARGEST), _NUMERIC]
Price = Annotated[float, Field(ge=0, le=LARGEST**3), _NUMERIC]  # a ratio of two amounts, with room to spare
Fraction = Annotated[float, Field(gt=0, lt=1), _NUMERIC]
Count = Annotated[int, Field(ge=1, le=1_000_000_000), _NUMERIC]
FacilityCount = Annotated[int, Field(ge=1, le=1000), _NUMERIC]
FacilityTally = Annotated[int, Field(ge=0, le=1000), _NUMERIC]
Label = Annotated[str, Field(max_length=40)]
