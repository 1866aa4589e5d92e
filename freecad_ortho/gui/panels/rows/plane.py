"""Rows that take a plane or face of a block, filled by clicks in the view one after another."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ....document.protocols import BlockObject
from ....errors import OrthoError
from ....model.planes import PLACES, Axis
from ....storage.pieces import piece_of
from ....text import tr
from ... import widgets
from ...overlay import Overlay
from ...picking import Pick
from .block import BlockRow


class PlaneRow(BlockRow):
    def __init__(
        self,
        name: str,
        changed: widgets.Changed,
        blocks: Sequence[BlockObject],
        with_faces: bool = False,
        axis: Axis | None = None,
    ) -> None:
        names = (each for each, place in PLACES.items() if axis in (None, place.axis))
        super().__init__(name, changed, blocks, ((each, each) for each in names))
        self._with_faces = with_faces
        self._offered_for: BlockObject | None = None

    def plane(self) -> tuple[BlockObject, str]:
        """Raises OrthoError while no block is chosen."""
        if self.block is None:
            raise OrthoError(tr("Click a face, or choose a block and one of its planes."))
        self._offer_faces(self.block)
        return self.block, self.item

    def set(self, block: BlockObject | None, item: str | None = None) -> None:
        self._offer_faces(block)
        super().set(block, item)

    def draw(self, overlay: Overlay) -> None:
        if self.block is not None and self.item in PLACES:
            overlay.outline(self.block, PLACES[self.item])

    def _offer_faces(self, block: BlockObject | None) -> None:
        if self._with_faces and block is not None and block != self._offered_for:
            self._offered_for = block
            with suppress(OrthoError):
                names = dict.fromkeys((*PLACES, *piece_of(block).face_names()))
                self._item.offer((name, name) for name in names)


class Clicks:
    """Sends each click to the next of the rows that show."""

    def __init__(self) -> None:
        self._last: PlaneRow | None = None

    def fill(self, rows: Sequence[PlaneRow], pick: Pick) -> None:
        shown = [row for row in rows if row.widget.isVisible()]
        if shown:
            after = shown.index(self._last) + 1 if self._last in shown else 0
            self._last = shown[after % len(shown)]
            self._last.set(pick.block, pick.face)
