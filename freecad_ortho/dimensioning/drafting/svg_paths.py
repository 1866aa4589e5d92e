"""The outlines of SVG's shapes, as strips of points in their own coordinates."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Sequence
from itertools import pairwise

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_COUNTS = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7}
_GAP = r"[\s,]*"
_ARC = _GAP.join([f"({NUMBER})"] * 3 + ["([01])"] * 2 + [f"({NUMBER})"] * 2)
_STEPS = 8


def numbers(text: str) -> list[float]:
    return [float(each) for each in re.findall(NUMBER, text)]


def strips(path: str) -> list[list[complex]]:
    found: list[list[complex]] = [[0j]]
    control, last = 0j, ""
    for letter, rest in re.findall(r"([MLHVCSQTAZ])([^MLHVCSQTAZ]*)", path, re.IGNORECASE):
        kind = letter.lower()
        if kind == "z":
            found[-1].append(found[-1][0])
            found.append([found[-1][0]])
            continue
        # An arc's flags need nothing between them.
        values = numbers(" ".join(map(" ".join, re.findall(_ARC, rest))) if kind == "a" else rest)
        count = _COUNTS[kind]
        for at in range(0, len(values) - count + 1, count):
            given, here = values[at : at + count], found[-1][-1]
            base = here if letter.islower() else 0j
            pairs = given[-2:] if kind == "a" else given
            dots = [base + complex(x, y) for x, y in zip(pairs[::2], pairs[1::2], strict=False)]
            if kind == "m" and at == 0:
                found.append(dots)
            elif kind in "ml":
                found[-1] += dots
            elif kind == "h":
                found[-1].append(complex(base.real + given[0], here.imag))
            elif kind == "v":
                found[-1].append(complex(here.real, base.imag + given[0]))
            elif kind == "a":
                found[-1] += _arc(here, dots[0], given)
            else:
                if kind in "st":
                    is_smooth = last in (("c", "s") if kind == "s" else ("q", "t"))
                    dots.insert(0, 2 * here - control if is_smooth else here)
                control = dots[-2]
                found[-1] += (_bezier([here, *dots], k / _STEPS) for k in range(1, _STEPS + 1))
            last = kind
    return [each for each in found if len(each) > 1]


def _bezier(dots: Sequence[complex], share: float) -> complex:
    while len(dots) > 1:
        dots = [a + (b - a) * share for a, b in pairwise(dots)]
    return dots[0]


def _arc(start: complex, end: complex, given: Sequence[float]) -> list[complex]:
    rx, ry, (tilt, is_large, is_positive) = abs(given[0]), abs(given[1]), given[2:5]
    if not (rx and ry) or start == end:
        return [end]
    turn = cmath.rect(1, math.radians(tilt))
    half = (end - start) / 2 / turn
    # From here on the ellipse is the unit circle.
    half = complex(half.real / rx, half.imag / ry)
    grown = max(1.0, abs(half))
    half /= grown
    reach = math.sqrt(max(0.0, 1 - abs(half) ** 2)) * (1 if is_large != is_positive else -1)
    centre = 1j * half / abs(half) * reach
    sweep = cmath.phase((half - centre) / (-half - centre)) % math.tau
    sweep -= 0 if is_positive else math.tau
    count = max(2, math.ceil(abs(sweep) * 6))
    dots = (centre - (half + centre) * cmath.rect(1, sweep * k / count) for k in range(1, count))
    middle = (start + end) / 2
    return [*(middle + complex(d.real * rx, d.imag * ry) * grown * turn for d in dots), end]


def ellipse(centre: complex, rx: float, ry: float) -> list[complex]:
    angles = (math.tau * at / 36 for at in range(37))
    return [centre + complex(rx * math.cos(each), ry * math.sin(each)) for each in angles]
