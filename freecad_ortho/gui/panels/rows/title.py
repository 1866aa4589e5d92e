"""The fields of a title block. An empty one shows, in grey, what the model gives it."""

from __future__ import annotations

from collections.abc import Mapping

from ....dimensioning.drafting.title_fields import TYPED
from ....text import tr
from ... import widgets


class TitleFields:
    def __init__(self, changed: widgets.Changed = lambda: None) -> None:
        rows = widgets.FormLayout()
        self.widget = rows.widget
        self._fields = {
            name: rows.add(tr(caption), widgets.line_edit(f"title_{name}", changed))
            for name, caption in TYPED.items()
        }

    def show(self, typed: Mapping[str, str], from_model: Mapping[str, str]) -> None:
        for name, field in self._fields.items():
            field.setText(typed.get(name, ""))
            field.setPlaceholderText(from_model.get(name, ""))

    def arguments(self) -> dict[str, str]:
        """The keywords for `set_title`."""
        return {name: field.text().strip() for name, field in self._fields.items()}
