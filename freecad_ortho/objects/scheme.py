"""A dimension scheme as a document object. It stores the user's choices, and reads the rest."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..dimensioning.findings import faults
from ..dimensioning.scheme import ResolvedScheme
from ..document.properties import show_problems
from ..document.protocols import SchemeObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..recompute.scheme import resolve
from ..storage.pair import fitted_in


class Scheme(Proxy[SchemeObject]):
    ROLE = Role.SCHEME
    PROPERTIES = storage.scheme.PROPERTIES

    known: tuple[Any, ResolvedScheme] | None = None
    """The latest plan, and all that it was made from."""

    def update(self, obj: SchemeObject) -> None:
        # Defaults alone cannot be at fault, so an untouched scheme costs an edit nothing.
        is_plain = not (obj.Choices or (obj.Component and fitted_in(obj.Component)))
        show_problems(obj, [] if is_plain else [fault.message for fault in faults(resolve(obj))])
