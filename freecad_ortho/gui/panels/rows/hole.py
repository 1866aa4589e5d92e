"""The rows that say what a hole is: its kind, thread, depth, head and tilt."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ....document.host import expressions
from ....document.protocols import AnyObject, BlockObject
from ....errors import OrthoError, about
from ....model import screws
from ....model.holes import CLEARANCE, COUNTERBORE, INSERT, NUT_TRAP, PLAIN, SPOTFACE, TAPPED
from ....model.planes import Axis
from ....model.threads import SERIES, Thread, split_class, thread_named
from ....operations.blocks.defaults import usual_thread
from ....operations.hole_arguments import THROUGH, WALL, HoleRequest
from ....solids.shapes.piece import Piece
from ....text import tr, tr_noop
from ... import units, widgets
from ...fields import LengthField
from ...qt import as_tip

_BLIND = "blind"
_PURPOSES = (
    (PLAIN, tr_noop("Plain"), "cylinder_cut"),
    (CLEARANCE, tr_noop("Clearance"), "clearance_hole_cut"),
    (TAPPED, tr_noop("Tapped"), "tapped_hole_cut"),
    (INSERT, tr_noop("Heat-set insert"), "insert_hole"),
)
_REACHES = {
    WALL: tr_noop("Through this wall"),
    THROUGH: tr_noop("Through all"),
    _BLIND: tr_noop("Blind"),
}
_RECESSES = {
    None: tr_noop("None"),
    COUNTERBORE: tr_noop("Counterbore"),
    SPOTFACE: tr_noop("Spotface"),
    NUT_TRAP: tr_noop("Nut trap"),
}
_FITS = {"close": tr_noop("Close"), "normal": tr_noop("Normal"), "loose": tr_noop("Loose")}


class HoleRows:
    """A panel calls `offer` in its preview, plans `request`, and hands the plan to `planned`."""

    def __init__(self, changed: widgets.Changed, owner: AnyObject) -> None:
        """Expressions are read in the name of `owner`, a hole or the document."""
        self.size_form = self.form = widgets.FormLayout()
        """The rows down to the diameter. The others are in `form`, so that more can go between."""
        self._changed, self._owner = changed, owner
        purposes = [(value, tr(title), picture) for value, title, picture in _PURPOSES]
        self._purpose = self._choice(tr("Type"), "purpose", self._purpose_chosen, purposes)
        series = [(name, tr(name)) for name in SERIES]
        self._series = self._choice(tr("Series"), "series", self._series_chosen, series)
        self._size = self._choice(tr("Thread"), "thread", self._thread_given, [])
        self._size.widget.setEditable(True)
        self._size.widget.setCompleter(None)
        self._size.widget.setInsertPolicy(type(self._size.widget).InsertPolicy.NoInsert)
        self._size.widget.setToolTip(as_tip(tr("Choose one, or type such as M6, 1/4-20 or G1/4")))
        self._size.widget.lineEdit().textEdited.connect(lambda *_: self._thread_given())
        self._class = self._choice(tr("Class"), "thread_class", changed, [])
        self._fit = self._choice(tr("Fit"), "clearance", self._thread_given, _titled(_FITS))
        self._diameter = self._field(tr("Diameter"), "diameter")
        self.form = form = widgets.FormLayout()
        self._reach = self._choice(tr("Depth"), "reach", self._reach_chosen, _titled(_REACHES))
        self._full = form.add(None, widgets.check_box(tr("Threaded all the way"), changed, "full"))
        self._thread_depth = self._field(tr("Thread depth"), "thread_depth")
        self._depth = self._field(tr("Drill depth"), "depth")
        self._point = form.add(tr("Point angle"), widgets.line_edit("point", changed))
        self._point.setPlaceholderText(tr("Flat"))
        self._recess = self._choice(tr("Recess"), "recess", self._recess_chosen, _titled(_RECESSES))
        self._recess_diameter = self._field("", "recess_diameter")
        self._recess_depth = self._field(tr("Its depth"), "recess_depth")
        self._sink = form.add(None, widgets.check_box(tr("Countersink"), changed, "countersink"))
        self._sink_diameter = self._field(tr("Its diameter"), "countersink_diameter")
        self._sink_angle = form.add(tr("Its angle"), widgets.line_edit("sink_angle", changed))
        self._tilt = form.add(tr("Tilt angle"), widgets.line_edit("tilt", changed))
        self._tilt.setPlaceholderText(tr("None"))
        self._tilt_axis = self._choice(tr("About"), "tilt_axis", changed, [])
        self.set(HoleRequest(depth=WALL))

    def set(self, given: HoleRequest) -> None:
        """Show a request whose values are all plain numbers, as `request_of` gives them."""
        purpose = INSERT if given.insert else CLEARANCE if given.clearance else TAPPED
        self._purpose.value = purpose if given.thread else PLAIN
        self._show_thread(thread := thread_named(given.thread or usual_thread()))
        self._class.offer((each, each) for each in thread.classes)
        self._class.value, self._fit.value = given.thread_class, given.clearance or "normal"
        self._reach.value = given.depth if isinstance(given.depth, str) else _BLIND
        self._full.setChecked(given.thread_depth is None)
        self._point.setText("" if given.point is None else units.show_number(given.point))
        self._recess.value = kind = next((k for k in _RECESSES if k and getattr(given, k)), None)
        self._sink.setChecked(bool(given.countersink))
        recess, sink = (
            _own_sizes(each) for each in (kind and getattr(given, kind), given.countersink)
        )
        for field, value in (
            (self._diameter, given.diameter),
            (self._depth, None if isinstance(given.depth, str) else given.depth),
            (self._thread_depth, given.thread_depth),
            (self._recess_diameter, recess[0]),
            (self._recess_depth, recess[1]),
            (self._sink_diameter, sink[0]),
        ):
            field.set(value or 0.0)
            field.is_edited = value is not None
        self._sink_angle.setText(units.show_number(sink[1] or 90))
        self._sink_angle.setModified(sink[1] is not None)
        self._tilt.setText(units.show_number(given.tilt[1]) if given.tilt else "")
        self._tilt_axis.offer([(given.tilt[0],) * 2] if given.tilt else [])

    def focus(self) -> None:
        if self._purpose.value == PLAIN:
            self._diameter.focus()
        else:
            self._size.widget.setFocus()
            self._size.widget.lineEdit().selectAll()

    def offer(self, axis: Axis, diameter: float, depth: float) -> None:
        """Show the rows that apply to a hole along this axis, with likely or standard sizes."""
        purpose, recess = self._purpose.value, self._recess.value
        is_tapped, is_blind = purpose == TAPPED, self._reach.value == _BLIND
        for some, is_shown in (
            ((self._series.widget, self._size.widget), purpose != PLAIN),
            ((self._class.widget,), is_tapped and self._class.value is not None),
            ((self._fit.widget,), purpose == CLEARANCE),
            ((self._full,), is_tapped),
            ((self._thread_depth.widget,), self._has_thread_depth()),
            ((self._depth.widget, self._point), is_blind),
            ((self._recess_depth.widget,), bool(recess)),
            ((self._sink_diameter.widget, self._sink_angle), self._sink.isChecked()),
            ((self._tilt_axis.widget,), bool(self._tilt.text().strip())),
        ):
            for widget in some:
                for form in (self.size_form, self.form):
                    form.show(widget, is_shown)
        title = tr("Across flats") if recess == NUT_TRAP else tr("Its diameter")
        self.form.show(self._recess_diameter.widget, bool(recess), title)
        self._tilt_axis.offer((each.name, each.name) for each in sorted(axis.others))
        self._suggest(self._thread(), diameter, depth)

    def request(self) -> HoleRequest:
        """The arguments for `add_hole`. Raises OrthoError for a field that cannot be read."""
        purpose, thread, recess = self._purpose.value, self._thread(), self._recess.value
        is_blind, tilt = self._reach.value == _BLIND, _angle(self._tilt, tr("Tilt angle"))
        heads: dict[str, Any] = {}
        if recess:
            heads[recess] = self._recess_diameter.value, self._recess_depth.value
        if self._sink.isChecked():
            angle = _angle(self._sink_angle, tr("Countersink"))
            heads["countersink"] = self._sink_diameter.value, angle
        is_usual = thread is None or self._class.value in (None, *thread.classes[:1])
        return HoleRequest(
            self._diameter.value if thread is None or self._diameter.is_edited else None,
            thread and thread.name,
            (None if self._has_standard_depth() else self._depth.value)
            if is_blind
            else self._reach.value,
            self._thread_depth.value if self._has_thread_depth() else None,
            _angle(self._point, tr("Point angle")) or None if is_blind else None,
            tilt=(self._tilt_axis.value, tilt) if tilt else None,
            clearance=self._fit.value if purpose == CLEARANCE else None,
            insert=purpose == INSERT,
            thread_class=self._class.value if purpose == TAPPED and not is_usual else None,
            **heads,
        )

    def planned(self, piece: Piece) -> None:
        """Show the depth that the thread or the insert needs."""
        if self._has_standard_depth() and piece.hole and piece.hole.depth:
            self._depth.suggest(piece.hole.depth)

    def read_expressions(self, hole: BlockObject) -> None:
        for prop, field in self._fields(hole).items():
            if text := expressions(hole).get(prop):
                field.set(getattr(hole, prop).Value, text)
                field.is_edited = True

    def release_expressions(self, hole: BlockObject) -> None:
        """Before a change: take away those that the rows no longer have."""
        for prop, field in self._fields(hole).items():
            if expressions(hole).get(prop) not in (None, self._expression(field)):
                hole.setExpression(prop, None)

    def bind_expressions(self, hole: BlockObject) -> None:
        for prop, field in self._fields(hole).items():
            if text := self._expression(field):
                hole.setExpression(prop, text)

    def _fields(self, hole: BlockObject) -> dict[str, LengthField]:
        return {
            "Diameter": self._diameter,
            f"{hole.Axis}Len": self._depth,
            "ThreadDepth": self._thread_depth,
            "RecessDiameter": self._recess_diameter,
            "RecessDepth": self._recess_depth,
            "CountersinkDiameter": self._sink_diameter,
        }

    def _expression(self, field: LengthField) -> str | None:
        return None if field.widget.isHidden() else field.expression

    def _choice(
        self, title: str, name: str, changed: widgets.Changed, options: list[Any]
    ) -> widgets.ComboBox:
        choice = widgets.ComboBox(name, changed, options)
        widgets.KeepsTyping(self.form.add(title, choice.widget))
        return choice

    def _field(self, title: str, name: str) -> LengthField:
        field = LengthField(name, self._changed, lambda: self._owner)
        self.form.add(title, field.widget)
        return field

    def _typed_thread(self) -> tuple[Thread, str]:
        name, own_class = split_class(self._size.widget.currentText())
        with about(tr("Thread")):
            return thread_named(name), own_class

    def _thread(self) -> Thread | None:
        return None if self._purpose.value == PLAIN else self._typed_thread()[0]

    def _has_thread_depth(self) -> bool:
        return self._purpose.value == TAPPED and not self._full.isChecked()

    def _has_standard_depth(self) -> bool:
        is_known = self._purpose.value == INSERT or self._has_thread_depth()
        return is_known and self._reach.value == _BLIND and not self._depth.is_edited

    def _suggest(self, thread: Thread | None, diameter: float, depth: float) -> None:
        purpose, recess = self._purpose.value, self._recess.value
        if thread is not None:
            table = self._fit.value if purpose == CLEARANCE else purpose
            tabled = (thread.tap_drill,) if purpose == TAPPED else _standard(table, thread)
            diameter = (tabled or (thread.major,))[0]
        self._diameter.suggest(diameter)
        self._depth.suggest(depth)
        bore = self._diameter.last_value or diameter
        if thread is not None:
            is_given = self._depth.is_edited and self._reach.value == _BLIND
            threaded = 0.75 * self._depth.last_value if is_given else min(2 * thread.major, depth)
            self._thread_depth.suggest(units.rounded(threaded, 4 * thread.major))
        wide, deep = (units.rounded(abs(bore) * share, 4 * abs(bore)) for share in (1.75, 0.5))
        sizes = _standard(recess, thread) or (wide, deep / 4 if recess == SPOTFACE else deep)
        self._recess_diameter.suggest(sizes[0])
        self._recess_depth.suggest(sizes[1])
        sizes = _standard("countersink", thread) or (wide, 90)
        self._sink_diameter.suggest(sizes[0])
        if not self._sink_angle.isModified():
            self._sink_angle.setText(units.show_number(sizes[1]))

    def _show_thread(self, thread: Thread, text: str | None = None) -> None:
        """`text` is what the user has typed for it, which stays."""
        self._series.value, line = thread.series, self._size.widget.lineEdit()
        if self._size.widget.itemText(0) != SERIES[thread.series][0].name:
            at = line.cursorPosition()
            self._size.offer((each, each.name) for each in SERIES[thread.series])
            line.setText(text or "")
            line.setCursorPosition(at)
        if text is None:
            self._size.value = thread
            line.setText(thread.name)

    def _purpose_chosen(self) -> None:
        if self._purpose.value == INSERT:
            self._reach.value, self._depth.is_edited = _BLIND, False
            self._point.setText("")
        elif self._purpose.value == TAPPED and self._reach.value == _BLIND:
            self._full.setChecked(False)
        elif self._purpose.value == CLEARANCE and self._reach.value == _BLIND:
            self._reach.value = WALL
            self._full.setChecked(True)
        self._thread_given()

    def _series_chosen(self) -> None:
        """Keep about the size."""
        major = thread_named(usual_thread()).major
        with suppress(OrthoError):
            major = self._typed_thread()[0].major
        self._show_thread(min(SERIES[self._series.value], key=lambda each: abs(each.major - major)))
        self._thread_given()

    def _thread_given(self) -> None:
        """With a new thread come the sizes that the tables give for it."""
        with suppress(OrthoError):  # The preview says why.
            thread, own_class = self._typed_thread()
            self._show_thread(thread, self._size.widget.currentText())
            self._class.offer((each, each) for each in thread.classes)
            self._class.value = own_class
        if self._purpose.value != PLAIN:
            self._diameter.is_edited = self._sink_diameter.is_edited = False
            self._recess_diameter.is_edited = self._recess_depth.is_edited = False
            self._sink_angle.setModified(False)
        self._changed()

    def _reach_chosen(self) -> None:
        """A tap cannot reach the bottom of a blind hole."""
        self._full.setChecked(self._reach.value != _BLIND)
        self._changed()

    def _recess_chosen(self) -> None:
        self._recess_diameter.is_edited = self._recess_depth.is_edited = False
        self._changed()


def _titled(titles: dict[Any, str]) -> list[tuple[Any, str]]:
    return [(value, tr(title)) for value, title in titles.items()]


def _own_sizes(given: Any) -> tuple[Any, ...]:
    return given if isinstance(given, tuple) else (None, None)


def _standard(what: str | None, thread: Thread | None) -> tuple[float, ...]:
    with suppress(OrthoError):
        return screws.standard(what, thread) if what and thread else ()
    return ()


def _angle(line: Any, title: str) -> float:
    text = line.text().strip().removesuffix("\N{DEGREE SIGN}")
    with about(title):
        return units.read_number(text) if text else 0.0
