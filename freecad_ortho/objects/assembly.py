"""An assembly: the object that keeps paired components in place about a gauge component."""

from __future__ import annotations

from .. import storage
from ..document.host import undo_step
from ..document.properties import show_problems
from ..document.protocols import AnyObject, AssemblyObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..document.structure import expect_whole
from ..errors import OrthoError
from ..operations.assemblies.assemble import align, assemble
from ..operations.assemblies.checks import misfits
from ..recompute.assembly import JoinedComponents
from ..storage.assembly import gauge_of
from ..text import tr


class Assembly(Proxy[AssemblyObject]):
    ROLE = Role.ASSEMBLY
    PROPERTIES = storage.assembly.PROPERTIES

    def update(self, obj: AssemblyObject) -> None:
        joined = JoinedComponents(gauge_of(obj))
        if joined.assembly != obj:
            words = {"label": obj.Label, "other": joined.assemblies[0].Label}
            raise OrthoError(tr("Pairs have joined {label} to {other}. Delete one.", **words))
        # The solver has placed them, unless an expression has moved the gauge since.
        joined.place()
        show_problems(obj, [each.message for each in misfits(joined)])

    def validates(self, obj: AssemblyObject, prop: str) -> bool:
        return prop in ("Gauge", "KeepAligned")

    def takes_expression(self, obj: AssemblyObject, prop: str) -> bool:
        return False

    def assign(self, obj: AssemblyObject, prop: str, value: AnyObject) -> None:
        if prop == "KeepAligned" and value:
            align(obj, keep=True)
        elif prop == "KeepAligned":
            with undo_step(obj.Document, tr("Stop aligning")):
                obj.KeepAligned = False
        elif obj in JoinedComponents(expect_whole(value)).assemblies:
            assemble(value)
        else:
            raise OrthoError(tr("{label} is not in this assembly.", label=value.Label))
