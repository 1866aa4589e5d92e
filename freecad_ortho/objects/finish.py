"""A fillet or a chamfer as a document object."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document.protocols import FinishObject
from ..document.proxy import Proxy, kept_by_ortho
from ..document.roles import Role
from ..document.structure import component_of
from ..errors import OrthoError
from ..operations import finishes


class _Finish(Proxy[FinishObject]):
    is_marking = False
    """True while it is recomputed just to show its problem."""

    def execute(self, obj: FinishObject) -> None:
        if self.is_marking and obj.Problem:
            raise OrthoError(obj.Problem)
        super().execute(obj)

    def update(self, obj: FinishObject) -> None:
        component_of(obj)

    def validates(self, obj: FinishObject, prop: str) -> bool:
        return prop in ("Number", "Edges", "OnCopies", *storage.finish.SIZES[self.ROLE].values())

    def assign(self, obj: FinishObject, prop: str, value: Any) -> None:
        if prop in ("Number", "Edges"):
            raise kept_by_ortho(obj, prop)
        finishes.assign(obj, prop, value)

    def takes_expression(self, obj: FinishObject, prop: str) -> bool:
        return prop not in ("Number", "Edges")


class Fillet(_Finish):
    ROLE = Role.FILLET
    PROPERTIES = storage.finish.PROPERTIES[ROLE]


class Chamfer(_Finish):
    ROLE = Role.CHAMFER
    PROPERTIES = storage.finish.PROPERTIES[ROLE]
