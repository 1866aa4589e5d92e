"""The catalogue of pairs. A kind is data: one of six forms, and a fit for each of its functions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any, NamedTuple

from ..errors import OrthoError, about
from ..text import either, tr, tr_noop
from .fits import SERIES, Fit, checked_fit

CUSTOM = "custom"
"""The function of a pair whose fit was given by hand."""


class FeatureProfile(NamedTuple):
    """What one side of a pair must be."""

    words: str
    shapes: tuple[str, ...]
    """The first is what `make_pair` makes. With none, the side is a face of any block."""
    cut: bool = False
    has_width: bool = False


PIN = FeatureProfile(tr_noop("a round cylinder that adds material"), ("cylinder",))
HOLE = FeatureProfile(tr_noop("a round cylinder that cuts"), ("cylinder",), True)
BAR = FeatureProfile(tr_noop("a box that adds material"), ("box", "slot", "pocket"), False, True)
SLOT = FeatureProfile(
    tr_noop("a box, slot or pocket that cuts"), ("box", "slot", "pocket"), True, True
)
PASSAGE = FeatureProfile(
    tr_noop("a clearance, counterbored or countersunk hole"),
    ("clearance_hole", "counterbored_hole", "countersunk_hole"),
    True,
)
THREAD = FeatureProfile(tr_noop("a tapped hole"), ("tapped_hole",), True)
FLAT = FeatureProfile(tr_noop('a flat face, such as (block, "ZMax")'), ())


class PairForm(NamedTuple):
    inner: FeatureProfile
    outer: FeatureProfile
    sizes: int
    """How many lengths it ties."""
    centres: int
    """How many mid planes it brings together."""


ROUND, SCREW, FACE = "round", "screw", "face"
FORMS = {
    ROUND: PairForm(PIN, HOLE, 1, 2),
    "round_in_flat": PairForm(PIN, SLOT, 1, 1),
    "flat": PairForm(BAR, SLOT, 1, 1),
    "rectangle": PairForm(BAR, SLOT, 2, 2),
    SCREW: PairForm(PASSAGE, THREAD, 0, 2),
    FACE: PairForm(FLAT, FLAT, 0, 0),
}


@dataclass(frozen=True)
class PairKind:
    """An entry of the catalogue of pairs. Calls take its `name`, and panels show its `title`."""

    name: str
    title: str
    form: str
    """Which shapes it joins: "round", "round_in_flat", "flat", "rectangle", "screw" or "face"."""
    functions: Mapping[str, Fit]
    """Each function's ISO fit, or clearance in millimetres. The first is the default."""
    inner: str = tr_noop("Pin")
    """What its inner feature is called."""
    outer: str = tr_noop("Hole")
    """What its outer feature is called."""
    through: bool = False
    """Whether a new slot runs from one end of its face to the other."""


def usual_fit(kind: PairKind) -> Fit:
    return next(iter(kind.functions.values()))


def _kind(name: str, title: str, form: str, *rest: Any, **functions: Fit) -> PairKind:
    return PairKind(name, title, form, MappingProxyType(functions), *rest)


_SHIPPED = (
    _kind(
        "pin_in_hole", tr_noop("Pin in hole"), ROUND,
        locating="H7/h6", press="H7/s6", sliding="H7/g6", running="H8/f7", printed=0.3, glued=0.1,
    ),
    _kind(
        "shaft_in_bearing", tr_noop("Shaft in bearing"), ROUND, tr_noop("Shaft"),
        tr_noop("Bearing"),
        running="H8/f7", precise="H7/g6", free="H9/d9", loose="H11/c11", fixed="H7/k6", printed=0.4,
    ),
    _kind(
        "pin_in_slot", tr_noop("Pin in slot"), "round_in_flat", tr_noop("Pin"), tr_noop("Slot"),
        sliding="H8/f7", locating="H7/g6", free="H9/d9", printed=0.3,
    ),
    _kind(
        "slider_in_slot", tr_noop("Slider in slot"), "flat", tr_noop("Slider"),
        tr_noop("Slot"), True,
        sliding="H7/g6", running="H8/f7", free="H9/d9", printed=0.4,
    ),
    _kind(
        "key_in_keyway", tr_noop("Key in keyway"), "flat", tr_noop("Key"), tr_noop("Keyway"),
        normal="N9/h9", close="P9/h9", free="H9/h9", hub="JS9/h9", sliding="D10/h9", printed=0.2,
    ),
    _kind(
        "tenon_in_mortise", tr_noop("Tenon in mortise"), "rectangle", tr_noop("Tenon"),
        tr_noop("Mortise"), locating="H8/h7", press="H7/s6", glued=0.1, printed=0.2,
    ),
    _kind(
        "screw_in_hole", tr_noop("Screw through hole"), SCREW, tr_noop("Clearance hole"),
        tr_noop("Tapped hole"), **SERIES,
    ),
    _kind(
        "face_against_face", tr_noop("Face against face"), FACE, tr_noop("Face"),
        tr_noop("Other face"), contact=0.0,
    ),
)  # fmt: skip
SHIPPED = {kind.name: kind for kind in _SHIPPED}
FUNCTION_TITLES = {
    "locating": tr_noop("Locating"),
    "press": tr_noop("Press"),
    "sliding": tr_noop("Sliding"),
    "running": tr_noop("Running"),
    "precise": tr_noop("Precise running"),
    "free": tr_noop("Free"),
    "loose": tr_noop("Loose"),
    "fixed": tr_noop("Fixed"),
    "normal": tr_noop("Normal"),
    "close": tr_noop("Close"),
    "hub": tr_noop("In a hub"),
    "contact": tr_noop("Contact"),
    "printed": tr_noop("3D printed"),
    "glued": tr_noop("Glued"),
}
_TEXTS = ("title", "inner", "outer")


def extended(kinds: Mapping[str, PairKind], name: Any, entry: Any) -> PairKind:
    """A user's entry as a kind. For a name in `kinds`, it adds to that kind's functions."""
    if not _is_word(name):
        raise OrthoError(
            tr("A pair's kind takes small letters, digits and _, unlike {name}.", name=repr(name))
        )
    with about(name):
        fields = ("functions", "form", *_TEXTS, "through")
        if not isinstance(entry, Mapping) or entry.keys() - set(fields):
            raise OrthoError(tr("an entry may have {fields}.", fields=either(fields)))
        old = kinds.get(name)
        form = entry.get("form", old and old.form)
        allowed = [old.form] if old else list(FORMS)
        if form not in allowed:
            raise OrthoError(tr("its form must be {forms}.", forms=either(allowed)))
        texts = {field: entry[field] for field in _TEXTS if field in entry}
        if not all(isinstance(t, str) and t.strip() and t.isprintable() for t in texts.values()):
            raise OrthoError(tr("a title, or a feature's name, is one line of text."))
        if not isinstance(through := entry.get("through", bool(old and old.through)), bool):
            raise OrthoError(tr("through is true or false, without quotes."))
        functions = {**(old.functions if old else {}), **_functions(form, entry.get("functions"))}
    like = old or replace(next(k for k in _SHIPPED if k.form == form), name=name, title=name)
    return replace(like, functions=MappingProxyType(functions), through=through, **texts)


def _functions(form: str, given: Any) -> dict[str, Fit]:
    if not (isinstance(given, Mapping) and given):
        raise OrthoError(tr("it needs functions, such as {example}.", example='{"snug": "H7/k6"}'))
    found = {}
    for name, fit in given.items():
        if not _is_word(name) or name == CUSTOM:
            raise OrthoError(tr("a function cannot be called {name}.", name=repr(name)))
        with about(name):
            found[name] = checked_fit(fit, form == SCREW, form == FACE)
    return found


def _is_word(name: Any) -> bool:
    return isinstance(name, str) and bool(re.fullmatch(r"[a-z][a-z0-9_]*", name))
