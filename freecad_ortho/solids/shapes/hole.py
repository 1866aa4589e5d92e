"""A hole as one block. Its box is its bore, from the entry to the shoulder.

The recess, the countersink and the drill's point reach beyond that box, so links and edits see a
plain cylinder.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import Any

import Part
from FreeCAD import Placement, Rotation, Vector

from ...dimensioning import notation
from ...dimensioning.references import (
    POINT,
    FeatureOfSize,
    Reference,
    ReferencePlane,
    centre_levels,
    mirrored_name,
)
from ...errors import OrthoError
from ...model import holes, screws
from ...model.holes import Countersink, Hole, Recess
from ...model.planes import FACES, SHORTEST, TOLERANCE, Axis, Place, tidy
from ...model.threads import split_class, thread_named
from ...text import either, tr, tr_noop
from .definition import AXIS, Parameter, ShapeType, Size, Values
from .round_cylinder import round_solid
from .stored_shape import transformed, unit
from .templates import FACING, TemplateFrame

MOST_TILT = 80
_LEAST = 1e-4
_CLEAR = 0.02
"""The share of its width by which a tilted hole starts above the face."""


def _length(name: str, tip: str) -> Parameter:
    return Parameter(name, "length", 0, tip, minimum=0)


_PARAMETERS = (
    AXIS,
    replace(FACING, tip=tr_noop("The side that it is drilled from")),
    Parameter("purpose", "choice", holes.PLAIN, tr_noop("What its thread is for"), holes.PURPOSES),
    Parameter("thread", "text", "", tr_noop("Such as M6, M10x1.25, 1/4-20, G1/4 or 1/8 NPT")),
    Parameter("thread_class", "text", "", tr_noop("Such as 6H or 2B. Empty is the usual one")),
    _length("thread_depth", tr_noop("How deep the thread goes. Zero is all the way")),
    Parameter(
        "clearance",
        "choice",
        "normal",
        tr_noop("The series of ISO 273, or of ASME B18.2.8"),
        ("close", "normal", "loose"),
    ),
    Parameter("standard_drill", "flag", True, tr_noop("Takes the diameter from the thread")),
    Parameter(
        "point", "angle", 118, tr_noop("The drill's point. Zero is flat"), minimum=0, maximum=180
    ),
    Parameter("recess", "choice", holes.COUNTERBORE, tr_noop("Its kind"), holes.RECESSES),
    _length("recess_diameter", tr_noop("Across the flats for a nut trap. Zero is none")),
    _length("recess_depth", tr_noop("From the entry")),
    _length("countersink_diameter", tr_noop("Zero is none")),
    Parameter("countersink_angle", "angle", 90, tr_noop("Its whole angle"), minimum=1, maximum=179),
    Parameter("tilt_axis", "choice", "X", tr_noop("What it is tilted about"), tuple("XYZ")),
    Parameter(
        "tilt",
        "angle",
        0,
        tr_noop("Right-handed, about the centre of its entry"),
        minimum=-MOST_TILT,
        maximum=MOST_TILT,
    ),
)


def _settle(values: Values, given: Values) -> Values:
    settled = dict(values)
    if "axis" in given and "facing" not in given:
        settled["facing"] = values["axis"] + values["facing"][1:]
    settled["axis"] = settled["facing"][0]
    if values["tilt"] and values["tilt_axis"] == settled["axis"]:
        raise OrthoError(
            tr("it runs along {axis}, so it cannot tilt about it.", axis=settled["axis"])
        )
    name, own_class = split_class(values["thread"])
    if not name.strip():
        if given.get("purpose", holes.PLAIN) != holes.PLAIN:
            raise OrthoError(tr("it needs a thread, such as M6."))
        return {**settled, "thread": "", "purpose": holes.PLAIN}
    thread = thread_named(name)
    if values["purpose"] == holes.PLAIN and "thread" in given and "purpose" not in given:
        settled["purpose"] = holes.TAPPED
    wanted = own_class or values["thread_class"].strip().upper()
    if wanted and wanted not in thread.classes:
        if own_class or "thread_class" in given:
            known = tr("Use {names}.", names=either(thread.classes)) if thread.classes else ""
            lacks = tr("{thread} has no class {name}.", thread=thread.name, name=wanted[:20])
            raise OrthoError(f"{lacks} {known}".rstrip())
        wanted = ""
    return {**settled, "thread": thread.name, "thread_class": wanted}


def _lengths(values: Values) -> dict[Axis, float]:
    purpose = values["purpose"]
    if purpose == holes.PLAIN or not values["standard_drill"]:
        return {}
    thread, table = thread_named(values["thread"]), purpose
    if purpose == holes.CLEARANCE:
        table = values["clearance"]
    size = thread.tap_drill if purpose == holes.TAPPED else screws.standard(table, thread)[0]
    return dict.fromkeys(Axis[values["axis"]].others, float(size))


def hole_in(size: Size, values: Values) -> Hole:
    """The hole that these values make in a box of this size, or why they make none."""
    return _hole_in(size, tuple(values.items()))


@lru_cache(maxsize=512)
def _hole_in(size: Size, items: tuple[tuple[str, Any], ...]) -> Hole:
    values = dict(items)
    entry, purpose = FACES[values["facing"]], values["purpose"]
    width, height = (size[each] for each in entry.axis.others)
    if abs(width - height) > TOLERANCE:
        raise OrthoError(tr("a hole is round. For an oval one, use a cylinder or a slot."))
    screw = None if purpose == holes.PLAIN else thread_named(values["thread"])
    thread = screw if purpose == holes.TAPPED else None
    recess = Recess(values["recess_diameter"], values["recess_depth"], values["recess"])
    sink = Countersink(values["countersink_diameter"], values["countersink_angle"])
    hole = Hole(
        width,
        size[entry.axis],
        entry,
        values["point"] if 0 < values["point"] < 180 else None,
        thread,
        values["thread_class"] or next(iter(thread.classes), "") if thread else "",
        values["thread_depth"] or None if thread else None,
        recess if recess.diameter and recess.depth else None,
        sink if sink.diameter else None,
        (Axis[values["tilt_axis"]], values["tilt"]) if values["tilt"] else None,
        purpose,
        screw,
    )
    _check(hole, size[entry.axis])
    return hole


def _mm(length: float) -> str:
    return f"{notation.number(length, 3)} mm"


def _check(hole: Hole, depth: float) -> None:
    bore = {"bore": _mm(hole.diameter)}
    if hole.point is not None and hole.point < 10:
        raise OrthoError(tr("its point must be flat, or at least 10 degrees."))
    if hole.thread and hole.diameter >= hole.thread.major:
        message = tr("a drill of {bore} leaves nothing for {name}.", name=hole.thread.name, **bore)
        raise OrthoError(message)
    if hole.recess and hole.recess.diameter < hole.diameter + _LEAST:
        raise OrthoError(tr("its counterbore must be wider than its bore of {bore}.", **bore))
    if hole.countersink and hole.countersink.diameter < hole.diameter + _LEAST:
        raise OrthoError(tr("its countersink must be wider than its bore of {bore}.", **bore))
    depths = [at for _, at in hole.outline()]
    if depths != sorted(depths):
        raise OrthoError(tr("its countersink is deeper than its counterbore."))
    if _is_nut_trap(hole) and hole.countersink and hole.countersink.diameter >= _flats(hole):
        raise OrthoError(tr("its countersink must be narrower than its nut trap."))
    if depths[-1] > depth - SHORTEST:
        raise OrthoError(
            tr("it must be deeper than the {depth} that the head takes.", depth=_mm(depths[-1]))
        )
    if (hole.thread_depth or 0) > depth + TOLERANCE:
        message = tr(
            "it must be at least as deep as its thread, {depth}.",
            depth=_mm(hole.thread_depth or 0),
        )
        raise OrthoError(message)


def _is_nut_trap(hole: Hole) -> bool:
    return hole.recess is not None and hole.recess.kind == holes.NUT_TRAP


def _flats(hole: Hole) -> float:
    return hole.recess.diameter if hole.recess else 0.0


def _is_plain(values: Values) -> bool:
    """Whether its solid is the cylinder in its box."""
    has_head = values["countersink_diameter"] or (
        values["recess_diameter"] and values["recess_depth"]
    )
    return not (has_head or values["tilt"] or 0 < values["point"] < 180)


def lead_in(hole: Hole, radius: float) -> float:
    """How far above its entry a tilted hole of this radius starts, so as to leave no lid."""
    return radius * (math.tan(math.radians(abs(hole.tilt[1]))) + _CLEAR) if hole.tilt else 0.0


@lru_cache(maxsize=128)
def _upright(hole: Hole) -> tuple[Part.Shape, list[str]]:
    """With its entry's centre at the origin, going down. Also the names of its faces."""
    assert hole.depth is not None
    outline, corner = hole.outline(), _flats(hole) / math.sqrt(3)
    above = lead_in(hole, corner if _is_nut_trap(hole) else outline[0][0])
    if _is_nut_trap(hole):
        outline = outline[2:]
    half = [(outline[0][0], -above), *outline, (hole.diameter / 2, hole.depth)]
    corners = [(0.0, -above), *half, (0.0, hole.depth + hole.point_depth)]
    # No corner where the side runs straight on.
    kept = [
        each
        for before, each, after in zip(
            [corners[-1], *corners], corners, [*corners[1:], corners[0]], strict=False
        )
        if not before[0] == each[0] == after[0]
    ]
    points = [Vector(radius, 0, -depth) for (radius, depth), _ in groupby(kept)]
    solid = _face(points).revolve(Vector(), Vector(0, 0, 1), 360)
    if hole.recess and _is_nut_trap(hole):
        turns = (Rotation(Vector(0, 0, 1), 60 * at) for at in range(6))
        hexagon = _face([each.multVec(Vector(corner, 0, above)) for each in turns])
        trap = hexagon.extrude(Vector(0, 0, -above - hole.recess.depth))
        solid = solid.fuse(trap).removeSplitter()
    solid = solid.Solids[0]
    return solid, [_name(face, hole, above) for face in solid.Faces]


def _face(points: list[Vector]) -> Part.Face:
    return Part.Face(Part.makePolygon([*points, points[0]]))


def _name(face: Part.Face, hole: Hole, above: float) -> str:
    surface, top = face.Surface, -max(each.Z for each in face.Vertexes)
    is_at_end = top > (hole.depth or 0) - _LEAST / 2
    if isinstance(surface, Part.Cone):
        return "Point" if is_at_end else "Countersink"
    if isinstance(surface, Part.Cylinder):
        widths = {"Side": hole.diameter, "Counterbore": _flats(hole)}
        alike = (name for name in widths if abs(2 * surface.Radius - widths[name]) < _LEAST / 2)
        return next(alike, "Mouth")
    if abs(surface.Axis.z) < 0.5:
        middle = face.CenterOfMass
        return f"Flat{int(math.degrees(math.atan2(middle.y, middle.x)) % 360 // 60) + 1}"
    if is_at_end:
        return str(hole.entry.opposite)
    return str(hole.entry) if abs(top + above) < _LEAST / 2 else "Shoulder"


def entry_centre(size: Size, entry: Place) -> Vector:
    return Vector(*(size[at] * (entry.side if at is entry.axis else 0.5) for at in Axis))


def placement(size: Size, hole: Hole) -> Placement:
    """From the upright hole to its box."""
    turn = Rotation(*TemplateFrame({"facing": str(hole.entry)}).directions, "XYZ")
    if hole.tilt:
        turn = Rotation(unit(hole.tilt[0], 1), hole.tilt[1]).multiply(turn)
    return Placement(entry_centre(size, hole.entry), turn)


def _build(size: Size, **values: Any) -> Part.Shape:
    hole = hole_in(size, values)
    if _is_plain(values):
        return round_solid((0, 0, 0), size, hole.entry.axis)
    return transformed(_upright(hole)[0], placement(size, hole).toMatrix())


def _name_faces(solid: Part.Shape, size: Size, values: Values, planes: list[str]) -> list[str]:
    return planes if _is_plain(values) else _upright(hole_in(size, values))[1]


def _marks(size: Size, **values: Any) -> list[Reference]:
    hole = hole_in(size, values)
    (along, side), entry = hole.entry, tuple(entry_centre(size, hole.entry))
    walls = ("Side", "Counterbore", "Countersink", "Flat1", "Flat4")

    def sized(name: str, value: float, face: str, **more: Any) -> FeatureOfSize:
        return FeatureOfSize(name, "diameter", value, (face,), entry, along, **more)

    def level(name: str, depth: float, faces: tuple[str, ...], **more: Any) -> ReferencePlane:
        at = tidy(entry[along] - side.sign * depth)
        return ReferencePlane(name, along, at, faces, **more)

    if hole.tilt:
        # Its depths lie along no axis, so its callout has them.
        callout = notation.hole_callout(hole)
        tip = placement(size, hole).Rotation.multVec(Vector(0, 0, -size[along] - hole.point_depth))
        bore = sized("Diameter", hole.diameter, "Side", axes=along.others, callout=callout)
        bore = bore._replace(askew=((0.0, 0.0, 0.0), tuple(tip)))
        return [
            *centre_levels(entry, along, walls),
            level(str(hole.entry), 0, walls, kind=POINT, through=entry),
            bore,
        ]
    middle, end = tuple(each / 2 for each in size), str(hole.entry.opposite)
    shoulder = {"kind": POINT, "through": tuple(entry_centre(size, hole.entry.opposite))}
    marks: list[Reference] = [
        level(str(hole.entry), 0, (str(hole.entry),)),
        level(end, size[along], (end, "Point"), **(shoulder if hole.point else {})),
        *centre_levels(middle, along, walls),
        sized(
            "Diameter", hole.diameter, "Side", axes=along.others, callout=notation.thread_note(hole)
        )._replace(centre=middle),
    ]
    if recess := hole.recess:
        marks.append(
            level(
                "Shoulder", recess.depth, ("Shoulder",), parameter="recess_depth", rate=-side.sign
            )
        )
        width = sized("Counterbore", recess.diameter, "Counterbore", parameter="recess_diameter")
        if _is_nut_trap(hole):
            flats = tuple(f"Flat{at}" for at in range(1, 7))
            width = width._replace(faces=flats, callout=notation.nut_trap_note(recess))
        marks.append(width)
    if sink := hole.countersink:
        more = {"parameter": "countersink_diameter", "callout": notation.countersink_note(sink)}
        marks.append(sized("Countersink", sink.diameter, "Countersink", **more))
    return marks


def mirror_image(values: Values, axes: tuple[Axis, ...]) -> Values:
    flips = sum(axis.name != values["tilt_axis"] for axis in axes)
    facing = mirrored_name(values["facing"], axes)
    return {**values, "facing": facing, "tilt": values["tilt"] * (-1) ** flips + 0.0}


HOLE = ShapeType(
    "ortho_hole",
    tr_noop("Hole"),
    _build,
    _PARAMETERS,
    "Side",
    _settle,
    trusted=True,
    name_faces=_name_faces,
    lengths=_lengths,
    usually_cuts=True,
    marks=_marks,
    is_round=True,
    hole=hole_in,
    overhangs=lambda values: not _is_plain(values),
)
