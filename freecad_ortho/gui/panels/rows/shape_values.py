"""The rows for a shape's own values, made from the parameters that the shape declares."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ....errors import about
from ....model.planes import Axis, Place
from ....operations.blocks.defaults import flush_options
from ....solids.shapes.definition import Parameter, ShapeType
from ....text import listed, tr
from ... import qt, units, widgets
from ...fields import LengthField
from .control_points import PointsEditor


class _Editor(NamedTuple):
    widget: qt.Widget
    get: Callable[[], Any]
    set: Callable[[Any], object]


class ValueRows:
    def __init__(self, changed: widgets.Changed) -> None:
        self.form = widgets.FormLayout()
        self.points: PointsEditor | None = None
        self.shape: ShapeType | None = None
        self._changed = changed
        self._editors: dict[str, _Editor] = {}
        self._edited: set[str] = set()

    def offer(self, shape: ShapeType, values: Mapping[str, Any]) -> None:
        """Show a shape's rows, with these values wherever the user has given none."""
        shown = [each for each in shape.parameters if not each.is_derived]
        if shape != self.shape:
            self.close()
            self.form.clear()
            self.shape, self._editors, self._edited = shape, {}, set()
            for parameter in shown:
                self._add(parameter)
        for each in shown:
            if each.name not in self._edited:
                self._editors[each.name].set(values.get(each.name, each.default))

    def values(self) -> dict[str, Any]:
        found = {}
        for name, editor in self._editors.items():
            with about(_title(name)):
                found[name] = editor.get()
        return found

    def value(self, name: str) -> Any:
        return self._editors[name].get()

    def show(self, name: str, shown: bool) -> None:
        self.form.show(self._editors[name].widget, shown)

    def close(self) -> None:
        if self.points is not None:
            self.points.remove()
            self.points = None

    def _add(self, parameter: Parameter) -> None:
        def changed() -> None:
            self._edited.add(parameter.name)
            self._changed()

        editor = self._editors[parameter.name] = self._editor(parameter, changed)
        editor.widget.setToolTip(qt.as_tip(tr(parameter.tip)) if parameter.tip else "")
        self.form.add(None if parameter.kind == "points" else _title(parameter.name), editor.widget)

    def _editor(self, parameter: Parameter, changed: widgets.Changed) -> _Editor:
        name, kind = parameter.name, parameter.kind
        if kind == "length":
            field = LengthField(name, changed)
            return _Editor(field.widget, lambda: field.value, field.set)
        if kind == "flag":
            box = widgets.check_box("", changed, name)
            return _Editor(box, box.isChecked, box.setChecked)
        if kind == "choice":
            choice = widgets.ComboBox(name, changed, ((each, each) for each in parameter.choices))
            return _Editor(choice.widget, lambda: choice.value, choice.choose)
        if kind == "points":
            self.points = points = PointsEditor(changed)
            return _Editor(points.widget, points.get, points.set)
        if name == "butt" and "axis" in self._editors:
            return self._corner_editor(name, changed)
        line = widgets.line_edit(name, changed)
        if kind == "text":
            return _Editor(line, line.text, line.setText)
        read, show = (str, str) if kind == "planes" else (units.read_number, units.show_number)
        if kind in ("angle", "number", "integer"):
            return _Editor(line, lambda: read(line.text()), lambda v: line.setText(show(v)))
        return _Editor(
            line,
            lambda: [read(word.rstrip(",")) for word in line.text().replace(";", " ").split()],
            lambda items: line.setText(" ".join(map(show, items))),
        )

    def _corner_editor(self, name: str, changed: widgets.Changed) -> _Editor:
        """Two planes that meet in an edge along the shape's axis."""
        choice, axis = widgets.ComboBox(name, changed), self._editors["axis"]

        def get() -> Any:
            along = Place.parse(Axis[axis.get()].name + "Min")
            pairs = [tuple(map(str, pair)) for pair in flush_options("one_corner", along)]
            choice.offer((pair, listed(pair)) for pair in pairs)
            return choice.value

        def put(pair: Any) -> None:
            get()
            choice.choose(tuple(pair))

        return _Editor(choice.widget, get, put)


def _title(name: str) -> str:
    return tr(name.replace("_", " ").capitalize())
