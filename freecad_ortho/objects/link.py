"""Links and length links as document objects."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document import caches
from ..document.protocols import LengthLinkObject, LinkObject
from ..document.proxy import Proxy, kept_by_ortho
from ..document.roles import Role
from ..document.structure import component_of, whole_ends
from ..errors import OrthoError, about
from ..operations.links import modify
from ..operations.links.matches import Match
from ..operations.links.modify import with_property
from ..storage.link import show_what_applies, spec_of
from ..text import tr
from . import solver


class Link(Proxy[LinkObject]):
    ROLE = Role.LINK
    SHARES_LABELS = True
    PROPERTIES = storage.link.PROPERTIES

    _sound_at = -1
    """The revision of the document's layout at which the link last passed its checks."""

    def execute(self, obj: LinkObject) -> None:
        # Every link on a base recomputes when that base changes.
        if not self._live or self._sound_at != caches.layout_revision(self.state):
            super().execute(obj)
            self._sound_at = caches.layout_revision(self.state) if self._live else -1

    def update(self, obj: LinkObject) -> None:
        base, block = whole_ends(obj)
        if component_of(base) != component_of(block):
            raise OrthoError(
                tr("{label} joins two components, and holds nothing. Delete it.", label=obj.Label)
            )

    def validates(self, obj: LinkObject, prop: str) -> bool:
        return prop in ("Base", "Block", "Kind", "BasePlane", "Flush", "OwnPlane", "Distance")

    def assign(self, obj: LinkObject, prop: str, value: Any) -> None:
        if prop == "Block":
            raise kept_by_ortho(obj, prop)
        with about(obj.Label):
            spec = with_property(spec_of(obj), prop, value).checked()
        modify.set_link(obj, Match(value if prop == "Base" else obj.Base, spec))

    def takes_expression(self, obj: LinkObject, prop: str) -> bool:
        return prop == "Distance"

    def expression_wrote(self, obj: LinkObject, prop: str, value: Any) -> bool:
        return solver.expression_wrote(obj, prop, value)

    def onChanged(self, obj: LinkObject, prop: str) -> None:
        super().onChanged(obj, prop)
        if prop == "Kind" and self._live:
            show_what_applies(obj)


class LengthLink(Proxy[LengthLinkObject]):
    ROLE = Role.LENGTH_LINK
    PROPERTIES = storage.length_link.PROPERTIES

    def update(self, obj: LengthLinkObject) -> None:
        for block in whole_ends(obj):
            component_of(block)

    def validates(self, obj: LengthLinkObject, prop: str) -> bool:
        return prop in ("Source", "SourceAxis", "Target", "TargetAxis", "Ratio", "Offset")

    def assign(self, obj: LengthLinkObject, prop: str, value: Any) -> None:
        if prop in ("Source", "Target"):
            raise kept_by_ortho(obj, prop)
        new = {prop: value}
        source = (obj.Source, new.get("SourceAxis", obj.SourceAxis))
        target = (obj.Target, new.get("TargetAxis", obj.TargetAxis))
        modify.rewrite_length_link(obj, source, target, new.get("Ratio"), new.get("Offset"))

    def takes_expression(self, obj: LengthLinkObject, prop: str) -> bool:
        return prop in ("Ratio", "Offset")

    def expression_wrote(self, obj: LengthLinkObject, prop: str, value: Any) -> bool:
        return solver.expression_wrote(obj, prop, value)
