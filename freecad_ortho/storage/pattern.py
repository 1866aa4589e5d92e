"""A pattern as the document stores it, and the copies that it asks for."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import filterfalse, product
from typing import Any, NamedTuple

from ..document.caches import per_layout
from ..document.host import put, value_of
from ..document.properties import FIXED, Property
from ..document.protocols import BlockObject, ComponentObject, Document, PatternObject
from ..document.roles import Role
from ..document.structure import all_in, holder, role
from ..enums import StrEnum
from ..errors import OrthoError
from ..model import patterns, rotations
from ..model.patterns import Row
from ..model.planes import PLACES, Axis, Box, Place, Span, tidy, with_span
from ..model.rotations import UNTURNED, Rotation
from ..text import tr, tr_noop
from .block import box_of
from .pattern_instance import is_spare, live_copies


class PatternKind(StrEnum):
    LINEAR = "linear"
    GRID = "grid"
    MIRROR = "mirror"
    POLAR = "polar"


class Spacing(StrEnum):
    PITCH = "pitch"
    GAPS = "equal gaps"
    MARGIN = "margins"


ROWS = {
    PatternKind.LINEAR: ("",),
    PatternKind.GRID: ("", "2"),
    PatternKind.MIRROR: (),
    PatternKind.POLAR: (),
}
"""For each kind, the suffixes of its rows' properties."""

Standing = Mapping[Any, Box] | None
"""Boxes by name, which stand in for those that the blocks have."""


class BlockPlace(NamedTuple):
    """A block's plane. The block is None once it is deleted."""

    block: BlockObject | None
    place: Place


@dataclass(frozen=True)
class PatternRow:
    """One direction. What is None does not apply, and writing leaves its value as it is."""

    axis: Axis
    count: int
    spacing: Spacing
    pitch: float | None = None
    ends: tuple[BlockPlace, BlockPlace] | None = None
    """The two planes that it is spread between."""
    margin: float | None = None


class Circle(NamedTuple):
    """A polar pattern goes round a centre line of a block, which is None once it is deleted."""

    block: BlockObject | None
    axis: Axis
    count: int  # type: ignore[assignment]
    angle: float


@dataclass(frozen=True)
class PatternRecord:
    kind: PatternKind
    originals: tuple[BlockObject, ...]
    rows: tuple[PatternRow, ...] = ()
    mirror: BlockPlace | None = None
    repeats: tuple[PatternObject, ...] = ()
    """The patterns that it repeats whole. Their copies are among its originals, however many."""
    circle: Circle | None = None

    @property
    def references(self) -> list[BlockObject]:
        """The blocks whose planes it refers to."""
        planes = (self.mirror, *(end for row in self.rows for end in row.ends or ()))
        blocks = (each.block for each in (*planes, self.circle) if each)
        return [block for block in blocks if block is not None]

    @property
    def counts(self) -> list[int]:
        return [self.circle.count] if self.circle else [row.count for row in self.rows]

    @property
    def axes(self) -> list[Axis]:
        """Those along which its copies lie elsewhere."""
        if self.circle:
            return [*self.circle.axis.others]
        return [self.mirror.place.axis] if self.mirror else [row.axis for row in self.rows]

    @property
    def spread_axes(self) -> list[Axis]:
        """Those on which it places its first original."""
        return [row.ends[0].place.axis for row in self.rows if row.ends]


def read(pattern: PatternObject, pending: Mapping[str, Any] | None = None) -> PatternRecord:
    """The pattern as it is, or as it would be with these property values."""

    def get(prop: str) -> Any:
        return pending[prop] if pending and prop in pending else value_of(pattern, prop)

    def plane(name: str, suffix: str = "") -> BlockPlace:
        return BlockPlace(get(f"{name}Block{suffix}"), PLACES[get(f"{name}Plane{suffix}")])

    def row(suffix: str) -> PatternRow:
        spacing = Spacing(get(f"Spacing{suffix}"))
        head = Axis[get(f"Axis{suffix}")], get(f"Count{suffix}"), spacing
        if spacing is Spacing.PITCH:
            return PatternRow(*head, get(f"Pitch{suffix}"))
        margin = get(f"Margin{suffix}") if spacing is Spacing.MARGIN else None
        return PatternRow(*head, None, (plane("Start", suffix), plane("End", suffix)), margin)

    kind = PatternKind(get("Kind"))
    mirror = plane("Mirror") if kind is PatternKind.MIRROR else None
    repeats = tuple(getattr(pattern, "Repeats", ()))
    copies = (copy for each in repeats for copy in live_copies(each))
    originals = tuple(dict.fromkeys([*get("Originals"), *copies]))
    circle = None
    if kind is PatternKind.POLAR:
        circle = Circle(get("CentreBlock"), Axis[get("Axis")], get("Count"), get("Angle"))
    return PatternRecord(kind, originals, tuple(map(row, ROWS[kind])), mirror, repeats, circle)


def blocks_in(pattern: PatternObject) -> list[BlockObject]:
    """Its originals, then their copies in the order of their places."""
    return [*filterfalse(is_spare, read(pattern).originals), *live_copies(pattern)]


def repeated_by(
    originals: Sequence[BlockObject], before: PatternObject | None = None
) -> tuple[PatternObject, ...]:
    """The patterns, older than `before`, whose blocks are all among these."""
    given = set(originals)
    users = {obj for block in originals for obj in block.InList if role(obj) == Role.PATTERN}
    older = (each for each in users if before is None or each.ID < before.ID)
    whole = (each for each in older if given.issuperset(blocks_in(each)))
    return tuple(sorted(whole, key=lambda each: each.ID))


def infer_repeats(pattern: PatternObject) -> None:
    """Format 1 did not store which patterns one repeats."""
    put(pattern, "Repeats", list(repeated_by(pattern.Originals, pattern)))


def properties(record: PatternRecord) -> dict[str, Any]:
    """The property values that store it. It keeps no link to a block that it does not use."""
    values: dict[str, Any] = {each.name: None for each in PROPERTIES if each.type == "LinkGlobal"}
    values |= {"Originals": list(record.originals), "Kind": record.kind.value}
    values["Repeats"] = list(record.repeats)

    def add_plane(name: str, plane: BlockPlace, suffix: str = "") -> None:
        values[f"{name}Block{suffix}"] = plane.block
        values[f"{name}Plane{suffix}"] = str(plane.place)

    if record.mirror:
        add_plane("Mirror", record.mirror)
    if circle := record.circle:
        values |= {"CentreBlock": circle.block, "Axis": circle.axis.name}
        values |= {"Count": circle.count, "Angle": circle.angle}
    for suffix, row in zip(ROWS[record.kind], record.rows, strict=True):
        own = {"Axis": row.axis.name, "Count": row.count, "Spacing": row.spacing.value}
        own |= {"Pitch": row.pitch, "Margin": row.margin}
        values |= {name + suffix: value for name, value in own.items() if value is not None}
        for name, end in zip(("Start", "End"), row.ends or (), strict=False):
            add_plane(name, end, suffix)
    return values


@per_layout
def patterns_in(doc: Document) -> list[PatternObject]:
    """The oldest first, since a later one may copy the copies of an earlier."""
    return all_in(doc, Role.PATTERN)


def patterns_of(part: ComponentObject) -> list[PatternObject]:
    found = patterns_in(part.Document)
    return [each for each in found if each.Originals and holder(each.Originals[0]) == part]


def spreading(block: BlockObject, axis: Axis | None) -> list[PatternObject]:
    """The patterns that place a block along an axis, as their first original."""
    own = (each for each in patterns_in(block.Document) if each.Originals[:1] == [block])
    return [pattern for pattern in own if axis in read(pattern).spread_axes]


class Copy(NamedTuple):
    original: BlockObject
    instance: tuple[int, ...]
    box: Box
    moved: tuple[Axis, ...]
    mirrored: Axis | None = None
    rotation: Rotation = UNTURNED
    """How it is turned from its original."""


def _box(block: BlockObject, boxes: Standing) -> Box:
    return (boxes or {}).get(block.Name) or box_of(block)


def _referred(block: BlockObject | None, boxes: Standing) -> Box:
    if block is None:
        raise OrthoError(tr("the block that it refers to was deleted. Edit it, or delete it."))
    return _box(block, boxes)


def _level(plane: BlockPlace, boxes: Standing) -> float:
    return _referred(plane.block, boxes)[plane.place.axis].at(plane.place.side)


def centre_of(circle: Circle, boxes: Standing = None) -> Box:
    return _referred(circle.block, boxes)


def arm_of(record: PatternRecord) -> dict[Axis, float]:
    """From a polar pattern's centre line to the centre of its first original."""
    assert record.circle is not None
    box, centre = box_of(record.originals[0]), centre_of(record.circle)
    return {axis: box[axis].mid - centre[axis].mid for axis in record.axes}


def diameter_of(record: PatternRecord) -> float:
    return tidy(2 * math.hypot(*arm_of(record).values()))


def rows_of(record: PatternRecord, boxes: Standing = None) -> list[Row]:
    box, rows = _box(record.originals[0], boxes), []
    for row in record.rows:
        if row.count < 1:
            raise OrthoError(tr("its count must be at least 1, the original."))
        if row.ends is None:
            rows.append(patterns.pitched(row.axis, row.count, row.pitch or 0.0))
            continue
        start, end = (_level(each, boxes) for each in row.ends)
        if any(each.place.axis != row.axis for each in row.ends):
            raise OrthoError(tr("its two planes must lie across {axis}.", axis=row.axis.name))
        length = box[row.axis].length
        rows.append(patterns.spread(row.axis, row.count, (start, end), length, row.margin))
    if len({row.axis for row in rows}) < len(rows):
        raise OrthoError(tr("a grid needs two different axes."))
    return rows


def first_spans(record: PatternRecord, boxes: Standing = None) -> dict[Axis, Span]:
    """Where the pattern puts its first original."""
    box = _box(record.originals[0], boxes)
    return {
        row.axis: Span(tidy(row.first - box[row.axis].length / 2), box[row.axis].length)
        for row in rows_of(record, boxes)
        if row.first is not None
    }


def wanted_copies(record: PatternRecord, boxes: Standing = None) -> list[Copy]:
    originals, found = [(each, _box(each, boxes)) for each in record.originals], []
    if record.mirror:
        axis, level = record.mirror.place.axis, _level(record.mirror, boxes)
        for block, box in originals:
            image = with_span(box, axis, patterns.mirror_image(box[axis], level))
            found.append(Copy(block, (1,), image, (axis,), axis))
        return found
    if circle := record.circle:
        if circle.count < 1:
            raise OrthoError(tr("its count must be at least 1, the original."))
        patterns.check_count((circle.count - 1) * len(originals))
        centre, step = centre_of(circle, boxes), patterns.polar_step(circle.count, circle.angle)
        turns = ((at, rotations.about(circle.axis, at * step)) for at in range(1, circle.count))
        return [
            Copy(block, (at,), patterns.swung(box, centre, turn), circle.axis.others, None, turn)
            for at, turn in turns
            for block, box in originals
        ]
    rows = rows_of(record, boxes)
    patterns.check_count((math.prod(row.count for row in rows) - 1) * len(originals))
    for instance in list(product(*(range(row.count) for row in rows)))[1:]:
        for block, box in originals:
            for row, place in zip(rows, instance, strict=True):
                box = with_span(box, row.axis, row.shifted(box[row.axis], place))
            moved = tuple(row.axis for row, place in zip(rows, instance, strict=True) if place)
            found.append(Copy(block, instance, box, moved))
    return found


_AXES, _PLANES = tuple("XYZ"), tuple(PLACES)
_KINDS, _SPACINGS = (tuple(map(str, each)) for each in (PatternKind, Spacing))


def _row(suffix: str, group: str) -> Iterator[Property]:
    for name, kind, tip, choices in (
        ("Axis", "Enumeration", tr_noop("The axis that it runs along"), _AXES),
        ("Count", "Integer", tr_noop("How many, with the original"), ()),
        ("Spacing", "Enumeration", tr_noop("By a pitch, or spread between two planes"), _SPACINGS),
        ("Pitch", "Distance", tr_noop("From one to the next; may be negative"), ()),
        ("StartBlock", "LinkGlobal", tr_noop("Whose plane it starts from"), ()),
        ("StartPlane", "Enumeration", tr_noop("The plane that it starts from"), _PLANES),
        ("EndBlock", "LinkGlobal", tr_noop("Whose plane it ends at"), ()),
        ("EndPlane", "Enumeration", tr_noop("The plane that it ends at"), _PLANES),
        ("Margin", "Distance", tr_noop("From each plane to the nearest centre"), ()),
    ):
        yield Property(name + suffix, kind, group, tip, (), choices)


PROPERTIES = (
    Property("Originals", "LinkListGlobal", "Pattern", tr_noop("What it copies"), FIXED),
    Property(
        "Repeats", "LinkListGlobal", "Pattern", tr_noop("The patterns that it copies whole"), FIXED
    ),
    Property("Kind", "Enumeration", "Pattern", tr_noop("Its kind"), FIXED, _KINDS),
    Property("MirrorBlock", "LinkGlobal", "Pattern", tr_noop("Whose plane it mirrors about")),
    Property("MirrorPlane", "Enumeration", "Pattern", tr_noop("That plane"), (), _PLANES),
    Property("CentreBlock", "LinkGlobal", "Pattern", tr_noop("Whose centre line it goes round")),
    Property("Angle", "Angle", "Pattern", tr_noop("360, or from the first to the last")),
    Property("Diameter", "Length", "Pattern", tr_noop("The circle through the original's centre")),
    *_row("", "Direction"),
    *_row("2", "Second direction"),
)


def what_applies(pattern: PatternObject) -> set[str]:
    """The properties that its kind and spacings use."""
    record = read(pattern)
    used = {"Originals", "Kind", *(("MirrorBlock", "MirrorPlane") if record.mirror else ())}
    used |= {"CentreBlock", "Axis", "Count", "Angle", "Diameter"} if record.circle else set()
    used |= {"Repeats"} if record.repeats else set()
    for suffix, row in zip(ROWS[record.kind], record.rows, strict=True):
        names = "StartBlock StartPlane EndBlock EndPlane" if row.ends else "Pitch"
        names += " Axis Count Spacing" + (" Margin" if row.spacing is Spacing.MARGIN else "")
        used |= {name + suffix for name in names.split()}
    return used


def show_what_applies(pattern: PatternObject) -> None:
    used = what_applies(pattern)
    for each in PROPERTIES:
        pattern.setEditorMode(each.name, [*each.status, *([] if each.name in used else ["Hidden"])])
