"""The base of Ortho's proxies: declared properties, a format version, and validated assignments.

A proxy's module and class names are stored in users' files. They never change.
"""

from __future__ import annotations

import re
from contextlib import ExitStack, nullcontext
from typing import Any, ClassVar, Generic, TypeVar

import FreeCAD

from ..errors import OrthoError
from ..text import tr, tr_noop
from . import caches, host
from .compat import headless_recompute, labels, undo_repair
from .compat.proxy_state import Stateless
from .events import Event, Stage, emit, subscribe
from .host import expressions, internal_write, value_of
from .properties import INTERNAL, Property, add_properties
from .protocols import AnyObject, Document, DocumentObject, OrthoObject
from .roles import Role
from .state import DocumentState, state_of
from .structure import FORMAT, is_newer, newer_message, role

_COMMON = (
    Property("OrthoType", "String", "Ortho", tr_noop("Which of Ortho's objects this is"), INTERNAL),
    Property(
        "FormatVersion", "Integer", "Ortho", tr_noop("The format that it is stored in"), INTERNAL
    ),
)


T = TypeVar("T", bound=OrthoObject)


class Proxy(Stateless, Generic[T]):
    ROLE: ClassVar[Role]
    TYPE: ClassVar[str] = "App::FeaturePython"
    PROPERTIES: ClassVar[tuple[Property, ...]]
    _LAYOUT: ClassVar[frozenset[str]]
    """The properties that say what belongs together."""
    SHARES_LABELS: ClassVar[bool] = False
    """Whether the label only describes the object, is given after `create`, and may repeat."""

    _live = False
    """False while a file is loading: FreeCAD then reports changes to half-read objects."""
    _is_shown_only = False
    """True for an object from a newer Ortho."""
    _label_is_vouched = False
    _before: tuple[str, Any] | None = None
    _step: ExitStack | None = None
    cache: caches.ObjectCache
    state: DocumentState
    """That of its document."""

    def __init_subclass__(cls) -> None:
        declared = getattr(cls, "PROPERTIES", ())
        links = (p.name for p in declared if "Link" in p.type and "Transient" not in p.status)
        cls._LAYOUT = frozenset(["ExpressionEngine", "FormatVersion", *links])

    @classmethod
    def create(cls, doc: Document, label: str, **values: Any) -> AnyObject:
        """Make the object. Call this within `internal_write`."""
        is_name = re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", label)
        proxy = cls()
        name = host.free_name(
            doc, label if is_name else cls.ROLE.value, undo_repair.reserved_names(doc)
        )
        # A view provider can be attached only once, and this way FreeCAD would attach a dummy.
        early = () if FreeCAD.GuiUp else (proxy, None, True)
        proxy._label_is_vouched = True
        obj = doc.addObject(cls.TYPE, name, *early)
        add_properties(obj, (*_COMMON, *cls.PROPERTIES))
        obj.OrthoType, obj.FormatVersion = cls.ROLE.value, FORMAT
        for name, value in values.items():
            setattr(obj, name, value)
        obj.Proxy = proxy
        if not cls.SHARES_LABELS:
            proxy._label_is_vouched = doc.getObjectsByLabel(label) in ([], [obj])
            if not proxy._label_is_vouched:
                obj.Label = f"{label} {obj.ID}"  # FreeCAD numbers a label only when it changes.
            obj.Label = label
            if not proxy._label_is_vouched:
                labels.make_unique(obj)
        proxy._label_is_vouched = False
        proxy._activate(obj)
        return obj

    def attach(self, obj: T) -> None:
        pass

    def allowDuplicateLabel(self, obj: T) -> bool:
        """Spares FreeCAD's check, which copies every label in the document."""
        return self.SHARES_LABELS or self._label_is_vouched

    def adopt(self, obj: T) -> None:
        obj.Proxy = self
        self._activate(obj)

    def onDocumentRestored(self, obj: T) -> None:
        if is_newer(obj):
            self._is_shown_only = True
            if obj.OrthoType == Role.COMPONENT:
                host.warn(newer_message(obj))
        else:
            self._activate(obj)

    def migrate(self, obj: T) -> None:
        """Fill in the properties that an older format lacked. They have just been added."""

    def _upgrade(self, obj: T) -> None:
        was_touched = host.is_touched(obj)
        with internal_write():
            add_properties(obj, self.PROPERTIES)
            self.migrate(obj)
            obj.FormatVersion = FORMAT
        if not was_touched:
            obj.purgeTouched()

    def _activate(self, obj: T) -> None:
        if obj.FormatVersion < FORMAT:
            self._upgrade(obj)
        self._live, self.cache, self.state = True, caches.new_cache(obj), state_of(obj.Document)
        caches.forget_layout(self.state)
        emit(Event.PROXY_READY, obj)

    def execute(self, obj: T) -> None:
        if not is_newer(obj):
            is_early = headless_recompute.is_unannounced(obj.Document)
            try:
                with internal_write():
                    self.update(obj)
            except OrthoError:
                if not is_early:
                    raise
                headless_recompute.note(obj, failed=True)
            else:
                if is_early:
                    headless_recompute.note(obj, failed=False)
        elif obj.OrthoType == Role.COMPONENT:
            host.warn(newer_message(obj))

    def update(self, obj: T) -> None:
        """Recompute. An exception marks the object in error."""

    def validates(self, obj: T, prop: str) -> bool:
        """Whether assigning to this property is an edit that may be refused."""
        return False

    def assign(self, obj: T, prop: str, value: Any) -> None:
        """Make that edit. The property still has its old value."""

    def may_be_stale(self, obj: T, prop: str) -> bool:
        """Whether assigning the value that the property shows can still be a change."""
        return False

    def takes_expression(self, obj: T, prop: str) -> bool:
        """False for a validated property that is more than a value, such as a link's kind."""
        return True

    def expression_wrote(self, obj: T, prop: str, value: Any) -> bool:
        """Take note of a value from an expression. True if the old one should be put back."""
        return False

    def is_user_edit(self, obj: T) -> bool:
        return self._live and not host.is_internal_write() and not host.is_replaying(obj.Document)

    def onBeforeChange(self, obj: T, prop: str) -> None:
        if prop == "Proxy":
            caches.unindex(obj)
        # An expression announces a quantity twice, the second time with the new value in place.
        is_announced = self._before is not None and self._before[0] == prop
        if not is_announced and self._guards(obj, prop):
            self._before = prop, value_of(obj, prop)

    def _guards(self, obj: T, prop: str) -> bool:
        if not self._is_shown_only:
            return self.is_user_edit(obj) and self.validates(obj, prop)
        is_own = any(p.name == prop and "Link" not in p.type for p in self.PROPERTIES)
        is_edit = not (host.is_internal_write() or host.is_replaying(obj.Document))
        return is_edit and (is_own or self.validates(obj, prop))

    def onChanged(self, obj: T, prop: str) -> None:
        if self._live:
            self.cache.clear()
        if prop == "Label" and self._live:
            emit(Event.RELABELLED, obj)
        if prop in self._LAYOUT:
            caches.forget_layout(self.state if self._live else state_of(obj.Document))
        if self._before is None or self._before[0] != prop or host.is_internal_write():
            return
        (_, old), self._before = self._before, None
        step, self._step = self._step or nullcontext(), None
        try:
            with step:
                self._validate(obj, prop, old, value_of(obj, prop))
        except OrthoError as error:
            host.report(str(error))

    def _validate(self, obj: T, prop: str, old: Any, new: Any) -> None:
        # FreeCAD empties the links of an object that it is deleting.
        if new is None or (new == old and not self.may_be_stale(obj, prop)):
            return
        is_bound, refusal = prop in expressions(obj), ""
        if self._is_shown_only:
            refusal = newer_message(obj)
        elif is_bound and not self.takes_expression(obj, prop):
            refusal = tr(
                "{label}: {prop} cannot follow an expression. Remove the expression.",
                label=obj.Label,
                prop=prop,
            )
        elif is_bound and not self.expression_wrote(obj, prop, new):
            return
        with internal_write():
            setattr(obj, prop, old)
        if refusal:
            raise OrthoError(refusal)
        if not is_bound:
            self.assign(obj, prop, new)

    def before_list_changes(self, obj: T, prop: str) -> None:
        """Open the undo step early: FreeCAD does not record a list set within its own change."""
        if self.is_user_edit(obj) and self.validates(obj, prop):
            self._step = ExitStack()
            self._step.enter_context(host.recording(obj.Document, tr("Change value")))


@subscribe(Stage.RECOMPUTE, Event.BEFORE_CHANGE)
def _before_change(obj: DocumentObject, prop: str) -> None:
    if not host.is_internal_write():
        proxy: Any = getattr(obj, "Proxy", None)
        is_ours = isinstance(proxy, Proxy) and proxy._live and role(obj)
        if is_ours and isinstance(getattr(obj, prop, 0), list):
            proxy.before_list_changes(obj, prop)


def kept_by_ortho(obj: OrthoObject, prop: str) -> OrthoError:
    return OrthoError(tr("{label}: {prop} is kept by Ortho.", label=obj.Label, prop=prop))
