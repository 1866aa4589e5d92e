"""An assembly as the document stores it: its gauge component, and the last placements."""

from __future__ import annotations

from ..document.caches import per_layout
from ..document.properties import INTERNAL_RESULT, RESULT, Property
from ..document.protocols import AnyObject, AssemblyObject, ComponentObject, Document
from ..document.roles import Role
from ..document.structure import all_in, expect, expect_whole, role
from ..text import tr_noop


@per_layout
def assemblies_in(doc: Document) -> list[AssemblyObject]:
    return all_in(doc, Role.ASSEMBLY)


def gauge_of(obj: AnyObject) -> ComponentObject:
    """A component, or an assembly's gauge component."""
    return expect_whole(
        obj.Gauge if role(expect(obj, Role.COMPONENT, Role.ASSEMBLY)) == Role.ASSEMBLY else obj
    )


_KEEP = tr_noop("Moves the other components' features whenever those that lead them move")


PROPERTIES = (
    Property("Gauge", "LinkGlobal", "Assembly", tr_noop("The component that stays")),
    Property("KeepAligned", "Bool", "Assembly", _KEEP),
    Property("Problems", "StringList", "Assembly", tr_noop("The pairs that cannot engage"), RESULT),
    Property("Parts", "StringList", "Ortho", tr_noop("What was last placed"), INTERNAL_RESULT),
    Property(
        "Poses", "PlacementList", "Ortho", tr_noop("Where, against the gauge"), INTERNAL_RESULT
    ),
    Property(
        "Placed",
        "PlacementList",
        "Ortho",
        tr_noop("The placement that each got"),
        INTERNAL_RESULT,
    ),
)
