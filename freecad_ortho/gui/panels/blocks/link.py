"""The panel that links two blocks, or edits a link."""

from __future__ import annotations

import freecad_ortho as ortho

from ....document.host import expressions
from ....document.protocols import BlockObject, Document, LinkObject
from ....document.structure import components, whole_ends
from ....errors import OrthoError
from ....model.links import OFFSET, LinkSpec, nearest_spec
from ....model.planes import PLACES, TOLERANCE, Place, tidy
from ....operations.blocks.defaults import FREE
from ....operations.links.create import placing_links
from ....operations.links.matches import Match
from ....operations.links.modify import tying
from ....recompute.edit import preview
from ....storage.block import box_of
from ....storage.link import spec_of
from ....text import tr
from ... import picking, qt, scene, widgets
from ...fields import LengthField
from ...picking import Pick, needed
from ..panel import Panel
from ..rows.block import BlockRow, next_row
from ..rows.link_kind import LinkKindRows


class LinkPanel(Panel):
    def __init__(self, doc: Document, link: LinkObject | None = None) -> None:
        super().__init__(doc, tr("Edit link") if link else tr("Link blocks"), "link")
        self._link, rows = link, self.rows
        blocks = [block for part in components(doc) for block in part.Blocks]
        planes = [(place, name) for name, place in PLACES.items()]
        self._base = BlockRow("base", self._ends_chosen, blocks, planes)
        self._block = BlockRow("block", self._ends_chosen, blocks, planes)
        self._distance = LengthField("distance", self.refresh, lambda: link or doc)
        self._replace = widgets.check_box(
            tr("Replace the block's other links"), self.refresh, "replace"
        )
        rows.add(tr("Base"), self._base.widget)
        rows.add(tr("Block"), self._block.widget)
        self._spec = LinkKindRows(rows, self.refresh, without=FREE)
        self._spec.kind.value = "shared_plane"
        rows.add(tr("Distance"), self._distance.widget)
        self._like = LinkSpec("shared_plane", PLACES["ZMax"])
        if link is None:
            rows.add(None, self._replace)
            for pick in picking.picks()[:2]:
                self._take(pick)
        else:
            rows.add(None, widgets.button(tr("Delete this link"), self._delete, "delete"))
            self._show(link)

    def picked(self, pick: Pick) -> None:
        self._take(pick)
        self.refresh()
        self.take_focus()

    def opened(self) -> None:
        if self._distance.widget.isVisibleTo(self.form):
            self._distance.focus()

    def preview(self) -> None:
        base, block, kind = self._base, self._block, self._spec.kind.value
        self._spec.offer(base.item, nearest_spec(kind, base.item, self._like).flush)
        self.rows.show(self._distance.widget, kind == OFFSET)
        for row, colour in ((base, scene.LIT), (block, scene.MOVES)):
            if row.block is not None:
                self.overlay.plane(row.block, row.item, colour)
        if base.block is None or block.block is None:
            self.note(self._hint())
            return
        if not self._distance.is_edited:
            self._distance.set(self._gap(), self._distance.expression)
        replaced = placing_links(block.block) if self._replace.isChecked() else []
        dropped = [self._link] if self._link else replaced
        outcome = preview(*tying(block.block, [self._match()], dropped))
        self.show_outcome(outcome)
        if not outcome.changes:
            self.note(tr("The link holds as the blocks lie: nothing moves."))

    def apply(self) -> None:
        block, link = self._block.block, self._link
        if self._base.block is None or block is None:
            raise OrthoError(self._hint())
        match = self._match()
        if link is not None:
            link.setExpression("Distance", None)
            ortho.set_link(link, match)
        elif self._replace.isChecked():
            (link,) = ortho.move_block(block, match)
        else:
            link = ortho.add_link(block, match, move=True)
        if match.spec.kind == OFFSET:
            link.setExpression("Distance", self._distance.expression)

    def _hint(self) -> str:
        if self._base.block is None:
            return tr("Click a face of the base, which stays where it is.")
        return tr("Click a face of the block that is to follow the base.")

    def _show(self, link: LinkObject) -> None:
        base, block = whole_ends(link)
        self._like = spec = spec_of(link)
        self._base.set(base, spec.plane)
        self._block.set(block, spec.own or self._resting_plane(block))
        self._block.fix_block()
        self._spec.kind.value = spec.kind
        self._distance.set(spec.distance, expressions(link).get("Distance"))

    def _take(self, pick: Pick) -> None:
        row = self._base if self._link else next_row(self._base, self._block)
        # A curved face stands for its block's middle, along whichever axis the other end has.
        other = self._block if row is self._base else self._base
        row.set(pick.block, pick.place or Place.parse(f"{other.item.axis.name}Mid"))
        self._distance.is_edited = False
        if self._link is None and self._block.block is not None:
            self._propose()

    def _propose(self) -> None:
        """The link that leaves the two planes as they lie, where there is one."""
        rests = self._block.item == self._resting_plane(needed(self._block.block))
        if self._block.item.axis == self._base.item.axis:
            touches = rests and abs(self._gap()) <= TOLERANCE
            self._spec.kind.value = "shared_plane" if touches else OFFSET

    def _ends_chosen(self) -> None:
        self._distance.is_edited = False
        self.refresh()

    def _resting_plane(self, block: BlockObject) -> Place:
        base, plane = self._base.block, self._base.item
        return plane.opposite if base is not None and base.Cut == block.Cut else plane

    def _gap(self) -> float:
        start, end = (
            box_of(needed(row.block))[row.item.axis].at(row.item.side)
            for row in (self._base, self._block)
        )
        return tidy(end - start)

    def _match(self) -> Match:
        kind, plane = self._spec.kind.value, self._base.item
        if kind == OFFSET:
            own, distance = str(self._block.item), self._distance.value
            return ortho.offset(needed(self._base.block), str(plane), own, distance)
        return getattr(ortho, kind)(self._base.block, *map(str, (plane, *self._spec.flush.value)))

    def _delete(self) -> None:
        if self.attempt(tr("Delete"), lambda: ortho.remove(self._link)):
            qt.soon(self.close)
