"""The rows that choose how a block rests on a face: a kind of link, and its flush sides."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ....model.links import KINDS, OFFSET
from ....model.planes import Place
from ....operations.blocks.defaults import FREE, flush_options
from ....text import listed, tr, tr_noop
from ... import widgets

_TIPS = {
    FREE: tr_noop("Anywhere on the face, at a distance from two of its edges"),
    "center_face": tr_noop("Centred on the face"),
    "center_edge": tr_noop("Flush with one side, and centred along it"),
    "one_corner": tr_noop("In a corner of the face"),
    "two_corner": tr_noop("Flush with one side, along all of it"),
    "four_corner": tr_noop("Covering the whole face"),
    "shared_plane": tr_noop("On the face's plane, and otherwise free"),
    OFFSET: tr_noop("One plane at a distance from a parallel one"),
}


class LinkKindRows:
    def __init__(
        self,
        rows: widgets.FormLayout,
        changed: widgets.Changed,
        without: str,
        only: Collection[str] | None = None,
        kind_chosen: widgets.Changed | None = None,
    ) -> None:
        self._rows = rows
        titles = {name: kind.title for name, kind in KINDS.items()} | {FREE: tr_noop("From edges")}
        kinds = [kind for kind in _TIPS if kind != without and (only is None or kind in only)]
        options = [(kind, tr(titles[kind]), tr(_TIPS[kind])) for kind in kinds]
        self.kind = widgets.Pictures(kind_chosen or changed, options)
        self.flush = widgets.ComboBox("flush", changed)
        rows.add(None, self.kind.widget)
        rows.add(tr("Flush with"), self.flush.widget)

    def offer(self, face: Place | None, likeliest: Sequence[Place]) -> None:
        """Fit the rows to a face. The flush sides stay as they are if they still can."""
        self._rows.show(self.kind.widget, face is not None)
        options = flush_options(self.kind.value, face) if face else [()]
        chosen = self.flush.value
        self.flush.offer((sides, listed(map(str, sides))) for sides in options)
        if chosen not in options:
            self.flush.value = tuple(sorted(likeliest))
        self._rows.show(self.flush.widget, len(options) > 1)

    def forget_flush(self) -> None:
        self.flush.offer(())
