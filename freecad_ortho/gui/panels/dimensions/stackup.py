"""The panel that stacks up the tolerances between two planes, and keeps them as a requirement."""

from __future__ import annotations

from typing import Any

import freecad_ortho as ortho

from ....document.protocols import AnyObject, ComponentObject, RequirementObject, SchemeObject
from ....document.units import display_unit
from ....errors import about
from ....operations.dimensions.requirements import checked_limits, extras_of, gap_ends, judge
from ....text import tr, tr_noop
from ... import qt, scene, units, widgets
from ...files import ask_save_path
from ...picking import Pick
from ...qt import QtGui
from ...tables import TableWidget
from ..rows.tolerance import exact, readable
from .scheme_panel import SchemePanel
from .stackup_ends import StackupEnds

_METHODS = {"worst_case": tr_noop("Worst case"), "rss": tr_noop("RSS")}
_RULES = {
    "equal": tr_noop("Equally"),
    "proportional": tr_noop("By size"),
    "grade": tr_noop("At one IT grade"),
}
_PICTURE = 200, 54


class StackPanel(SchemePanel):
    def __init__(
        self,
        part: ComponentObject,
        scheme: SchemeObject | None = None,
        requirement: RequirementObject | None = None,
    ) -> None:
        super().__init__(part, scheme, tr("Stack-up"), "stack_up")
        self._wanted, self._extras = requirement, list[Any]()
        self._requirement = widgets.ComboBox("requirement", self._requirement_chosen)
        self.rows.add(tr("Requirement"), self._requirement.widget)
        self._pair = StackupEnds(self, self.refresh)
        self._table = TableWidget(
            [tr("Length"), tr("WC"), tr("RSS"), tr("Contributor")], "chain", 4
        )
        self._result, self._histogram = widgets.label(wrap=True), widgets.label()
        self._result.setObjectName("result")
        self._histogram.setObjectName("histogram")
        for widget in (self._table, self._result, self._histogram):
            self.rows.add(None, widget)
        self._extra, self._play = (
            self._field("extra", tr("Name")),
            self._field("play", "\N{PLUS-MINUS SIGN}"),
        )
        add, drop = (
            widgets.button("+", self._add, "add_extra"),
            widgets.button("-", self._drop, "drop_extra"),
        )
        for button, tip in (
            (add, tr("Add it to the stack")),
            (drop, tr("Take the chosen extra away")),
        ):
            button.setFixedWidth(28)
            button.setToolTip(qt.as_tip(tip))
        self.rows.add(tr("Extra"), widgets.row(self._extra, self._play, add, drop))
        self._limits = self._field("minimum", tr("Least")), self._field("maximum", tr("Most"))
        for field in self._limits:
            field.textEdited.connect(lambda *_: self.refresh())
        self.rows.add(tr("Limits"), widgets.row(*self._limits))
        self._method = widgets.ComboBox(
            "method", self.refresh, [(k, tr(v)) for k, v in _METHODS.items()]
        )
        self._name = self._field("name", tr("Gap"))
        self.rows.add(tr("Method"), self._method.widget)
        self.rows.add(tr("Name"), self._name)
        self._rule = widgets.ComboBox("rule", lambda: None, [(k, tr(v)) for k, v in _RULES.items()])
        share = widgets.button(tr("Share"), lambda: self.change(self._share), "share")
        self.rows.add(tr("Tolerance"), widgets.stretched(self._rule.widget, share))
        buttons = (
            widgets.button(tr("Keep"), lambda: self.change(self._keep), "keep"),
            widgets.button(tr("Propose"), lambda: self.change(self._propose), "propose"),
            widgets.button(tr("Report..."), lambda: self.change(self._report), "report"),
        )
        buttons[1].setToolTip(qt.as_tip(tr("Propose a scheme that suits the requirements")))
        self.rows.add(None, widgets.row(*buttons))

    @staticmethod
    def _field(name: str, hint: str) -> qt.Widget:
        made = widgets.line_edit(name, lambda: None)
        made.setPlaceholderText(hint)
        made.setMinimumWidth(30)
        return made

    def started(self) -> None:
        self._offer(self._wanted)
        self._wanted = None
        self._load()

    def _offer(self, chosen: AnyObject | None) -> None:
        found = ortho.requirements(self.scheme)
        options = ((each, each.Label, f"requirement_{each.Status or 'broken'}") for each in found)
        self._requirement.offer([(None, tr("New")), *options])
        self._requirement.value = chosen

    def _load(self) -> None:
        if (known := self._requirement.value) is None:
            return
        self._pair.set(*gap_ends(known))
        self._extras, self._method.value = extras_of(known), known.Method
        self._name.setText(known.Label)
        for field, prop in zip(self._limits, ("Minimum", "Maximum"), strict=True):
            field.setText(exact(getattr(known, prop).Value) if getattr(known, "Has" + prop) else "")

    def _requirement_chosen(self) -> None:
        for field in (self._name, *self._limits):
            field.clear()
        self._extras = []
        self._load()
        self.refresh()

    def picked(self, pick: Pick) -> None:
        self._pair.picked(pick)
        if pick.part == self.part and not self._pair.is_far:
            source, target = (
                key and self.resolved.part_planes.site(key) for key in self._pair.keys
            )
            # Two clicks mean a gap, whichever came first.
            if source and target and source.direction == target.direction and target.at < source.at:
                self._pair.set(target.key, source.key)
                self.refresh()

    def _stack(self) -> Any:
        return ortho.query(self.scheme, *self._pair.planes(), self._extras)

    def _read_limits(self) -> list[float | None]:
        with about(tr("Limits")):
            return [units.read(f.text()) if f.text().strip() else None for f in self._limits]

    def preview(self) -> None:
        self._pair.fill()
        self._offer(self._requirement.value)
        self.light([])
        for widget in (self._result, self._histogram):
            widget.clear()
        self._table.fill([])
        self._pair.show()
        if None in self._pair.keys:
            self.note(tr("Click two parallel faces, or choose From and To."))
            self.show_states()
            return
        stack = self._stack()
        own = (each for each in stack.chain if each.source[0] in self.part.Blocks)
        self.light([each._measure for each in own])
        self._table.fill(map(_row, stack.shares))
        limits = self._read_limits()
        run = ortho.monte_carlo(stack, minimum=limits[0], maximum=limits[1])
        self._result.setText(_summary(stack, run, limits != [None, None]))
        self._histogram.setPixmap(_histogram(run, limits))
        if limits != [None, None]:
            with about(tr("Limits")):
                verdict = judge(stack, checked_limits(*limits), self._method.value)
            self.note(verdict.message, scene.ADDS if verdict.passes else scene.FAULT)
        self.show_states()

    def _add(self) -> None:
        def add() -> None:
            with about(tr("Extra")):
                play = abs(units.read(self._play.text().lstrip("\N{PLUS-MINUS SIGN}")))
            name = self._extra.text().strip() or tr("Assembly shift")
            self._extras.append(ortho.Contributor(name, play, -play))

        self.change(add)

    def _drop(self) -> None:
        """The chosen one, or else the last."""
        at = self._table.currentRow() - self._table.rowCount()
        if self._extras:
            self._extras.pop(at if -len(self._extras) <= at < 0 else -1)
        self.refresh()

    def _keep(self) -> RequirementObject:
        known, name = self._requirement.value, self._name.text().strip() or tr("Gap")
        (source, target), (least, most) = self._pair.planes(), self._read_limits()
        stated = source, target, least, most, self._method.value, self._extras
        if known is None:
            known = ortho.add_requirement(self.scheme, name, *stated)
        else:
            ortho.set_requirement(known, *stated)
            known.Label = name
        self._offer(known)
        self._name.setText(known.Label)
        return known

    def apply(self) -> None:
        if self._requirement.value is not None or self._read_limits() != [None, None]:
            self._keep()

    def _share(self) -> None:
        ortho.allocate(self._keep(), self._rule.value)

    def _propose(self) -> None:
        self.apply()
        at = self._requirement.widget.currentIndex()
        self.adopt(ortho.propose_scheme(self.scheme))
        self._offer([None, *ortho.requirements(self.scheme)][at])
        self._load()

    def _report(self) -> None:
        self.apply()
        subject = self._requirement.value or self._stack()
        title = tr("Stack-up report")
        if path := ask_save_path(self.doc, title, title, tr("Tables"), "html", "csv"):
            ortho.export_stack_report(subject, path, units=display_unit().name)


def _row(share: Any) -> list[str]:
    each = share.contributor
    factor = {1: "+", -1: "-"}.get(each.factor, f"{each.factor:+.3g}x")
    play = f"{readable(each.upper, True)}/{readable(each.lower, True)}"
    play = "\N{PLUS-MINUS SIGN}" + readable(each.upper) if each.upper == -each.lower else play
    length = f"{factor}{readable(each.nominal)} {play}"
    return [length, f"{share.worst_case:.0%}", f"{share.rss:.0%}", each.label]


def _summary(stack: Any, run: Any, has_limits: bool) -> str:
    names = ("nominal", "minimum", "maximum", "mean", "rss")
    words = {name: readable(getattr(stack, name)) for name in names}
    lines = [
        tr("Nominal: {nominal} {unit}", unit=units.unit()[1], **words),
        tr("Worst case: {minimum} to {maximum}", **words),
        tr("RSS: {mean} \N{PLUS-MINUS SIGN}{rss}", **words),
        tr("Monte Carlo: deviation {sigma}", sigma=readable(run.deviation)),
    ]
    outside = tr(", {part} outside", part=f"{run.outside:.2%}") if has_limits else ""
    return "\n".join(lines) + outside


def _histogram(run: Any, limits: list[float | None]) -> Any:
    """Bins beyond a limit are red."""
    (width, height), tallest = _PICTURE, max(run.counts)
    picture = QtGui.QPixmap(width, height)
    picture.fill(QtGui.QColor(0, 0, 0, 0))
    painter, step = QtGui.QPainter(picture), width // len(run.counts)
    for at, count in enumerate(run.counts):
        middle, high = (run.edges[at] + run.edges[at + 1]) / 2, -(-height * count // tallest)
        is_out = any(
            limit is not None and way * (middle - limit) > 0
            for way, limit in zip((-1, 1), limits, strict=True)
        )
        colour = QtGui.QColor.fromRgbF(*(scene.FAULT if is_out else scene.MOVES))
        painter.fillRect(at * step, height - high, step - 1, high, colour)
    painter.end()
    return picture
