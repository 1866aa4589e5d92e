"""ISO 286 limits and fits up to 500 mm. The tables are in micrometres."""

from __future__ import annotations

import re
from bisect import bisect_left

from ..errors import OrthoError
from ..text import tr

GRADES = range(5, 17)

# A row has a value for each range of sizes, which reaches up to and including its step.
_STEPS = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500)
_FINE_STEPS = tuple(sorted((*_STEPS, 14, 24, 40, 65, 100, 140, 160, 200, 225, 280, 355, 450)))

_WIDTHS = {
    4: "3 4 4 5 6 7 8 10 12 14 16 18 20",
    5: "4 5 6 8 9 11 13 15 18 20 23 25 27",
    6: "6 8 9 11 13 16 19 22 25 29 32 36 40",
    7: "10 12 15 18 21 25 30 35 40 46 52 57 63",
    8: "14 18 22 27 33 39 46 54 63 72 81 89 97",
    9: "25 30 36 43 52 62 74 87 100 115 130 140 155",
    10: "40 48 58 70 84 100 120 140 160 185 210 230 250",
    11: "60 75 90 110 130 160 190 220 250 290 320 360 400",
}
# How far below the nominal size a shaft's upper limit lies. A hole's lower limit is as far above.
_CLEAR = {
    "a": "270 270 280 290 290 300 300 310 320 340 360 380 410 460 520 580 660 740 820 920 1050 "
    "1200 1350 1500 1650",
    "b": "140 140 150 150 150 160 160 170 180 190 200 220 240 260 280 310 340 380 420 480 540 "
    "600 680 760 840",
    "c": "60 70 80 95 95 110 110 120 130 140 150 170 180 200 210 230 240 260 280 300 330 360 "
    "400 440 480",
    "cd": "34 46 56 - - - - - - - - - -",
    "d": "20 30 40 50 65 80 100 120 145 170 190 210 230",
    "e": "14 20 25 32 40 50 60 72 85 100 110 125 135",
    "ef": "10 14 18 - - - - - - - - - -",
    "f": "6 10 13 16 20 25 30 36 43 50 56 62 68",
    "fg": "4 6 8 - - - - - - - - - -",
    "g": "2 4 5 6 7 9 10 12 14 15 17 18 20",
    "h": "0 0 0 0 0 0 0 0 0 0 0 0 0",
}
# A shaft's lower deviation.
_TIGHT = {
    "k": "0 1 1 1 2 2 2 3 3 4 4 4 5",
    "m": "2 4 6 7 8 9 11 13 15 17 20 21 23",
    "n": "4 8 10 12 15 17 20 23 27 31 34 37 40",
    "p": "6 12 15 18 22 26 32 37 43 50 56 62 68",
    "r": "10 15 19 23 23 28 28 34 34 41 43 51 54 63 65 68 77 80 84 94 98 108 114 126 132",
    "s": "14 19 23 28 28 35 35 43 43 53 59 71 79 92 100 108 122 130 140 158 170 190 208 232 252",
    "t": "- - - - - - 41 48 54 66 75 91 104 122 134 146 166 180 196 218 240 268 294 330 360",
    "u": "18 23 28 33 33 41 48 60 70 87 102 124 144 170 190 210 236 258 284 315 350 390 435 490 "
    "540",
    "v": "- - - - 39 47 55 68 81 102 120 146 172 202 228 252 284 310 340 385 425 475 530 595 660",
    "x": "20 28 34 40 45 54 64 80 97 122 146 178 210 248 280 310 350 385 425 475 525 590 660 740 "
    "820",
    "y": "- - - - - 63 75 94 114 144 174 214 254 300 340 380 425 470 520 580 650 730 820 920 1000",
    "z": "26 35 42 50 60 73 88 112 136 172 210 258 310 365 415 465 520 575 640 710 790 900 1000 "
    "1100 1250",
    "za": "32 42 52 64 77 98 118 148 180 226 274 335 400 470 535 600 670 740 820 920 1000 1150 "
    "1300 1450 1600",
    "zb": "40 50 67 90 108 136 160 200 242 300 360 445 525 620 700 780 880 960 1050 1200 1300 "
    "1500 1650 1850 2100",
    "zc": "60 80 97 130 150 188 218 274 325 405 480 585 690 800 900 1000 1150 1250 1350 1550 1700 "
    "1900 2100 2400 2600",
}
# These follow no rule: a shaft's lower deviation, below zero, and a hole's upper one.
_J = {
    "j5": "2 2 2 3 4 5 7 9 11 13 16 18 20",
    "j6": "2 2 2 3 4 5 7 9 11 13 16 18 20",
    "j7": "4 4 5 6 8 10 12 15 18 21 26 28 32",
    "j8": "6 - - - - - - - - - - - -",
    "J6": "2 5 5 6 8 10 13 16 18 22 25 29 33",
    "J7": "4 6 8 10 12 14 18 22 26 30 36 39 43",
    "J8": "6 10 12 15 20 24 28 34 41 47 55 60 66",
}
LETTERS = (*_CLEAR, "js", "j", *_TIGHT)


class _UndefinedError(Exception):
    pass


def parse(code: object) -> tuple[str, int]:
    """The letters and the grade of a class such as "H7"."""
    match = re.fullmatch(r"([a-z]{1,2}|[A-Z]{1,2})([1-9][0-9]?)", str(code).strip())
    if not (isinstance(code, str) and match and match[1].lower() in LETTERS):
        raise OrthoError(
            tr(
                "{code} is not an ISO 286 class. Write it like H7 for a hole or g6 for a shaft.",
                code=repr(code)[:40],
            )
        )
    if int(match[2]) not in GRADES:
        raise OrthoError(tr("{code} is outside the grades IT5 to IT16.", code=code))
    return match[1], int(match[2])


def deviations(code: str, size: float) -> tuple[float, float]:
    """The upper and lower deviation, in millimetres."""
    letters, grade = parse(code)
    size = _checked(size)
    try:
        if size <= 1 and (grade >= 14 or letters.lower() in ("a", "b")):
            raise _UndefinedError
        upper = _upper(letters, grade, size)
    except _UndefinedError:
        raise OrthoError(
            tr("ISO 286 does not define {code} at {size} mm.", code=code, size=f"{size:g}")
        ) from None
    return upper / 1000 + 0.0, (upper - _width(grade, size)) / 1000 + 0.0


def grade_width(grade: int, size: float) -> float:
    """The standard tolerance IT5 to IT16, in millimetres."""
    return _width(grade, _checked(size)) / 1000


def _checked(size: float) -> float:
    # Rounding noise must not carry a size into the next range.
    size = round(size, 7)
    if not 0 < size <= _STEPS[-1]:
        raise OrthoError(
            tr("ISO 286 classes go from above 0 to 500 mm, not {size} mm.", size=f"{size:g}")
        )
    return size


def _look_up(row: str, size: float) -> int:
    values = row.split()
    value = values[bisect_left(_STEPS if len(values) == len(_STEPS) else _FINE_STEPS, size)]
    if value == "-":
        raise _UndefinedError
    return int(value)


def _width(grade: int, size: float) -> int:
    # Every fifth grade is ten times as wide.
    return _look_up(_WIDTHS[grade], size) if grade in _WIDTHS else 10 * _width(grade - 5, size)


def _upper(letters: str, grade: int, size: float) -> float:
    small, width = letters.lower(), _width(grade, size)
    is_shaft = letters == small
    if small == "js":
        return width / 2
    if small == "j":
        if f"{letters}{grade}" not in _J:
            raise _UndefinedError
        value = _look_up(_J[f"{letters}{grade}"], size)
        return width - value if is_shaft else value
    if small in _CLEAR:
        value = _look_up(_CLEAR[small], size)
        return -value if is_shaft else value + width
    if is_shaft:
        return width + (0 if small == "k" and grade > 7 else _look_up(_TIGHT[small], size))
    return _tight_hole(small, grade, size)


def _tight_hole(letter: str, grade: int, size: float) -> float:
    """The shaft's mirror image. Fine grades are raised so that H7/p6 and P7/h6 fit alike."""
    mirrored = -_look_up(_TIGHT[letter], size)
    if (letter, grade) == ("m", 6) and 250 < size <= 315:
        return -9
    if grade <= (8 if letter in ("k", "m", "n") else 7):
        return mirrored + (_width(grade, size) - _width(grade - 1, size) if size > 3 else 0)
    if (letter == "k" and size > 3) or (letter == "n" and size <= 1):
        raise _UndefinedError
    return 0 if letter == "n" and size > 3 else mirrored
