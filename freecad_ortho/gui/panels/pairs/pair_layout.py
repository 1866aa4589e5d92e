"""The rows of the pair panel that say how large two new features are, and where they go."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ....document.protocols import BlockObject
from ....model.planes import FACES
from ....model.screws import SCREWS, thread_size
from ....operations.blocks.defaults import usual_thread
from ....operations.pairs.create import usual_layout
from ....pairing.catalogue import FORMS, SCREW, PairKind
from ....storage.block import box_of
from ....text import tr, tr_noop
from ... import units, widgets
from ...fields import LengthField
from ...picking import Pick

_HEADS = {
    "plain": tr_noop("Plain"),
    "counterbored": tr_noop("Counterbored"),
    "countersunk": tr_noop("Countersunk"),
}
_SPOTS = tr_noop("First at {axis}"), tr_noop("Second at {axis}")
Face = tuple[BlockObject, str]


class _Spot:
    """A place on a face, as two distances from its low sides, and the way that a slot runs."""

    def __init__(self, name: str, changed: widgets.Changed) -> None:
        self.fields = [LengthField(f"{name}_{each}", changed) for each in "uv"]
        self.axes = ["", ""]
        self.along = widgets.ComboBox(f"{name}_along", changed)
        self._face: Face | None = None

    def put_on(self, face: Face, point: Any = None) -> None:
        """At a round distance near `point`. With none, a new face gets its middle."""
        if face == self._face and point is None:
            return
        self._face, box = face, box_of(face[0])
        across = sorted(FACES[face[1]].axis.others)
        self.axes = [axis.name for axis in across]
        for axis, field in zip(across, self.fields, strict=True):
            span = box[axis]
            field.set(span.length / 2)
            if point is not None and abs(point[axis] - span.mid) > span.length / 20:
                field.set(units.rounded(point[axis] - span.min, span.length))
        self.along.offer((axis.name, axis.name) for axis in across)
        self.along.value = max(across, key=lambda axis: box[axis].length).name

    @property
    def point(self) -> list[float] | None:
        """None in the middle of the face, where the feature then stays."""
        assert self._face is not None
        box, place = box_of(self._face[0]), FACES[self._face[1]]
        point = [span.mid for span in box]
        for axis, field in zip(sorted(place.axis.others), self.fields, strict=True):
            point[axis] = box[axis].min + field.value
        return None if point == [span.mid for span in box] else point


class PairLayout:
    def __init__(self, changed: widgets.Changed) -> None:
        self.form = form = widgets.FormLayout()
        self._size = LengthField("size", changed)
        self._lengths = {name: LengthField(name, changed) for name in ("height", "length", "depth")}
        self._through = widgets.check_box(tr("Through"), changed, "through")
        self._thread = widgets.ComboBox("thread", changed, [(name, name) for name in SCREWS])
        self._thread.value = usual_thread()
        self._head = widgets.ComboBox(
            "head", changed, [(key, tr(text)) for key, text in _HEADS.items()]
        )
        self._spots = [_Spot(name, changed) for name in ("inner", "outer")]
        self._along = widgets.row(*(spot.along.widget for spot in self._spots))
        form.add("", self._size.widget)
        form.add(tr("Thread"), self._thread.widget)
        form.add(tr("Head"), self._head.widget)
        form.add(tr("Height"), self._lengths["height"].widget)
        form.add(tr("Length"), self._lengths["length"].widget)
        form.add(tr("Depth"), self._lengths["depth"].widget)
        form.add("", self._through)
        form.add(tr("Along"), self._along)
        for spot in self._spots:
            for field in spot.fields:
                form.add("", field.widget)

    def picked(self, side: int, pick: Pick) -> None:
        self._spots[side].put_on((pick.block, pick.face), pick.point)

    def update(self, kind: PairKind, faces: Sequence[Face]) -> None:
        """Show the rows that apply, with usual values where the user has typed none."""
        is_screw, outer = kind.form == SCREW, FORMS[kind.form].outer
        for spot, face, title in zip(self._spots, faces, _SPOTS, strict=True):
            spot.put_on(face)
            for field, axis in zip(spot.fields, spot.axes, strict=True):
                self.form.show(field.widget, True, tr(title, axis=axis))
        least = min(box_of(b)[a].length for b, name in faces for a in FACES[name].axis.others)
        self._size.suggest(units.step_near(least / 4))
        size = thread_size(self._thread.value) if is_screw else self._size.last_value
        usual = usual_layout(kind, size)
        for name in ("height", "length") if not is_screw else ():
            self._lengths[name].suggest(usual[name])
        height = self._lengths["height"].last_value
        self._lengths["depth"].suggest(usual.get("depth", height + size / 10))
        self._lengths["depth"].widget.setEnabled(not self._through.isChecked())
        title = tr("Width") if FORMS[kind.form].inner.has_width else tr("Diameter")
        self.form.show(self._size.widget, not is_screw, title)
        self.form.show(self._lengths["height"].widget, not is_screw)
        for widget in (self._thread.widget, self._head.widget):
            self.form.show(widget, is_screw)
        for widget in (self._lengths["length"].widget, self._along):
            self.form.show(widget, outer.has_width)

    def values(self, kind: PairKind) -> tuple[Any, dict[str, Any]]:
        """The size and the layout, as `make_pair` takes them."""
        depth = "through" if self._through.isChecked() else self._lengths["depth"].value
        layout = {"at": [spot.point for spot in self._spots], "depth": depth}
        if kind.form == SCREW:
            return self._thread.value, {**layout, "head": self._head.value}
        layout["height"] = self._lengths["height"].value
        if FORMS[kind.form].outer.has_width:
            layout["length"] = self._lengths["length"].value
            layout["along"] = [spot.along.value for spot in self._spots]
        return self._size.value, layout
