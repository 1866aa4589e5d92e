"""A row that chooses a block, and one of its planes or axes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....document.protocols import BlockObject
from ....text import tr
from ... import widgets
from ...resources import shape_icon


class BlockRow:
    """A click in the view fills it, and its lists reach what no click can."""

    def __init__(
        self,
        name: str,
        changed: widgets.Changed,
        blocks: Iterable[BlockObject],
        items: Iterable[tuple[Any, str]],
    ) -> None:
        options = [(each, each.Label, shape_icon(each.ShapeType, each.Cut)) for each in blocks]
        self._block = widgets.ComboBox(name, changed, [(None, tr("Click a face")), *options])
        self._item = widgets.ComboBox(f"{name}_of", changed, items)
        # The block's name needs the room more.
        self._item.limit_width("XMax")
        self.widget = widgets.stretched(self._block.widget, self._item.widget)

    @property
    def block(self) -> BlockObject | None:
        return self._block.value

    @property
    def item(self) -> Any:
        return self._item.value

    def fix_block(self) -> None:
        self._block.widget.setEnabled(False)

    def set(self, block: BlockObject | None, item: Any = None) -> None:
        self._block.value, self._item.value = block, item


def next_row(first: BlockRow, second: BlockRow) -> BlockRow:
    """The row that a click fills: the first, then the second, then the first again."""
    if first.block is not None and second.block is not None:
        second.set(None)
        return first
    return first if first.block is None else second
