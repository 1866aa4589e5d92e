"""The fourteen geometric characteristics of ISO 1101: what each is for, and when it makes sense."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ..text import tr_noop
from .toleranced_features import AXIAL, Feature, Form, Scheme, angle, coincide, rank, vector

FORM, PROFILE, ORIENTATION = "form", "profile", "orientation"
LOCATION, RUNOUT = "location", "runout"

Check = Callable[[Scheme, Feature, Sequence[Feature]], "str | None"]
"""Given a feature and its datums, says what is wrong, about {plane}, {letter} or {letters}."""


class Subject(NamedTuple):
    forms: Collection[Form]
    words: str


class Characteristic(NamedTuple):
    title: str
    symbol: str
    group: str
    datums: tuple[int, int]
    """The least and the most that it takes."""
    subject: Subject
    takes_modifier: bool
    """Whether it may apply at the maximum or least material size of a feature that has one."""
    check: Check | None = None
    limits: Collection[str] = ()
    """The kinds that cannot be worse than it is, on the same feature."""


def _parallel(_: Scheme, own: Feature, datums: Sequence[Feature]) -> str | None:
    return tr_noop("{plane} is not parallel to datum {letter}.") if angle(own, datums[0]) else None


def _square(_: Scheme, own: Feature, datums: Sequence[Feature]) -> str | None:
    is_square = angle(own, datums[0]) == 90
    return None if is_square else tr_noop("{plane} is not square to datum {letter}.")


def _inclined(_: Scheme, own: Feature, datums: Sequence[Feature]) -> str | None:
    if any(angle(own, each) not in (0, 90) for each in datums):
        return None
    return tr_noop(
        "{plane} is not inclined to datum {letter}. Use parallelism or perpendicularity."
    )


def _located(resolved: Scheme, own: Feature, datums: Sequence[Feature]) -> str | None:
    """The features of a pattern locate each other."""
    fixed = [vector(resolved, key) for each in datums for key in each.planes]
    needed = [vector(resolved, key) for key in own.planes]
    is_pattern = own.key in resolved.part_planes.leaders.values()
    if needed and (is_pattern or rank([*fixed, *needed]) == rank(fixed)):
        return None
    return tr_noop("Datums {letters} do not locate {plane}. Add one that it is measured from.")


def _coaxial(resolved: Scheme, own: Feature, datums: Sequence[Feature]) -> str | None:
    axis = next((each for each in datums if each.has_axis), None)
    if axis is None:
        return tr_noop("{plane} needs a datum axis. Give a round face as a datum.")
    if own.has_axis and not coincide(resolved, own, axis):
        return tr_noop("{plane} is not coaxial with its datum axis.")
    if not own.has_axis and angle(own, axis) != 90:
        return tr_noop("{plane} is not square to its datum axis.")
    return None


def _symmetric(resolved: Scheme, own: Feature, datums: Sequence[Feature]) -> str | None:
    """Two axes that cross have one plane in common."""
    for each in (each for each in datums if each.size):
        places = [[resolved.part_planes.site(key) for key in f.planes] for f in (own, each)]
        levels = [{(s.direction, round(s.at, 6)) for s in some if s} for some in places]
        if coincide(resolved, own, each) or levels[0] & levels[1]:
            return None
    return tr_noop("{plane} is not centred on a datum's mid-plane or axis.")


_ROUND = {Form.CYLINDER, Form.CONE}
_DIRECTED = Subject(set(Form) - {Form.OTHER}, tr_noop("a flat face, an axis or a mid-plane"))
_STRAIGHT = _DIRECTED._replace(forms={Form.FLAT, Form.WIDTH, *_ROUND})
_FLAT = Subject({Form.FLAT, Form.WIDTH}, tr_noop("a flat face or a mid-plane"))
_CIRCULAR = Subject(AXIAL, tr_noop("a round face"))
_CYLINDER = Subject({Form.CYLINDER, Form.ARC}, tr_noop("a cylinder"))
_AXIS = Subject(_ROUND, tr_noop("the axis of a round face"))
_CENTRED = Subject({Form.WIDTH, Form.CENTRE, Form.CYLINDER}, tr_noop("a width or a diameter"))
_TURNED = Subject({Form.FLAT, *AXIAL}, tr_noop("a round face or an end face"))
FACE = Subject(set(Form) - {Form.CENTRE, Form.EDGE}, tr_noop("a face"))

_FORMS = ("straightness", "flatness")
_ATTITUDES = (*_FORMS, "parallelism", "perpendicularity", "angularity")
_SURFACES = ("flatness", "circularity", "cylindricity")

# fmt: off
CHARACTERISTICS = {
    "straightness": Characteristic(
        tr_noop("Straightness"), "\u23e4", FORM, (0, 0), _STRAIGHT, True),
    "flatness": Characteristic(
        tr_noop("Flatness"), "\u23e5", FORM, (0, 0), _FLAT, True, None, ["straightness"]),
    "circularity": Characteristic(
        tr_noop("Circularity"), "\u25cb", FORM, (0, 0), _CIRCULAR, False),
    "cylindricity": Characteristic(
        tr_noop("Cylindricity"), "\u232d", FORM, (0, 0), _CYLINDER, False, None, ["circularity"]),
    "line_profile": Characteristic(
        tr_noop("Line profile"), "\u2312", PROFILE, (0, 3), FACE, False),
    "surface_profile": Characteristic(
        tr_noop("Surface profile"), "\u2313", PROFILE, (0, 3), FACE, False, None,
        [*_SURFACES, "line_profile"]),
    "parallelism": Characteristic(
        tr_noop("Parallelism"), "\u2225", ORIENTATION, (1, 2), _DIRECTED, True, _parallel, _FORMS),
    "perpendicularity": Characteristic(
        tr_noop("Perpendicularity"), "\u27c2", ORIENTATION, (1, 3), _DIRECTED, True, _square,
        _FORMS),
    "angularity": Characteristic(
        tr_noop("Angularity"), "\u2220", ORIENTATION, (1, 3), _DIRECTED, True, _inclined, _FORMS),
    "position": Characteristic(
        tr_noop("Position"), "\u2316", LOCATION, (1, 3), _DIRECTED, True, _located, _ATTITUDES),
    "concentricity": Characteristic(
        tr_noop("Concentricity"), "\u25ce", LOCATION, (1, 2), _AXIS, True, _coaxial),
    "symmetry": Characteristic(
        tr_noop("Symmetry"), "\u232f", LOCATION, (1, 3), _CENTRED, True, _symmetric),
    "circular_runout": Characteristic(
        tr_noop("Circular runout"), "\u2197", RUNOUT, (1, 2), _TURNED, False, _coaxial,
        ["circularity"]),
    "total_runout": Characteristic(
        tr_noop("Total runout"), "\u2330", RUNOUT, (1, 2), _TURNED, False, _coaxial,
        [*_SURFACES, "circular_runout"]),
}
# fmt: on

MODIFIERS = {
    "M": (tr_noop("Maximum material"), "\N{CIRCLED LATIN CAPITAL LETTER M}"),
    "L": (tr_noop("Least material"), "\N{CIRCLED LATIN CAPITAL LETTER L}"),
}
