"""Fields for a tolerance. They are plain text, since a spin box would round 0.048 to 0.05."""

from __future__ import annotations

from typing import Any

from ....dimensioning import notation
from ....dimensioning.scheme import ANGLE, Origin, ResolvedDimension
from ....document.units import display_unit
from ....errors import about
from ....text import tr, tr_noop
from ... import qt, units, widgets

_FORMS = {
    "general": (tr_noop("General"), "", ""),
    "symmetric": (tr_noop("Symmetric"), tr_noop("Plus or minus"), ""),
    "deviations": (tr_noop("Deviations"), tr_noop("Upper"), tr_noop("Lower")),
    "limits": (tr_noop("Limits"), tr_noop("Largest"), tr_noop("Smallest")),
    "fit": (tr_noop("ISO fit"), tr_noop("Class"), ""),
    "reference": (tr_noop("Reference only"), "", ""),
}


def exact(length: float, signed: bool = False) -> str:
    """In the user's unit, to every digit that it has, in a form that `units.read` reads."""
    text = units.show_number(round(length / units.unit()[0], 9) + 0.0)
    return "+" + text if signed and length > 0 else text


def readable(length: float, signed: bool = False) -> str:
    text = notation.number(length / units.unit()[0], 5 if units.is_imperial() else 4)
    text = display_unit().marked(text)
    return "+" + text if signed and length > 0 else text


class ToleranceFields:
    def __init__(self, rows: widgets.FormLayout) -> None:
        self._rows = rows
        self._measure: ResolvedDimension | None = None
        self.is_edited = False
        """Whether the fields hold a wish that has not been specified yet."""
        forms = [(name, tr(titles[0])) for name, titles in _FORMS.items()]
        self._form = widgets.ComboBox("form", self._form_chosen, forms)
        self._fixed = widgets.check_box(tr("Fixed"), self._edited, "fixed")
        self._fixed.setToolTip(qt.as_tip(tr("Sharing out a requirement leaves it alone")))
        row = rows.add(tr("Tolerance"), widgets.row(self._form.widget, self._fixed))
        row.layout().setStretch(0, 1)
        self._fields = [
            rows.add("", widgets.line_edit(name, self._edited)) for name in ("upper", "lower")
        ]
        self._arrange()

    def _arrange(self) -> None:
        for field, title in zip(self._fields, _FORMS[self._form.value][1:], strict=True):
            self._rows.show(field, bool(title), tr(title))

    def _edited(self) -> None:
        self.is_edited = True

    def _form_chosen(self) -> None:
        self.is_edited = True
        self._fill()

    def show(self, measure: ResolvedDimension | None) -> None:
        """With none the fields stay, for a dimension that is still to be made."""
        self._measure = measure
        if measure is None:
            return
        own = measure.given.tolerance if measure.given else None
        upper, lower, *_ = measure.tolerance
        form = "reference" if measure.origin == Origin.REFERENCE else "general"
        if own:
            form = "symmetric" if upper == -lower else "deviations"
            form = "fit" if own.fit else "limits" if own.as_limits else form
        self._form.value, self.is_edited = form, False
        self._fixed.setChecked(bool(own and own.fixed))
        self._fill()

    def _fill(self) -> None:
        """The dimension's present tolerance, in the chosen form."""
        texts = self._texts(self._measure) if self._measure else ["", ""]
        for field, text in zip(self._fields, texts, strict=True):
            field.setText(text)
        self._arrange()

    def _texts(self, measure: ResolvedDimension) -> list[str]:
        form, own = self._form.value, measure.given.tolerance if measure.given else None
        if form == "fit":
            return [(own and own.fit) or "", ""]
        start = measure.value if form == "limits" else 0.0
        values = [start + each for each in measure.tolerance[:2]]
        if measure.kind == ANGLE:
            return [units.show_number(each) for each in values]
        write = exact if own and not own.fit else readable
        return [write(each, form == "deviations") for each in values]

    def arguments(self, is_angle: bool) -> dict[str, Any]:
        """The keywords for `specify` or `specify_angle`."""
        form, texts = self._form.value, [field.text().strip() for field in self._fields]
        read = units.read_number if is_angle else units.read
        found: dict[str, Any] = {}
        with about(tr("Tolerance")):
            if form == "symmetric":
                found = {"tolerance": read(texts[0].lstrip("\N{PLUS-MINUS SIGN}"))}
            elif form == "deviations":
                found = {"upper": read(texts[0] or "0"), "lower": read(texts[1] or "0")}
            elif form == "limits":
                found = {"limits": tuple(map(read, texts))}
            elif form == "fit":
                found = {"tolerance" if is_angle else "fit": texts[0]}
        if form == "reference":
            return {"reference": True}
        return found if is_angle else {**found, "fixed": self._fixed.isChecked()}
