"""The panel that makes or changes a pattern."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject, PatternObject
from ....errors import about
from ....model.planes import AXES, Axis
from ....operations.blocks.defaults import likeliest_mirror
from ....operations.patterns import RECORDS, joined
from ....operations.previews import is_round_about, preview_pattern
from ....solids.shapes.box import BOX
from ....storage.block import box_of
from ....storage.pattern import ROWS, PatternKind, PatternRow, Spacing
from ....text import listed, tr, tr_noop
from ... import units, widgets
from ...fields import LengthField
from ...picking import Pick
from ..panel import Panel
from ..rows.plane import Clicks, PlaneRow
from .polar import PolarRows

_KINDS = {
    PatternKind.LINEAR: tr_noop("Linear"),
    PatternKind.GRID: tr_noop("Grid"),
    PatternKind.POLAR: tr_noop("Polar"),
    PatternKind.MIRROR: tr_noop("Mirror"),
}
_SPACINGS = {
    Spacing.PITCH: tr_noop("By pitch"),
    Spacing.GAPS: tr_noop("Between planes, equal gaps"),
    Spacing.MARGIN: tr_noop("Between planes, with margins"),
}
_MAKE = {
    PatternKind.LINEAR: "linear_pattern",
    PatternKind.GRID: "grid_pattern",
    PatternKind.MIRROR: "mirror_pattern",
    PatternKind.POLAR: "polar_pattern",
}


class _Direction:
    """The rows for one direction. `suffix` is that of the pattern's properties."""

    def __init__(self, panel: Panel, suffix: str, original: BlockObject, axis: Axis) -> None:
        self._form, self._original, self._suffix = panel.rows, original, suffix
        refresh, self._blocks = panel.refresh, ortho.component_of(original).Blocks
        self._axis = widgets.ComboBox(
            f"axis{suffix}", self._turned, ((a.name, a.name) for a in AXES)
        )
        self._refresh = refresh
        self.follower: _Direction | None = None
        """It takes this one's kind of spacing, until it is given its own."""
        self._has_own_spacing = False
        self.count = widgets.line_edit(f"count{suffix}", refresh, "2")
        self._spacing = widgets.ComboBox(
            f"spacing{suffix}", self._spacing_chosen, ((k, tr(v)) for k, v in _SPACINGS.items())
        )
        self.lengths = {
            name: LengthField(name.lower() + suffix, refresh, lambda: panel.doc)
            for name in ("Pitch", "Margin")
        }
        self.planes = [PlaneRow(name + suffix, refresh, self._blocks) for name in ("from", "to")]
        self._widgets = [
            self._form.add(title, widget)
            for title, widget in (
                (tr("Then along") if suffix else tr("Along"), self._axis.widget),
                (tr("Count"), self.count),
                (tr("Spacing"), self._spacing.widget),
                (tr("Pitch"), self.lengths["Pitch"].widget),
                (tr("From"), self.planes[0].widget),
                (tr("To"), self.planes[1].widget),
                (tr("Margin"), self.lengths["Margin"].widget),
            )
        ]
        self._axis.value = axis.name
        self._suggest()

    def _turned(self) -> None:
        self._suggest()
        self._refresh()

    def _spacing_chosen(self) -> None:
        self._has_own_spacing = True
        if self.follower is not None and not self.follower._has_own_spacing:
            self.follower._spacing.value = self._spacing.value
        self._refresh()

    def _suggest(self) -> None:
        axis = self._axis.value
        span = box_of(self._original)[Axis[axis]]
        length = span.length
        added = [box_of(block)[Axis[axis]] for block in self._blocks if not block.Cut] or [span]
        middle = (min(each.min for each in added) + max(each.max for each in added)) / 2
        inwards = -1 if span.min > middle else 1
        self.lengths["Pitch"].suggest(inwards * units.rounded(2 * length, 12 * length))
        # The margin that it has, so that a hole in a corner stays where it was put.
        base = box_of(self.planes[0].block or self._blocks[0])[Axis[axis]]
        margin = min(span.mid - base.min, base.max - span.mid)
        is_near_end = length / 2 <= margin < base.length / 3
        usual = units.rounded(1.5 * length, 12 * length)
        self.lengths["Margin"].suggest(margin if is_near_end else usual)
        for row, side in zip(self.planes, ("Min", "Max"), strict=True):
            row.set(row.block or self._blocks[0], axis + side)

    def load(self, row: PatternRow, bound: Mapping[str, str]) -> None:
        self._axis.value, self._spacing.value = row.axis.name, row.spacing
        self._has_own_spacing = True
        self.count.setText(str(row.count))
        self._suggest()
        for (name, field), value in zip(self.lengths.items(), (row.pitch, row.margin), strict=True):
            if value is not None:
                field.set(value, bound.get(name + self._suffix))
                field.is_edited = True
        for plane, (block, place) in zip(self.planes, row.ends or (), strict=False):
            if block is not None:
                plane.set(block, str(place))

    def show(self, shown: bool) -> None:
        is_spread = self._spacing.value != Spacing.PITCH
        applies = (
            True,
            True,
            True,
            not is_spread,
            is_spread,
            is_spread,
            self._spacing.value == Spacing.MARGIN,
        )
        for widget, does in zip(self._widgets, applies, strict=True):
            self._form.show(widget, shown and does)

    def values(self) -> dict[str, Any]:
        spacing = self._spacing.value
        with about(tr("Count")):
            count = units.read_number(self.count.text())
        return {
            "axis": self._axis.value,
            "count": count,
            "pitch": self.lengths["Pitch"].value if spacing == Spacing.PITCH else None,
            "between": None if spacing == Spacing.PITCH else [row.plane() for row in self.planes],
            "margin": self.lengths["Margin"].value if spacing == Spacing.MARGIN else None,
        }

    def bind_expressions(self, pattern: PatternObject) -> None:
        for name, field in self.lengths.items():
            pattern.setExpression(
                name + self._suffix, field.expression if field.widget.isVisible() else None
            )


class PatternPanel(Panel):
    def __init__(self, blocks: Sequence[BlockObject], pattern: PatternObject | None = None) -> None:
        self._blocks, self._pattern = list(blocks), pattern
        self._part = ortho.component_of(blocks[0])
        super().__init__(self._part.Document, tr("Pattern"), "pattern_grid")
        options = ((kind, tr(title), f"pattern_{kind}") for kind, title in _KINDS.items())
        self._kind, self._clicks = widgets.ComboBox("kind", self.refresh, options), Clicks()
        self.rows.add(
            tr("Blocks"), widgets.label(listed(block.Label for block in blocks), wrap=True)
        )
        self.rows.add(tr("Kind"), self._kind.widget)
        runs = storage.block.read(blocks[0]).axis
        across = sorted((Axis.Z if runs is None else runs).others)
        if blocks[0].ShapeType == BOX.name and not blocks[0].Cut:  # Shelves, ribs and fins.
            across = sorted(AXES, key=lambda axis: box_of(blocks[0])[axis].length)[:2]
        self._directions = [
            _Direction(self, suffix, blocks[0], axis)
            for suffix, axis in zip(ROWS[PatternKind.GRID], across, strict=True)
        ]
        self._directions[0].follower = self._directions[1]
        self._mirror = PlaneRow("plane", self.refresh, self._part.Blocks)
        first = self._part.Blocks[0]
        self._mirror.set(
            first, f"{likeliest_mirror(box_of(blocks[0]), box_of(first), across).name}Mid"
        )
        self.rows.add(tr("About"), self._mirror.widget)
        self._polar = PolarRows(self, blocks[0])
        if pattern is None and is_round_about(blocks[0]):
            self._kind.value = PatternKind.POLAR
        if pattern is not None:
            record = storage.pattern.read(pattern)
            self._kind.value = record.kind
            self._kind.widget.setEnabled(False)
            self._mirror.set(pattern.MirrorBlock, pattern.MirrorPlane)
            for direction, row in zip(self._used(), record.rows, strict=True):
                direction.load(row, expressions(pattern))
            if record.circle is not None:
                self._polar.load(record, record.circle, expressions(pattern))

    def opened(self) -> None:
        for rows in [self._polar] if self._is_polar() else self._used()[:1]:
            rows.count.setFocus()
            rows.count.selectAll()

    def picked(self, pick: Pick) -> None:
        if self._is_polar():
            if pick.part == self._part:
                self._polar.picked(pick)
                self.refresh()
                self.take_focus()
        elif pick.place is not None:
            self._clicks.fill(self._planes(), pick)
            self.refresh()

    def preview(self) -> None:
        for direction in self._directions:
            direction.show(direction in self._used())
        self.rows.show(self._mirror.widget, self._kind.value == PatternKind.MIRROR)
        self._polar.show(self._is_polar())
        for row in self._planes():
            if row.widget.isVisible():
                row.draw(self.overlay)
        record = RECORDS[self._kind.value](self._blocks, **self._values())
        if self._is_polar():
            self._polar.follow(record, self.overlay)
        for copies in preview_pattern(self._pattern, record, self._diameter()):
            self.overlay.repeated(self._part, copies)

    def apply(self) -> None:
        pattern, values, diameter = self._pattern, self._values(), self._diameter()
        if pattern is None:
            pattern = getattr(ortho, _MAKE[self._kind.value])(self._blocks, **values)
        else:
            ortho.set_pattern(pattern, **values)
        if diameter is not None:
            ortho.set_pattern(pattern, diameter=diameter)
        if self._is_polar():
            self._polar.bind_expressions(pattern)
        for direction in self._used():
            direction.bind_expressions(pattern)

    def _is_polar(self) -> bool:
        return bool(self._kind.value == PatternKind.POLAR)

    def _diameter(self) -> float | None:
        return self._polar.diameter if self._is_polar() else None

    def _used(self) -> list[_Direction]:
        return self._directions[: len(ROWS[self._kind.value])]

    def _planes(self) -> list[PlaneRow]:
        return [self._mirror, *(row for each in self._directions for row in each.planes)]

    def _values(self) -> dict[str, Any]:
        if self._is_polar():
            return self._polar.values()
        rows = [direction.values() for direction in self._used()]
        return joined(rows) if rows else {"plane": self._mirror.plane()}
