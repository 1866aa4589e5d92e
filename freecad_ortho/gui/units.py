"""Lengths in the user's unit system."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from contextlib import suppress

import FreeCAD
from FreeCAD import Units

from ..document import units
from ..errors import OrthoError
from ..text import tr
from .qt import QtCore

INCH = 25.4
is_imperial = units.is_imperial
_FRACTION = re.compile(
    r"""(?<![\w.,/])(?:(\d+)( +|-))?(\d+)/(\d+)(?![\d.,]) *((?:in|ft|[mc]?m)\b|["'])?"""
)


def unit() -> tuple[float, str]:
    """The millimetres in the unit that a bare number has, and that unit's name."""
    if is_imperial():
        return INCH, "in"
    _, factor, name = Units.Quantity(50, Units.Length).getUserPreferred()
    return factor, name


def read(text: str) -> float:
    """Typed text in millimetres: a length as people write it, or a sum such as 80/3 - 2."""
    has_unit = re.search(r"""[^\d\s.,+\-*/()eE\N{VULGAR FRACTION ONE QUARTER}-\xbe]""", text)
    if _mark() == ",":
        # Here the comma groups no thousands, and the fields themselves show 4,125.
        text = re.sub(r"(?<![\d.,])(\d+),(\d{3})(?![\d.,])", r"\1.\2", text)
    # FreeCAD 0.20.2 writes 1 3/8" as 1+3/8".
    text = re.sub(r'(?<![\d.,/])(\d+)\+(\d+/\d+")', r"\1 \2", text)
    try:
        length = units.millimetres(text)
        return length if has_unit else units.millimetres(f"{text} {unit()[1]}")
    except OrthoError as refusal:
        text = _FRACTION.sub(_bracketed, text)
        is_sum = re.search(r"""[\w"']\s*[-+*/]\s*[\w(.]|\)""", text)
        if not is_sum or re.search(r",\d{3}|\d\s+\d", text):
            raise
        try:
            # Not Units.Quantity, which ends the program on text such as "(1) mm 2 kg".
            sum_ = FreeCAD.DocumentObject.evalExpression(text.replace(",", "."))
        except Exception:
            raise refusal from None
    return units.millimetres(sum_ if has_unit else units.number(sum_) * unit()[0])


def _bracketed(fraction: re.Match[str]) -> str:
    """For the host, which reads 1 1/2 as a product or not at all, and 1/2" as 1/(2")."""
    whole, spec, above, below, name = fraction.groups()
    amount = f"{above}/{below}"
    is_mixed = whole and int(above) < int(below) and (spec != "-" or is_imperial())
    lead = f"{whole}{spec}" if whole and not is_mixed else ""
    if is_mixed:
        amount = f"({whole}+{amount})"
    return lead + (f"({amount}*1 {name})" if name else amount)


def read_number(text: str) -> float:
    """A typed number with no unit: 0.5, 0,5 or 1/2."""
    if re.fullmatch(r"[\d\s.,+\-/eE]+", text):
        with suppress(OrthoError):
            return units.millimetres(text)
    raise OrthoError(tr("{text} is not a number. Write it like 0.5, 0,5 or 1/2.", text=repr(text)))


def read_angle(text: str) -> float:
    """Typed text in degrees: 30, 22,5 deg, 0.5 rad, or a sum such as 360/7."""
    match = re.fullmatch(r"([\d\s.,+\-*/()]+?)\s*(\N{DEGREE SIGN}|deg|rad)?\s*", text)
    if match and not re.search(r"\d\s+\d", text):
        with suppress(Exception):
            value = units.number(FreeCAD.DocumentObject.evalExpression(match[1].replace(",", ".")))
            return math.degrees(value) if match[2] == "rad" else value
    raise OrthoError(
        tr("{text} is not an angle. Write it like 30, 22.5 or 360/7.", text=repr(text))
    )


def show_number(value: float, digits: int = 10) -> str:
    """With the locale's decimal mark, in a form that `read_number` reads."""
    text = f"{value:.{digits}g}"
    # 1,250 could also be a thousand and more.
    text += "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) and _mark() == "," else ""
    return text.replace(".", _mark())


def show_sizes(sizes: Iterable[float]) -> str:
    """Briefly: with no trailing zeros, and a unit that all have given once."""
    texts = [re.sub(r"[.,]0+\b|(?<=[.,])(\d*[1-9])0+\b", r"\1", units.show(each)) for each in sizes]
    split = [text.rpartition(" ") for text in texts]
    if len({name for *_, name in split}) == 1 and split[0][2].isalpha():
        texts[:-1] = [figures for figures, *_ in split[:-1]]
    return " \N{MULTIPLICATION SIGN} ".join(texts)


def _mark() -> str:
    return str(QtCore.QLocale().decimalPoint())


def step_near(length: float) -> float:
    """The largest round length up to this one: 1, 2 or 5 tens of millimetres, or inches halved."""
    if is_imperial():
        return float(INCH * 2.0 ** math.floor(math.log2(length / INCH)))
    power = 10.0 ** math.floor(math.log10(length))
    return float(max(digit for digit in (1, 2, 5) if digit * power <= length * 1.000001) * power)


def rounded(length: float, scale: float) -> float:
    """To a round value, for a face or part of about this size."""
    step = step_near(scale / 40)
    return round(round(length / step) * step, 8)
