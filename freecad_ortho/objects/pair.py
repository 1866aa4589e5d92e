"""A pair as a document object."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document.protocols import PairObject
from ..document.proxy import Proxy, kept_by_ortho
from ..document.roles import Role
from ..errors import OrthoError, about
from ..operations.pairs import modify
from ..operations.pairs.clearance import show_clearance
from ..pairing.catalogue import CUSTOM, SCREW
from ..recompute.pair_dependencies import touch_components
from ..storage.pair import checked_spec, show_what_applies
from ..text import tr
from . import solver

_EDITED = ("Inner", "Outer", "Function", "Fit", "Gap", "Seat")
_AXES = ("InnerEnd", "OuterEnd", "InnerWidth", "OuterWidth")


class Pair(Proxy[PairObject]):
    ROLE = Role.PAIR
    PROPERTIES = storage.pair.PROPERTIES

    def update(self, obj: PairObject) -> None:
        with about(obj.Label):
            try:
                spec = checked_spec(obj)
                modify.show_function(obj, spec)
                show_clearance(obj, spec)
            except OrthoError as error:
                obj.Summary = str(error)
                raise

    def validates(self, obj: PairObject, prop: str) -> bool:
        return prop in (*_EDITED, *_AXES, "Kind", "Form")

    def assign(self, obj: PairObject, prop: str, value: Any) -> None:
        if prop in ("Kind", "Form"):
            raise kept_by_ortho(obj, prop)
        side = prop[:5]
        if prop in _AXES[:2]:
            named: dict[str, Any] = {side.lower(): (getattr(obj, side), value)}
            modify.set_pair(obj, **named)
        elif prop in _AXES:
            widths = [value if each == prop else getattr(obj, each) for each in _AXES[2:]]
            modify.set_pair(obj, widths=widths)
        elif (prop, value) == ("Fit", ""):
            modify.set_pair(obj, clearance=0)
        elif (prop, value) == ("Function", CUSTOM):
            raise OrthoError(tr("{label}: give a Fit or a Gap instead.", label=obj.Label))
        else:
            modify.set_pair(obj, **{"clearance" if prop == "Gap" else prop.lower(): value})

    def takes_expression(self, obj: PairObject, prop: str) -> bool:
        return prop == "Gap" and obj.Form != SCREW

    def expression_wrote(self, obj: PairObject, prop: str, value: Any) -> bool:
        return solver.expression_wrote(obj, prop, value)

    def onBeforeChange(self, obj: PairObject, prop: str) -> None:
        super().onBeforeChange(obj, prop)
        if prop in ("Inner", "Outer") and self._live and not self.is_user_edit(obj):
            touch_components(obj)

    def onChanged(self, obj: PairObject, prop: str) -> None:
        super().onChanged(obj, prop)
        is_stated = prop in ("Fit", "ExpressionEngine", *_AXES, "Inner", "Outer")
        if is_stated and self._live and not obj.Document.Recomputing:
            touch_components(obj)

    def _activate(self, obj: PairObject) -> None:
        super()._activate(obj)
        show_what_applies(obj)
