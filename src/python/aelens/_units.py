"""Values that carry a unit or a mask, as plain numbers in the library's units.

NumPy would keep such a value's digits and drop the rest. No package of units is imported: anything
with a `unit` or `units` is asked to convert itself, as astropy's, pint's and unyt's objects can,
and is refused if it cannot.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._parameters import TABLE


class Unit(NamedTuple):
    """What an argument is measured in."""

    symbol: Any
    """As a quantity's `to` takes it, or None."""
    description: str
    spellings: str = ""
    """Labels that need no conversion, in lower case. Tables have many that no package knows."""
    takes_ratios: bool = True
    """Whether a ratio, such as hours over days, stands for a plain number in this unit."""


NUMBER = Unit("", "a pure number")
DAYS = Unit("day", "in days", "d day days jd hjd bjd mjd jd_utc jd_tdb hjd_utc bjd_tdb")
PER_DAY = Unit("1/day", "a rate per day")
RADIANS = Unit("rad", "an angle", "rad radian radians")
RADIANS_PER_DAY = Unit("rad/day", "an angle per day")
MAS = Unit("mas", "an angle", "mas")
AU = Unit("au", "a length", "au")
MAGNITUDES = Unit("mag", "in magnitudes", "mag mags magnitude magnitudes mag(ab) mag(st) mag(vega)")
# An error in percent is relative to its flux, so nothing converts to this.
PLAIN_FLUX = Unit(None, "a plain number, as the flux is", takes_ratios=False)
PLAIN_MASS = Unit(None, "a plain number, as the first mass is", takes_ratios=False)

_BY_SYMBOL = {
    "": NUMBER,
    "d": DAYS,
    "1/d": PER_DAY,
    "rad": RADIANS,
    "rad/d": RADIANS_PER_DAY,
    "mas": MAS,
    "mas/yr": Unit("mas/yr", "an angle per year", "mas/yr"),
}

# By the argument's name. Any other is a pure number.
_UNITS = {
    **{name: _BY_SYMBOL.get(p.unit, Unit(p.unit, f"in {p.unit}")) for name, p in TABLE.items()},
    **dict.fromkeys(("t", "times", "t_range", "t0_par", "time_offset"), DAYS),
    **dict.fromkeys(("ra", "dec", "longitude", "latitude"), RADIANS),
    "height": Unit("m", "a length", "m"),
    **dict.fromkeys(("positions", "north", "east"), AU),
    **dict.fromkeys(("mag", "mag_error"), MAGNITUDES),
}
_LOGARITHM = re.compile(r"((m|milli|ab|st|vega) ?)?mag(s|nitudes?)?\b|dex\b", re.IGNORECASE)
_PLAIN = frozenset([float, int, bool, complex, str, type(None), np.float64, np.float32, np.int64])


def without_unit(name: str, value: Any, unit: Unit | None = None) -> Any:
    """Return the value in `unit`, by default that of the argument `name`, or raise.

    A value that carries no unit comes back as it is. The extension calls this for its scalars.
    """
    if type(value) in _PLAIN:
        return value
    try:
        return _stripped(name, value, unit or _UNITS.get(name, NUMBER))
    except RecursionError:
        raise ValueError(f"{name} cannot be read as an array: it is nested too deeply") from None


def model_without_units(model: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keywords of `light_curve`, each in its own unit."""
    return {name: without_unit(name, value) for name, value in model.items()}


def flux_unit(name: str, flux: Any) -> Unit:
    """Return a flux's own unit. Any will do, so long as its errors are put in the same."""
    unit = own_unit(name, flux)
    if unit and _LOGARITHM.match(str(unit.symbol)):
        raise ValueError(
            f"{name} is in {unit.symbol}, which is no flux: convert it with mag_to_flux"
        )
    return unit or PLAIN_FLUX


def own_unit(name: str, values: Any) -> Unit | None:
    """Return the unit that the first of the values declares, if it does."""
    while isinstance(values, (list, tuple)) and values and values[0] is not values:
        values = values[0]
    label = _label(values)
    if label is None:
        return None
    return Unit(label, f"in {label}, as {name} is", takes_ratios=False)


def _stripped(name: str, value: Any, unit: Unit) -> Any:
    if type(value) is np.ndarray:
        return _stripped(name, value.tolist(), unit) if value.dtype.kind == "O" else value
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries: leave them out first")
    if isinstance(value, (np.datetime64, np.timedelta64)):  # which float() may take as a count
        raise TypeError(f"{name} must be {unit.description}, not {value!r:.80}")
    if hasattr(value, "jd1"):  # astropy's Time and TimeDelta
        return _stripped(name, _duration(name, value), unit)
    label = _label(value)
    if label is not None:
        return _converted(name, value, label, unit)
    if isinstance(value, (memoryview, range)) or not isinstance(value, Sequence):
        return value
    if not _PLAIN.issuperset(map(type, value)):
        return [item if type(item) in _PLAIN else _stripped(name, item, unit) for item in value]
    return value


def _label(value: Any) -> Any:
    """Return the unit that a value declares, or None."""
    # pandas keeps pint's unit in the dtype, and xarray in the data.
    holders = (value, getattr(value, "dtype", None), value.data if hasattr(value, "dims") else None)
    for holder in holders:
        for attribute in ("unit", "units"):
            label = getattr(holder, attribute, None)
            if label is not None:
                return label
    return None


def _duration(name: str, time: Any) -> Any:
    if not hasattr(time, "to"):
        raise TypeError(
            f"{name} is a Time, but aelens takes days from any zero point and on any time scale: "
            "pass its .jd, on the same scale as the other times"
        )
    if time.masked and time.mask.any():
        raise ValueError(f"{name} has masked entries: leave them out first")
    return time.to("day")


def _converted(name: str, value: Any, label: Any, unit: Unit) -> Any:
    text = str(label).strip()
    if text == str(unit.symbol) or text.lower() in unit.spellings.split():
        return _digits(value)
    if text.lower() in ("", "1", "-", "---", "none", "dimensionless"):
        return _digits(value)
    symbols = [] if unit.symbol is None else [unit.symbol]
    for symbol in symbols + [""] * unit.takes_ratios:
        try:
            result = value.to(symbol)
        except Exception:  # each package has its own errors
            continue
        if str(symbol) or not _is_angle(value):
            return _digits(result)
    raise ValueError(
        f"{name} must be {unit.description}, and its unit {text!r} cannot be converted"
    )


def _is_angle(value: Any) -> bool:
    """To pint, an angle is a pure number."""
    return hasattr(value, "to_root_units") and "rad" in str(value.to_root_units().units)


def _digits(quantity: Any) -> Any:
    """Return the numbers of a quantity whose unit is the right one."""
    for attribute in ("magnitude", "value"):
        if hasattr(quantity, attribute):
            quantity = getattr(quantity, attribute)
            break
    array = np.asarray(quantity)
    return array if array.ndim else array.item()
