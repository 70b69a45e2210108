"""Numbers that carry a unit, as pint, astropy and unyt make them. NumPy would drop the unit and keep the number."""

from typing import Any

import numpy as np

from ._errors import InputError


def unit_of(value: Any) -> Any:
    """The unit of a quantity or of a column of quantities, and `None` for anything else."""
    if isinstance(value, np.ndarray) or hasattr(value, "magnitude"):
        return getattr(value, "units", getattr(value, "unit", None))
    return getattr(getattr(value, "dtype", None), "units", None)


def refuse_quantity(key: str, what: str, value: Any) -> None:
    """Raise if the value has a unit. A ratio such as mm/m has one too."""
    unit = unit_of(value)
    if unit is not None and str(unit) not in ("", "dimensionless"):
        raise InputError(
            f"{key}: {what} a quantity in {unit}; give plain numbers in the case's units, as pint's `m_as` does"
        )


def quantity_text(key: str, value: Any) -> str:
    """One pint quantity as a case file has it, such as `0.02 GPa`. The reader of cases converts it, or refuses it."""
    if not hasattr(value, "m_as") or np.ndim(value.magnitude) > 0:
        refuse_quantity(key, "it is", value)
        return repr(float(value))
    if value.dimensionless:
        return repr(float(value.m_as("")))
    return f"{float(value.magnitude)!r} {value.units:~C}"
