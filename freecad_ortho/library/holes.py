"""Holes for metric and unified screws with coarse threads. The mouth is the top."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import Part

import freecad_ortho as ortho

from ..dimensioning import notation
from ..document.units import show
from ..model.holes import CLEARANCE, TAPPED, Countersink, Hole, Recess
from ..model.planes import Axis, Place, Point, Side, tidy
from ..model.screws import SCREWS
from ..model.threads import thread_named
from ..solids.shapes.definition import Size
from ..solids.shapes.registry import declare_hole
from ..text import tr, tr_noop
from .outlines import on_turned, turned

_TOP = Place(Axis.Z, Side.MAX)
_SIZE_TIP = tr_noop("The screw's size")
_THREAD = ortho.Parameter("thread", "choice", "M6", _SIZE_TIP, tuple(SCREWS))
_SUNK_THREAD = ortho.Parameter(
    "thread", "choice", "M6", _SIZE_TIP, tuple(name for name in SCREWS if SCREWS[name].sink)
)
_CLEARANCE = ortho.Parameter(
    "clearance",
    "choice",
    "normal",
    tr_noop("The series of ISO 273, or of ASME B18.2.8"),
    ("close", "normal", "loose"),
)
_RECESS = ortho.Parameter(
    "recess", "length", 0, tr_noop("How much deeper than usual the head lies"), minimum=0
)
_THREAD_DEPTH = ortho.Parameter(
    "thread_depth", "length", 0, tr_noop("How deep the thread goes. Zero is all the way"), minimum=0
)


def _across(diameter: float | None) -> tuple[float | None, ...]:
    return diameter, diameter, None


def _shank(thread: str, clearance: str) -> float:
    return float(getattr(SCREWS[thread], clearance))


def _below(size: Size, depth: float) -> float:
    """The height of what is left under the head."""
    if depth >= size[2] - 1e-4:
        raise ortho.OrthoError(
            tr("it must be deeper than the {depth} that the head takes.", depth=show(depth))
        )
    return size[2] - depth


def _plain(size: Size, **values: Any) -> Part.Shape:
    return turned(size, [(size[0] / 2, 0.0), (size[0] / 2, size[2])])


def _plain_faces(size: Size, **values: Any) -> dict[str, Point]:
    return {"Side": on_turned(size, size[0] / 2, size[2] / 2)}


def _tapped(size: Size, thread: str, thread_depth: float) -> Part.Shape:
    if thread_depth > size[2] + 1e-8:
        raise ortho.OrthoError(
            tr("it must be at least as deep as its thread, {depth}.", depth=show(thread_depth))
        )
    return _plain(size)


def _tapped_hole(size: Size, thread: str, thread_depth: float) -> Hole:
    own = thread_named(thread)
    threaded = {"thread": own, "thread_class": own.classes[0], "thread_depth": thread_depth or None}
    return Hole(size[0], size[2], _TOP, purpose=TAPPED, screw=own, **threaded)  # type: ignore[arg-type]


def _clearance_hole(size: Size, thread: str, clearance: str, **head: Any) -> Hole:
    screw = thread_named(thread)
    return Hole(_shank(thread, clearance), size[2], _TOP, purpose=CLEARANCE, screw=screw, **head)


def _counterbored_hole(size: Size, thread: str, clearance: str, recess: float) -> Hole:
    head = Recess(size[0], tidy(SCREWS[thread].bore_depth + recess))
    return _clearance_hole(size, thread, clearance, recess=head)


def _countersunk_hole(size: Size, thread: str, clearance: str, recess: float) -> Hole:
    head = Recess(size[0], recess) if recess else None
    return _clearance_hole(
        size, thread, clearance, recess=head, countersink=Countersink(size[0], 90)
    )


def _thread_callout(size: Size, **values: Any) -> dict[str, str]:
    return {"Side": notation.thread_note(replace(_tapped_hole(size, **values), thread_class=""))}


def _sink_callout(size: Size, **values: Any) -> dict[str, str]:
    return {"Countersink": notation.countersink_note(Countersink(size[0], 90))}


def _counterbored(size: Size, thread: str, clearance: str, recess: float) -> Part.Shape:
    shank, head = _shank(thread, clearance) / 2, size[0] / 2
    seat = _below(size, SCREWS[thread].bore_depth + recess)
    return turned(size, [(shank, 0.0), (shank, seat), (head, seat), (head, size[2])])


def _counterbored_faces(size: Size, thread: str, clearance: str, recess: float) -> dict[str, Point]:
    shank, head = _shank(thread, clearance) / 2, size[0] / 2
    seat = _below(size, SCREWS[thread].bore_depth + recess)
    return {
        "Side": on_turned(size, shank, seat / 2),
        "Shoulder": on_turned(size, (shank + head) / 2, seat),
        "Counterbore": on_turned(size, head, (seat + size[2]) / 2),
    }


def _countersunk(size: Size, thread: str, clearance: str, recess: float) -> Part.Shape:
    shank, head = _shank(thread, clearance) / 2, size[0] / 2
    throat, rim = _below(size, head - shank + recess), size[2] - recess
    return turned(size, [(shank, 0.0), (shank, throat), (head, rim), (head, size[2])])


def _countersunk_faces(size: Size, thread: str, clearance: str, recess: float) -> dict[str, Point]:
    shank, head = _shank(thread, clearance) / 2, size[0] / 2
    throat, rim = _below(size, head - shank + recess), size[2] - recess
    return {
        "Side": on_turned(size, shank, throat / 2),
        "Countersink": on_turned(size, (shank + head) / 2, (throat + rim) / 2),
        **({"Counterbore": on_turned(size, head, rim + recess / 2)} if recess else {}),
    }


ortho.register_shape(
    "clearance_hole",
    _plain,
    [_THREAD, _CLEARANCE],
    tr_noop("Clearance hole"),
    cut=True,
    turns="facing",
    faces=_plain_faces,
    lengths=lambda thread, clearance: _across(_shank(thread, clearance)),
)
ortho.register_shape(
    "counterbored_hole",
    _counterbored,
    [_THREAD, _CLEARANCE, _RECESS],
    tr_noop("Counterbored hole"),
    cut=True,
    turns="facing",
    faces=_counterbored_faces,
    dimensions={"Side": None, "Counterbore": None, "Shoulder": "recess"},
    lengths=lambda thread, **_: _across(SCREWS[thread].bore),
)
ortho.register_shape(
    "countersunk_hole",
    _countersunk,
    [_SUNK_THREAD, _CLEARANCE, _RECESS],
    tr_noop("Countersunk hole"),
    cut=True,
    turns="facing",
    faces=_countersunk_faces,
    dimensions={"Side": None, "Countersink": "recess"},
    callouts=_sink_callout,
    lengths=lambda thread, **_: _across(SCREWS[thread].sink),
)
ortho.register_shape(
    "tapped_hole",
    _tapped,
    [_THREAD, _THREAD_DEPTH],
    tr_noop("Tapped hole"),
    cut=True,
    turns="facing",
    faces=_plain_faces,
    callouts=_thread_callout,
    lengths=lambda thread, **_: _across(SCREWS[thread].tap_drill),
)

declare_hole("clearance_hole", _clearance_hole)
declare_hole("counterbored_hole", _counterbored_hole)
declare_hole("countersunk_hole", _countersunk_hole)
declare_hole("tapped_hole", _tapped_hole)
