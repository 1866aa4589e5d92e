"""The rows that place a new block: on a clicked face, measured from edges, axes or other blocks."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import freecad_ortho as ortho

from ....document.protocols import BlockObject
from ....model.links import OFFSET, LinkSpec
from ....model.planes import AXES, Axis, Place, Side
from ....operations.blocks import defaults
from ....operations.blocks.defaults import FREE
from ....operations.links.matches import Match
from ....storage.block import box_of
from ....text import tr
from ... import picking, units, widgets
from ...fields import LengthField
from ...overlay import Overlay
from ...picking import Pick
from ...qt import as_tip
from ...resources import shape_icon
from ..panel import Panel
from .link_kind import LinkKindRows


class PlacementRows:
    """A panel gives it each click by `take`, calls `offer` and `suggest` in its preview, and asks
    for `matches`.

    The rows for the face and the link are added at once, and the others by `add_distances`. `kinds`
    are the links on offer, if not all.
    """

    def __init__(
        self,
        panel: Panel,
        kinds: Collection[str] | None = None,
    ) -> None:
        self.pick: Pick | None = None
        """The click on the face that the block rests on."""
        rows, doc, changed = panel.rows, panel.doc, panel.refresh
        self._rows, self._changed, self._kinds = rows, changed, kinds
        self._take_focus = panel.take_focus
        self._shape = ""
        self._spanned: Axis | None = None
        self._waiting: list[Pick] = []
        self._planes: list[list[tuple[BlockObject, Place]]] = [[], [], []]
        self.where = rows.add(None, widgets.label(wrap=True))
        self._spec = LinkKindRows(
            rows, changed, without=OFFSET, only=kinds, kind_chosen=self._kind_chosen
        )
        self._from = widgets.ComboBox("measure_from", self._block_chosen)
        tip = tr("Or click a bore or a boss for its axis, or Ctrl-click a face for its plane")
        self._from.widget.setToolTip(as_tip(tip))
        rows.add(tr("Relative to"), self._from.widget)
        self._edges = [widgets.ComboBox(f"{axis.name}Edge", changed) for axis in AXES]
        self._insets = [LengthField(f"{axis.name}Inset", changed, lambda: doc) for axis in AXES]

    def add_distances(self) -> None:
        for edge, inset in zip(self._edges, self._insets, strict=True):
            self._rows.add("", edge.widget)
            self._rows.add(tr("Distance"), inset.widget)

    def start(self, picks: Sequence[Pick], shape: str) -> None:
        """From the selection: the last flat face carries the block, and round ones locate it."""
        self._waiting = [pick for pick in picks if pick.place is None]
        for pick in [pick for pick in picks if pick.place is not None][-1:]:
            self._rest_on(pick, shape)

    def take(self, pick: Pick, shape: str) -> None:
        """A flat face moves the block there. A round or Ctrl-clicked one is measured from."""
        is_across = self.pick and pick.place and pick.place.axis != self.resting().plane.axis
        if pick.place is not None and not (is_across and len(picking.picks()) > 1):
            self._rest_on(pick, shape)
        elif self.pick is None:
            self._waiting = [pick]
        elif pick.part == self.pick.part:
            self._measure_from(pick.block, pick.place)

    def offer(self, shape: str, spanned: Axis | None = None) -> None:
        """Show the rows that apply. `spanned` is an axis along which it crosses all its base."""
        self._shape, self._spanned, pick = shape, spanned, self.pick
        if pick is None or pick.place is None:
            self._spec.offer(None, ())
        else:
            box, kind = box_of(pick.block), self._spec.kind.value
            self.where.setText(
                tr("On {plane} of {label}", plane=pick.place, label=pick.block.Label)
            )
            self._spec.offer(
                pick.place, defaults.likeliest_flush(kind, box, pick.place, pick.point)
            )
        self._rows.show(self._from.widget, pick is not None and len(pick.part.Blocks) > 1)
        for axis in AXES:
            is_shown = axis in self._measured()
            by_side = is_shown and self._own_side(self._edges[axis].value[1]) is not Side.MID
            title = tr("Side from") if by_side else tr("Axis from")
            self._rows.show(self._edges[axis].widget, is_shown, title)
            self._rows.show(self._insets[axis].widget, is_shown)

    def suggest(self, size: Sequence[float]) -> None:
        """The distances that put a block of this size at the click, where the user gave none."""
        assert self.pick is not None
        point = defaults.squared_up(self.pick.block, self.resting().plane, self.pick.point)
        for axis in self._measured():
            block, edge = self._edges[axis].value
            at = point[axis] + (self._own_side(edge) - 0.5) * size[axis]
            inset = self._sign(block, edge) * (at - box_of(block)[axis].at(edge.side))
            if block == self.pick.block and edge.side is not Side.MID:
                inset = max(inset, 0.0)
            self._insets[axis].suggest(units.rounded(inset, box_of(self.pick.block)[axis].length))

    def resting(self) -> LinkSpec:
        assert self.pick is not None and self.pick.place is not None
        kind = self._spec.kind.value
        kind = "shared_plane" if kind == FREE else kind
        return LinkSpec(kind, self.pick.place, self._spec.flush.value)

    def matches(self, with_distances: bool = True) -> list[Match]:
        """What to give as `on`. Without distances, they only tell which planes are tied."""
        if self.pick is None:
            return []
        insets = []
        for axis in self._measured():
            block, edge = self._edges[axis].value
            distance = self._sign(block, edge) * self._insets[axis].value if with_distances else 0.0
            insets.append(defaults.Inset(block, edge, self._own_side(edge), distance))
        return defaults.placing_matches(self.pick.block, self.resting(), self._spanned, insets)

    def draw(self, overlay: Overlay) -> None:
        """The face, and the planes measured from, other than that face's own edges."""
        if self.pick is not None:
            overlay.outline(self.pick.block, self.resting().plane)
            for block, edge in (self._edges[axis].value for axis in self._measured()):
                if block != self.pick.block or edge.side is Side.MID:
                    overlay.outline(block, edge)

    def bind_expressions(self, made: BlockObject) -> None:
        """Give the new block's offsets the expressions that their fields have."""
        for link in ortho.links(made):
            if getattr(link, "Kind", "") == OFFSET:
                edge = Place.parse(link.BasePlane)
                if edge.axis in self._measured() and (text := self._insets[edge.axis].expression):
                    is_forwards = self._sign(link.Base, edge) > 0
                    link.setExpression("Distance", text if is_forwards else f"-({text})")

    def _rest_on(self, pick: Pick, shape: str) -> None:
        assert pick.place is not None
        self.pick, self._planes = pick, [[], [], []]
        blocks = pick.part.Blocks
        self._from.offer(
            (each, each.Label, shape_icon(each.ShapeType, each.Cut)) for each in blocks
        )
        self._measure_from(pick.block)
        kind = defaults.likeliest_kind(pick.block, pick.place, pick.point, shape)
        self._spec.kind.value = kind if self._kinds is None or kind in self._kinds else FREE
        self._spec.forget_flush()
        waiting, self._waiting = self._waiting, []
        for each in waiting:
            if each.part == pick.part:
                self._measure_from(each.block)

    def _kind_chosen(self) -> None:
        """A click on a picture takes the focus from the fields, so typing would be lost."""
        self._changed()
        self._take_focus()

    def _block_chosen(self) -> None:
        self._measure_from(self._from.value)
        self._changed()

    def _measure_from(self, block: BlockObject, only: Place | None = None) -> None:
        """The planes of the blocks measured from before stay on offer, for mixing the two axes."""
        assert self.pick is not None and self.pick.place is not None
        base = self.pick.block
        edges = (
            [only] if only else defaults.likeliest_edges(block, self.pick.place, self.pick.point)
        )
        self._from.value, self._spec.kind.value = block, FREE
        for axis in self.pick.place.axis.others:
            planes = self._planes[axis]
            if (block, Place(axis, Side.MID)) not in planes:
                planes += [(block, Place(axis, side)) for side in Side]
            self._edges[axis].offer(
                ((each, place), str(place) if each == base else f"{place}, {each.Label}")
                for each, place in planes
            )
        for edge in edges:
            self._edges[edge.axis].value = block, edge
            self._insets[edge.axis].is_edited = False

    def _measured(self) -> list[Axis]:
        """The axes along which an offset places the block."""
        if self.pick is None or self._spec.kind.value != FREE:
            return []
        return [axis for axis in sorted(self.resting().plane.axis.others) if axis != self._spanned]

    def _sign(self, block: BlockObject, edge: Place) -> int:
        """Distances run into the base, towards the click from other faces, and up from a middle."""
        assert self.pick is not None
        if edge.side is Side.MID:
            return 1
        if block == self.pick.block:
            return -edge.side.sign
        return 1 if self.pick.point[edge.axis] >= box_of(block)[edge.axis].at(edge.side) else -1

    def _own_side(self, edge: Place) -> Side:
        """The plane by which the block is placed: boxes by a face, round things by their axis."""
        if self._shape not in defaults.PLACED_BY_SIDE or edge.side is Side.MID:
            return Side.MID
        return Side.MIN if self._sign(*self._edges[edge.axis].value) > 0 else Side.MAX
