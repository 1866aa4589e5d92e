"""Screw and pipe threads: how they are written, their sizes, and their tap drills.

Metric pitches are ISO 261's, and their drills ISO 2306's. Unified threads are ASME B1.1's, with the
drills for about 75 % thread in Machinery's Handbook. G threads are ISO 228-1's, with ISO 2306's
drills. NPT threads are ASME B1.20.1's, with its drills for use without a reamer.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..errors import OrthoError
from ..text import either, tr

INCH = 25.4
COARSE, FINE, UNC, UNF, BSPP, NPT = "Metric coarse", "Metric fine", "UNC", "UNF", "G", "NPT"


class Thread(NamedTuple):
    """An internal thread. Its sizes are in millimetres."""

    name: str
    """Such as "M6", "M10x1.25", "1/4-20 UNC", "G1/4" or "1/4-18 NPT"."""
    series: str
    major: float
    pitch: float
    tap_drill: float

    @property
    def classes(self) -> tuple[str, ...]:
        """Its tolerance classes, the usual one first. Internal pipe threads have none."""
        if self.series in (UNC, UNF):
            return "2B", "1B", "3B"
        return ("6H", "4H", "5H", "7H", "8H", "4G", "5G", "6G", "7G") if self.is_metric else ()

    @property
    def is_metric(self) -> bool:
        return self.series in (COARSE, FINE)

    @property
    def is_pipe(self) -> bool:
        return self.series in (BSPP, NPT)


_METRIC = """1 .25|1.2 .25|1.4 .3|1.6 .35 .2|2 .4 .25|2.5 .45 .35|3 .5 .35|3.5 .6 .35|4 .7 .5
|5 .8 .5|6 1 .75|7 1 .75|8 1.25 1 .75|10 1.5 1.25 1 .75|12 1.75 1.5 1.25 1|14 2 1.5 1.25 1
|16 2 1.5 1|18 2.5 2 1.5 1|20 2.5 2 1.5 1|22 2.5 2 1.5 1|24 3 2 1.5 1|27 3 2 1.5 1
|30 3.5 2 1.5 1|33 3.5 2 1.5|36 4 3 2 1.5|39 4 3 2 1.5|42 4.5 3 2 1.5|45 4.5 3 2 1.5
|48 5 3 2 1.5|52 5 3 2 1.5|56 5.5 4 2|60 5.5 4 2|64 6 4 2"""
"""The diameter, its coarse pitch, and its fine ones."""
_DRILLS: dict[tuple[float, float], float] = {
    (6, 0.75): 5.2, (7, 0.75): 6.2, (8, 1.25): 6.8, (8, 0.75): 7.2, (10, 1.25): 8.8,
    (10, 0.75): 9.2, (12, 1.75): 10.2, (12, 1.25): 10.8, (14, 1.25): 12.8,
}  # fmt: skip
"""Where the drill is not the diameter less the pitch."""
_UNIFIED = """#0 - - 80 3/64|#1 64 .0595 72 .0595|#2 56 .07 64 .07|#3 48 .0785 56 .082
|#4 40 .089 48 .0935|#5 40 .1015 44 .104|#6 32 .1065 40 .113|#8 32 .136 36 .136
|#10 24 .1495 32 .159|#12 24 .177 28 .182|1/4 20 .201 28 .213|5/16 18 .257 24 .272
|3/8 16 5/16 24 .332|7/16 14 .368 20 25/64|1/2 13 27/64 20 29/64|9/16 12 31/64 18 33/64
|5/8 11 17/32 18 37/64|3/4 10 21/32 16 11/16|7/8 9 49/64 14 13/16|1 8 7/8 12 59/64"""
"""The size, then threads per inch and the drill in inches, for UNC and for UNF."""
_G = """1/16 28 7.723 6.8|1/8 28 9.728 8.8|1/4 19 13.157 11.8|3/8 19 16.662 15.25|1/2 14 20.955 19
|5/8 14 22.911 21|3/4 14 26.441 24.5|7/8 14 30.201 28.25|1 11 33.249 30.75|1-1/4 11 41.91 39.5
|1-1/2 11 47.803 45|2 11 59.614 57"""
_NPT = """1/16 27 .3125 .242|1/8 27 .405 .332|1/4 18 .54 7/16|3/8 18 .675 9/16|1/2 14 .84 45/64
|3/4 14 1.05 29/32|1 11.5 1.315 73/64|1-1/4 11.5 1.66 95/64|1-1/2 11.5 1.9 55/32
|2 11.5 2.375 35/16"""
"""The size, threads per inch, the major diameter and the drill: G in millimetres, NPT in inches."""


def _rows(table: str) -> list[list[str]]:
    return [row.split() for row in table.split("|")]


def _inches(text: str) -> float:
    size = 0.06 + 0.013 * int(text[1:]) if text.startswith("#") else float(Fraction(text))
    return round(size * INCH, 8)


def _metric(major: float, pitch: float, series: str = FINE) -> Thread:
    name = f"M{major:g}" + (f"x{pitch:g}" if series == FINE else "")
    return Thread(name, series, major, pitch, _DRILLS.get((major, pitch), round(major - pitch, 8)))


def _standard() -> Iterator[Thread]:
    for size, coarse, *fine in _rows(_METRIC):
        yield _metric(float(size), float(coarse), COARSE)
        yield from (_metric(float(size), float(pitch)) for pitch in fine)
    for size, *rest in _rows(_UNIFIED):
        for series, (count, drill) in ((UNC, rest[:2]), (UNF, rest[2:])):
            if count != "-":
                name = f"{size}-{count} {series}"
                yield Thread(name, series, _inches(size), INCH / int(count), _inches(drill))
    for size, count, major, drill in _rows(_G):
        yield Thread(f"G{size}", BSPP, float(major), INCH / int(count), float(drill))
    for size, count, major, drill in _rows(_NPT):
        name = f"{size}-{count} NPT"
        yield Thread(name, NPT, _inches(major), INCH / float(count), _inches(drill))


THREADS = {each.name: each for each in _standard()}
SERIES = {
    series: [each for each in THREADS.values() if each.series == series]
    for series in (COARSE, FINE, UNC, UNF, BSPP, NPT)
}


def _key(text: str) -> str:
    """Without what people write in more than one way."""
    text = re.sub(r"(?<=\d)\s+(?=\d+/)", "-", text.upper().replace("\N{MULTIPLICATION SIGN}", "X"))
    return re.sub(r'[\s"]', "", text).replace(",", ".")


def _spellings(thread: Thread) -> list[str]:
    if thread.series == BSPP:
        size = thread.name[1:]
        return [thread.name, f"{size} BSPP", f"{size} BSP", f"BSPP {size}"]
    if thread.series == NPT:
        size = thread.name.rpartition("-")[0]
        return [thread.name, f"{size} NPT", f"NPT {size}"]
    if thread.is_metric:
        return [thread.name, f"M{thread.major:g}x{thread.pitch:g}"]
    size = thread.name.partition("-")[0]
    counted = (thread.name, thread.name.split()[0])
    return [*counted, *(each.lstrip("#") for each in counted), f"{size} {thread.series}"]


_KNOWN = {_key(text): each for each in THREADS.values() for text in _spellings(each)}


def split_class(text: str) -> tuple[str, str]:
    """The thread and the class in a text such as "M6-6H"."""
    match = re.fullmatch(r"(.*?)[\s-]+(\d[HGB])\s*", text, re.IGNORECASE | re.DOTALL)
    return (match[1], match[2].upper()) if match else (text, "")


def thread_named(text: object) -> Thread:
    """A standard thread, or a metric one of any pitch, as people write it."""
    key = _key(text) if isinstance(text, str) else ""
    if match := re.fullmatch(r"M(\d{1,3}(?:\.\d+)?)X(\d*\.?\d+)", key):
        major, pitch = map(float, match.groups())
        if 0 < pitch <= major / 4:
            return _KNOWN.get(f"M{major:g}X{pitch:g}") or _metric(major, pitch)
    if key not in _KNOWN:
        examples = either(["M6", "M10x1.25", "1/4-20 UNC", "#10-32", "G1/4", "1/8 NPT"])
        message = tr(
            "there is no thread {name}. Write it as {examples}.",
            name=repr(text)[:40],
            examples=examples,
        )
        raise OrthoError(message)
    return _KNOWN[key]
