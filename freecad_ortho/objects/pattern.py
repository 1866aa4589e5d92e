"""A pattern as a document object."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document.protocols import PatternObject
from ..document.proxy import Proxy, kept_by_ortho
from ..document.roles import Role
from ..operations import patterns


class Pattern(Proxy[PatternObject]):
    ROLE = Role.PATTERN
    PROPERTIES = storage.pattern.PROPERTIES

    def validates(self, obj: PatternObject, prop: str) -> bool:
        # FreeCAD itself takes a deleted object out of the lists.
        return any(each.name == prop and "List" not in each.type for each in self.PROPERTIES)

    def migrate(self, obj: PatternObject) -> None:
        storage.pattern.infer_repeats(obj)
        storage.pattern.show_what_applies(obj)

    def assign(self, obj: PatternObject, prop: str, value: Any) -> None:
        if prop == "Kind":
            raise kept_by_ortho(obj, prop)
        patterns.assign(obj, prop, value)
