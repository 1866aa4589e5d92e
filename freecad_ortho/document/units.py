"""Lengths as people give them, and as people read them."""

from __future__ import annotations

import math
import re
import unicodedata
from numbers import Real

from FreeCAD import Units

from ..dimensioning import notation
from ..errors import OrthoError
from ..model.planes import FARTHEST, SHORTEST, tidy
from ..text import tr

# Not Units.Quantity(text): 0.20.2 cannot read 1 1/2", and both hosts read 1,000 mm as 1 mm.
_TERM = re.compile(
    r"""(?:(?:(?P<whole>\d+)(?:\s+|-))?(?P<above>\d+)\s*/\s*(?P<below>\d+)
        |(?P<decimal>(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?))
        \s*(?:(?P<unit>[a-zA-Z]+|''|["'])(?:(?<=in|ft)\.(?!\d))?)?\s*""",
    re.VERBOSE | re.ASCII,
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_TYPOGRAPHY = {
    "\N{MINUS SIGN}": "-",
    "\N{NO-BREAK SPACE}": " ",
    "\N{NARROW NO-BREAK SPACE}": " ",
    "\N{DOUBLE PRIME}": '"',
    "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
    "\N{PRIME}": "'",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{MICRO SIGN}": "u",
    "\N{GREEK SMALL LETTER MU}": "u",
    "\N{EN DASH}": "-",
    "\N{THIN SPACE}": " ",
    "\N{FRACTION SLASH}": "/",
}
_METRIC = {"nm": 1e-6, "um": 1e-3, "mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1e3, "km": 1e6}
_IMPERIAL = {
    **dict.fromkeys(("thou", "mil"), 0.0254),
    **dict.fromkeys(("in", "inch", "inches", '"', "''"), 25.4),
    **dict.fromkeys(("ft", "foot", "feet", "'"), 304.8),
    "yd": 914.4,
}
_UNITS = _METRIC | _IMPERIAL
_LONGEST_TEXT = 80
_IN_FRACTIONS = 5
"""The unit system "Building US"."""
_UNSEEN = 1e-6


def millimetres(value: object) -> float:
    """A number of millimetres, a Quantity or text with a unit, as a float."""
    if isinstance(value, str):
        result = _read(value)
    elif isinstance(value, Units.Quantity) and value.Unit == Units.Length:
        result = value.Value
    else:
        result = _plain(value, tr("{value} is not a length.", value=_shown(value)))
    if not math.isfinite(result):
        raise OrthoError(tr("{value} is not a finite length.", value=_shown(value)))
    if abs(result) > FARTHEST:
        raise OrthoError(
            tr("{value} is beyond the limit of {most}.", value=_shown(value), most=show(FARTHEST))
        )
    return tidy(result)


def size(value: object) -> float:
    """As `millimetres`, for the length of a block."""
    result = millimetres(value)
    if result < SHORTEST:
        raise OrthoError(tr("a length must be above zero, and {value} is not.", value=show(result)))
    return result


def number(value: object) -> float:
    """A finite number with no unit."""
    complaint = tr("{value} is not a finite number.", value=_shown(value))
    result = _plain(value, complaint)
    if not math.isfinite(result):
        raise OrthoError(complaint)
    return result


def show(length: float) -> str:
    """In the user's units. Only for reading: the text is rounded.

    It has more digits than the preferences ask for where those would show 23/32 in as 0.72 or 3/4.
    """
    quantity = Units.Quantity(length, Units.Length)
    if not math.isfinite(length):
        return str(quantity.UserString)
    form, factor = quantity.Format, quantity.getUserPreferred()[1]
    if Units.getSchema() == _IN_FRACTIONS:
        if abs(math.remainder(length, notation.INCH.size / 64)) > _UNSEEN:
            return show_fine(length)
        form["Denominator"] = 64
    else:
        most = 5 if is_imperial() else round(3 + math.log10(factor))
        value, digits = length / factor, form["Precision"]
        exact = (n for n in range(digits, most + 1) if abs(round(value, n) - value) < 1e-9)
        form["Precision"] = next(exact, max(digits, most - 1))
    quantity.Format = form
    return str(quantity.UserString)


def display_unit() -> notation.Unit:
    """For dimensions and tolerances: inches under an imperial unit system, or else millimetres."""
    is_metric = Units.Quantity(50, Units.Length).UserString.endswith("m")
    # A number with no unit has the locale's decimal mark under every unit system.
    half = Units.Quantity(0.5)
    half.Format = {**half.Format, "Precision": 1}
    return (notation.MM if is_metric else notation.INCH)._replace(
        mark="," if "," in half.UserString else "."
    )


def is_imperial() -> bool:
    return display_unit().name == notation.INCH.name


def fine(length: float) -> str:
    """In the display unit, without its name, and with the digits that a tolerance needs."""
    unit = display_unit()
    return unit.marked(notation.number(length / unit.size, unit.decimals + 1))


def show_fine(length: float) -> str:
    return f"{fine(length)} {display_unit().name}"


def show_volume(volume: float) -> str:
    unit = display_unit()
    return unit.marked(f"{volume / unit.size**3:.6g} {unit.name}³")


def _plain(value: object, complaint: str) -> float:
    if isinstance(value, Units.Quantity) and value.Unit == Units.Unit():
        return float(value.Value)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise OrthoError(complaint)
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _shown(value: object) -> str:
    if isinstance(value, int) and value.bit_length() > 64:
        return tr("that number")
    text = value.UserString if isinstance(value, Units.Quantity) else repr(value)
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "..."


def _read(text: str) -> float:
    """A sum of terms in falling units, such as 2' 3 1/2", with one sign before them all."""
    unreadable = OrthoError(
        tr('{text} is not a length. Write it like 12.5 mm, 12,5 or 1 1/2".', text=_shown(text))
    )
    if len(text := text.strip()) > _LONGEST_TEXT:
        raise unreadable
    rest = "".join(map(_plain_character, text)).translate(str.maketrans(_TYPOGRAPHY)).strip()
    sign = -1 if rest.startswith("-") else 1
    rest = rest[1:].lstrip() if rest.startswith(("-", "+")) else rest
    if not rest:
        raise unreadable
    total, larger = 0.0, math.inf
    while rest:
        term = _TERM.match(rest)
        if term is None or (term["below"] and not _is_fraction(term)):
            raise unreadable
        rest = rest[term.end() :]
        unit = _unit(term["unit"]) if term["unit"] else 1.0
        if unit >= larger or (not term["unit"] and (rest or larger < math.inf)):
            raise unreadable
        # 1'200 mm is how the Swiss write 1200 mm.
        if larger < math.inf and _is_imperial(unit) != _is_imperial(larger):
            raise unreadable
        if term["unit"] == "'" and re.match(r"-\s*\d", rest):
            rest = rest[1:].lstrip()
        total, larger = total + _amount(term) * unit, unit
    return sign * total


def _plain_character(character: str) -> str:
    """Spells out fractions and full-width forms. Not all of NFKC, which makes 102 of 10 squared."""
    kind, plain = unicodedata.decomposition(character), unicodedata.normalize("NFKC", character)
    if kind.startswith("<fraction>"):
        return " " + plain
    return plain if kind.startswith("<wide>") else character


def _is_fraction(term: re.Match[str]) -> bool:
    """After a whole number it must be below one: 10-4/2 is more likely a sum."""
    return int(term["below"]) > (int(term["above"]) if term["whole"] else 0)


def _is_imperial(unit: float) -> bool:
    return unit in _IMPERIAL.values()


def _amount(term: re.Match[str]) -> float:
    digits = term["decimal"]
    if digits is None:
        return int(term["whole"] or 0) + int(term["above"]) / int(term["below"])
    if _THOUSANDS.fullmatch(digits):
        raise OrthoError(
            tr(
                "{text} could mean {small} or {large}. Write one of those.",
                text=digits,
                small=digits.replace(",", "."),
                large=digits.replace(",", ""),
            )
        )
    return float(digits.replace(",", "."))


def _unit(name: str) -> float:
    # FreeCAD's parser is not asked: a word such as "met" ends the program there.
    if name.lower() not in _UNITS:
        raise OrthoError(tr("{name} is not a unit of length.", name=name))
    return _UNITS[name.lower()]


def ratio(value: object) -> float:
    result = number(value)
    if not 1e-6 <= abs(result) <= 1e6:
        raise OrthoError(tr("a ratio must lie between a millionth and a million, of either sign."))
    return result
