"""Keeps a pattern's copies in step with it. Each copy is a block of its own."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import OrthoError, about
from ...model.planes import AXES, FARTHEST
from ...solids.shapes.registry import all_shapes
from ...text import later, tr
from ..blocks import parameters
from ..document.boxes import write_box
from ..document.feature import FIXED, INTERNAL, INTERNAL_RESULT, Property, add_properties
from ..document.host import Object, exists, put, value_of
from ..document.structure import BLOCK, component_of
from ..roles import proxy_class
from ..solving.groups import Group, group_of
from ..solving.refitting import Targets, move
from . import kept, patterned, reaching
from .patterned import Copy

_PROPERTIES = (
    Property("Pattern", "LinkGlobal", "Pattern", later("The pattern that made it"), FIXED),
    Property("Original", "LinkGlobal", "Pattern", later("The block that it copies"), FIXED),
    Property("Instance", "IntegerList", "Ortho", later("Its place in the pattern"), INTERNAL),
    Property("Mirrored", "String", "Ortho", later("The axes on which it is mirrored"), INTERNAL),
    Property("Spare", "Bool", "Ortho", later("Whether its pattern has no place for it"), INTERNAL),
)
_SHARED = ("Cut", "Restricts", "FeatureClass", "Spindle")
"""Besides the shape's own values."""
_fresh: list[Object] = []
"""Copies made during the recompute, which does not know of them."""


def follow_pattern(group: Group, pattern: Object) -> list[Object]:
    """Make, move and remove copies as the pattern asks. Gives the blocks that changed."""
    settings = patterned.settings_of(pattern)
    first, held = settings["Originals"][0], patterned.planes_of(settings)
    with about(pattern.Label):
        changed = move(group, {first: patterned.first_spans(settings)}, held)
        wanted = patterned.wanted_copies(settings)
        check_reach(wanted)
    part, targets = component_of(first), Targets()
    copies = patterned.copies_of(pattern)
    # An undo past a recompute that made copies leaves those outside the component.
    enrolled = {block.Name for block in part.Blocks}
    new = [block for block in copies if block.Name not in enrolled]
    # Of two for one place the last counts, and that must not be a spare.
    own = sorted((c for c in copies if c.Name in enrolled), key=lambda c: not c.Spare)
    present = {(c.Original.Name, (*c.Instance,)): c for c in (*new, *own) if c.Original}
    for copy in (each for each in wanted if not patterned.is_spare(each.original)):
        if (block := present.get((copy.original.Name, copy.instance))) is None:
            new.append(block := _create(part, pattern, copy))
        if block.Spare:
            block.Spare, block.Suppressed = False, copy.original.Suppressed
            changed.append(block)
        extent = _take_after(block, copy)
        reached = extent and not reaching.has_own_length(extent) and reaching.axis_of(extent)
        targets[block] = {axis: copy.box[axis] for axis in AXES if axis is not reached}
    if new:
        _enrol(part, new, [*settings["Originals"], *copies])
    used = {block.Name for block in targets}
    left = [_dismiss(block) for block in copies if exists(block) and block.Name not in used]
    with about(pattern.Label):
        group = group_of(part) if new or any(left) else group
        changed += move(group, targets, [*held, *settings["Originals"]])
    return changed + new + [first] * any(left)


def check_reach(copies: list[Copy]) -> None:
    if any(max(-span.min, span.max) > FARTHEST for copy in copies for span in copy.box):
        raise OrthoError(tr("it reaches too far."))


def _create(part: Object, pattern: Object, copy: Copy) -> Object:
    place = ".".join(str(at + 1) for at in copy.instance)
    words = {"label": copy.original.Label, "place": place}
    label = (
        tr("{label} mirrored", **words)
        if copy.mirrored is not None
        else tr("{label} {place}", **words)
    )
    block = proxy_class(BLOCK).create(part.Document, label)
    mark_as_copy(block, pattern, copy.original, copy.instance)
    block.Suppressed = copy.original.Suppressed
    write_box(block, copy.box)
    return block


def mark_as_copy(block: Object, pattern: Object, original: Object, instance: Sequence[int]) -> None:
    add_properties(block, _PROPERTIES)
    block.Pattern, block.Original, block.Instance = pattern, original, list(instance)


def _enrol(part: Object, made: list[Object], family: list[Object]) -> None:
    """New copies go after the rest of their pattern."""
    # One that an undo has dropped keeps its number, which a redo may count on.
    taken = {0, *(block.Number for block in part.Blocks)}
    last = max(part.LastNumber, *(block.Number for block in made))
    for block in made:
        if block.Number in taken:
            block.Number = last = last + 1
        taken.add(block.Number)
        block.Solver = part.Solver
    part.LastNumber = last
    order, names = part.Blocks, {block.Name for block in family}
    at = 1 + max(at for at, block in enumerate(order) if block.Name in names)
    part.Blocks = [*order[:at], *made, *order[at:]]
    if part.Document.Recomputing:
        _fresh.extend(made)


def _dismiss(block: Object) -> bool:
    """True if that changed anything. A recompute is not an undo step, so it deletes nothing."""
    if not block.Document.Recomputing:
        block.Document.removeObject(block.Name)
    elif block.Spare and block.Suppressed:
        return False
    else:
        block.Spare = block.Suppressed = True
    return True


def after_recompute() -> None:
    for block in filter(exists, _fresh):
        block.purgeTouched()
    _fresh.clear()


def _take_after(block: Object, copy: Copy) -> reaching.Extent | None:
    """Give a copy its original's shape and nature, and its extent where that applies."""
    original = copy.original
    shared = [name for name in original.PropertiesList if _is_shared(original, name)]
    if block.ShapeType != original.ShapeType:
        parameters.become(
            block, original.ShapeType, {n: original.getTypeIdOfProperty(n) for n in shared}
        )
    for name in shared:
        if not hasattr(block, name):
            add_properties(block, [_like(original, name)])
        if value_of(block, name) != (value := value_of(original, name)):
            if choices := original.getEnumerationsOfProperty(name):
                setattr(block, name, choices)
            setattr(block, name, value)
    shape = all_shapes().get(original.ShapeType)
    if not kept.has_form(original):
        kept.drop_form(block)
    elif (shape and shape.is_native) or (shape is None and not kept.has_form(block)):
        kept.keep_form(block, kept.kept_form(original))
    flips = set(getattr(original, "Mirrored", "")) ^ {a.name for a in AXES if a is copy.mirrored}
    put(block, "Mirrored", "".join(sorted(flips)))
    extent = reaching.stored(original)
    if extent is not None and reaching.axis_of(extent) in copy.moved:
        extent = None
    reaching.store(block, extent)
    return extent


def _is_shared(block: Object, name: str) -> bool:
    is_value = block.getGroupOfProperty(name) == parameters.GROUP and name != "ShapeType"
    return name in _SHARED or is_value


def _like(block: Object, name: str) -> Property:
    kind = block.getTypeIdOfProperty(name).removeprefix("App::Property")
    group = block.getGroupOfProperty(name)
    status = INTERNAL_RESULT if group == "Ortho" else ()
    choices = tuple(block.getEnumerationsOfProperty(name) or ())
    return Property(name, kind, group, block.getDocumentationOfProperty(name), status, choices)


def dependants(obj: Object) -> list[Object]:
    """What goes when a block or a pattern is deleted: its copies, and a pattern left empty."""
    parents = {parent.ID: parent for parent in obj.InList}.values()
    copies = [
        p for p in parents if obj in (getattr(p, "Pattern", None), getattr(p, "Original", None))
    ]
    return copies + [parent for parent in parents if getattr(parent, "Originals", None) == [obj]]
