"""Renews the stored texts that quote a label. FreeCAD recomputes nothing for a new one.

An object in error needs no help, since every recompute tries it again.
"""

from __future__ import annotations

from .. import storage
from ..document.events import Event, Stage, subscribe
from ..document.host import exists, is_replaying
from ..document.protocols import AnyObject
from ..document.roles import Role
from ..document.structure import holder, links_at, role, serving
from ..storage.link import relabel
from .pair_dependencies import touch_dependants


@subscribe(Stage.RECOMPUTE, Event.RELABELLED)
def _relabelled(obj: AnyObject) -> None:
    """One of Ortho's objects has another label: by an edit, or by its undo or redo."""
    schemes = _schemes_quoting(obj)
    if role(obj) == Role.BLOCK and not is_replaying(obj.Document):
        for link in links_at(obj):
            relabel(link)
        for scheme in schemes:
            storage.scheme.remember_label(scheme, obj)
    for scheme in schemes:
        scheme.touch()  # Its requirements and drawings follow.
    if role(obj) in (Role.BLOCK, Role.COMPONENT, Role.PAIR, Role.SCHEME):
        touch_dependants(obj.Document)


def _schemes_quoting(obj: AnyObject) -> list[AnyObject]:
    kind = role(obj)
    if kind == Role.SCHEME:
        return [obj]
    if kind == Role.COMPONENT:
        return serving(obj, Role.SCHEME)
    blocks = [obj] if kind == Role.BLOCK else [obj.Inner, obj.Outer] if kind == Role.PAIR else []
    parts = filter(None, map(holder, filter(exists, blocks)))
    return [scheme for part in parts for scheme in serving(part, Role.SCHEME)]
