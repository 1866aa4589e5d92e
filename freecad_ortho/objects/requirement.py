"""A requirement: a named gap with limits, checked at every recompute."""

from __future__ import annotations

from .. import storage
from ..document.host import warn
from ..document.protocols import RequirementObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..operations.dimensions.requirements import PASSES, show, verify


class Requirement(Proxy[RequirementObject]):
    ROLE = Role.REQUIREMENT
    PROPERTIES = storage.requirement.PROPERTIES

    def update(self, obj: RequirementObject) -> None:
        was, verdict = obj.Status, verify(obj)
        show(obj, verdict)
        if verdict.status not in (was, PASSES):
            warn(f"{obj.Label}: {verdict.message}")
