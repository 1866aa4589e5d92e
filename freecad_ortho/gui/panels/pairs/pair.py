"""The catalogue panel: makes a pair on two faces, pairs two blocks, or changes a pair."""

from __future__ import annotations

from operator import attrgetter
from typing import Any

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject, Document, PairObject
from ....document.roles import Role
from ....document.structure import components, holder
from ....document.units import show_fine
from ....errors import OrthoError, about
from ....model.planes import FACES, Boxes
from ....operations.pairs.clearance import in_words
from ....operations.pairs.create import plan_pair
from ....operations.pairs.modify import (
    changed_spec,
    first_sizing,
    new_spec,
    sized_clearance,
)
from ....pairing.catalogue import CUSTOM, FACE, FORMS, FUNCTION_TITLES, SCREW, SHIPPED, PairKind
from ....recompute.edit import outcome_of
from ....recompute.solve import solve_edit
from ....storage.pair import MatingFeature, PairSpec
from ....text import tr, tr_noop
from ... import picking, scene, units, widgets
from ...fields import LengthField
from ...picking import Pick, needed
from ..panel import Panel
from ..rows.block import BlockRow, next_row
from .pair_layout import PairLayout

_ISO, _PLAIN = "ISO fit", "plain clearance"
"""In the list of functions. No function's name has a space."""
_SEATS = {
    "mouth": tr_noop("Root at the mouth"),
    "floor": tr_noop("Tip on the floor"),
    "free": tr_noop("Free to slide"),
}


class PairPanel(Panel):
    def __init__(self, doc: Document, pair: PairObject | None = None) -> None:
        super().__init__(doc, tr("Edit pair") if pair else tr("Pair"), "pair")
        self._pair, self._kinds = pair, ortho.pair_kinds()
        kinds = list(self._kinds.values()) if pair is None else [self._kind_of(pair)]
        options = [(each, tr(each.title), f"pair_{each.form}") for each in kinds]
        self._kind = widgets.ComboBox("kind", self._kind_chosen, options)
        self._function = widgets.ComboBox("function", self.refresh)
        self._fit = widgets.line_edit("fit", self.refresh, (pair and pair.Fit) or "H7/g6")
        self._gap = LengthField("gap", self.refresh, lambda: pair or doc)
        self._seat = widgets.ComboBox(
            "seat", self.refresh, [(key, tr(t)) for key, t in _SEATS.items()]
        )
        ways = [(True, tr("Make them on two faces")), (False, tr("Pair two that exist"))]
        self._new = widgets.ComboBox("features", self._way_chosen, ways)
        blocks = [block for part in components(doc) for block in part.Blocks]
        ends = [("", tr("Auto")), *((name, name) for name in FACES)]
        self._sides = [BlockRow(name, self.refresh, blocks, ends) for name in ("inner", "outer")]
        self._layout = PairLayout(self.refresh)
        self._resize = widgets.ComboBox("resize", self._resize_chosen)
        self._wanted: BlockObject | None = None
        """The block that the user has chosen to resize."""
        self.rows.add(tr("Pair"), self._kind.widget)
        self.rows.add(tr("Function"), self._function.widget)
        self.rows.add(tr("Fit"), self._fit)
        self.rows.add(tr("Clearance"), self._gap.widget)
        self.rows.add(tr("Features"), self._new.widget)
        for side in self._sides:
            self.rows.add("", side.widget)
        self.rows.add(tr("Resize"), self._resize.widget)
        self.rows.add_form(self._layout.form)
        self.rows.add(tr("Seat"), self._seat.widget)
        self._offer_functions()
        if pair is not None:
            self._show(pair)
            return
        for pick in picking.picks()[:2]:
            self._take(pick)
        if len(chosen := picking.selected(Role.BLOCK)) == 2:
            for side, block in zip(self._sides, chosen, strict=True):
                side.set(block, "")
            self._new.value = False
        self._suit_kind()

    def _kind_of(self, pair: PairObject) -> PairKind:
        """A pair keeps working where its kind is not in the catalogue."""
        if pair.Form not in FORMS:
            ortho.clearance(pair)
        kind = self._kinds.get(pair.Kind)
        if kind is not None and kind.form == pair.Form:
            return kind
        like = next(each for each in SHIPPED.values() if each.form == pair.Form)
        return PairKind(pair.Kind, pair.Kind, pair.Form, {}, like.inner, like.outer)

    def _show(self, pair: PairObject) -> None:
        self._new.value, self._seat.value = False, pair.Seat
        self._function.value = _ISO if pair.Fit else _PLAIN
        if pair.Function != CUSTOM and "Gap" not in expressions(pair):
            self._function.value = pair.Function
        self._gap.set(pair.Gap.Value, expressions(pair).get("Gap"))
        for side, name in zip(self._sides, ("Inner", "Outer"), strict=True):
            side.set(getattr(pair, name), getattr(pair, f"{name}End"))

    def _offer_functions(self) -> None:
        kind, options = self._kind.value, []
        for name, fit in kind.functions.items():
            title = tr(FUNCTION_TITLES.get(name, name.replace("_", " ").capitalize()))
            shown = fit if isinstance(fit, str) else show_fine(fit)
            options.append((name, f"{title} ({shown})" if fit else title))
        if kind.form not in (FACE, SCREW) or (kind.form == SCREW and not options):
            options.append((_ISO, tr("Another ISO fit")))
        if kind.form != SCREW:
            options.append((_PLAIN, tr("Another clearance")))
        self._function.offer(options)
        self._function.value = options[0][0]

    def _kind_chosen(self) -> None:
        self._offer_functions()
        self.refresh()

    def _way_chosen(self) -> None:
        """A face that was clicked to put a feature on is not the tip or mouth of its own block."""
        for side in () if self._new.value else self._sides:
            side.set(side.block, "")
        self._suit_kind()
        self.refresh()

    def _resize_chosen(self) -> None:
        self._wanted = self._resize.value
        self.refresh()

    def _suit_kind(self) -> None:
        """Turn to a kind that two existing blocks can have, if they cannot have the present one."""
        sides = [MatingFeature(side.block, "", "") for side in self._sides if side.block]

        def suits(kind: PairKind) -> bool:
            inner, outer = FORMS[kind.form][:2]
            return any(a.fills(inner) and b.fills(outer) for a, b in (sides, sides[::-1]))

        if len(sides) < 2 or self._new.value or self._pair or self._kind.value.form == FACE:
            return
        if not suits(self._kind.value) and (kind := next(filter(suits, self._kinds.values()), 0)):
            self._kind.value = kind
            self._offer_functions()

    def picked(self, pick: Pick) -> None:
        self._take(pick)
        self._suit_kind()
        self.refresh()
        self.take_focus()

    def _take(self, pick: Pick) -> None:
        if self._pair is None:
            side = next_row(*self._sides)
        else:  # It replaces a lost block, or the block of its own component.
            own = (s for s in self._sides if s.block and holder(s.block) == pick.part)
            side = next(own, None) or next((s for s in self._sides if not s.block), self._sides[1])
        is_flat = self._kind.value.form == FACE
        if pick.place is None and not is_flat:
            self._new.value = False
        if pick.place is not None and (self._new.value or is_flat):
            side.set(pick.block, pick.face)
            self._layout.picked(self._sides.index(side), pick)
        else:
            side.set(pick.block, "")
        for each in self._sides if pick.place is None and self._pair is None else ():
            each.set(each.block, "")

    @property
    def _makes(self) -> bool:
        return bool(self._new.value) and self._kind.value.form != FACE

    def preview(self) -> None:
        kind, function = self._kind.value, self._function.value
        self.rows.show(self._fit, function == _ISO)
        self.rows.show(self._gap.widget, function == _PLAIN)
        self.rows.show(self._new.widget, self._pair is None and kind.form != FACE)
        self.rows.show(self._seat.widget, kind.form not in (FACE, SCREW))
        for side, word in zip(self._sides, (kind.inner, kind.outer), strict=True):
            self.rows.show(
                side.widget, True, tr("{name} on", name=tr(word)) if self._makes else tr(word)
            )
        hint = self._hint()
        self.rows.show(self._layout.form.widget, self._makes and not hint)
        self.rows.show(self._resize.widget, not (self._makes or hint or kind.form == FACE))
        if not self._makes or hint:
            self._light()
        if hint:
            self.note(hint)
            return
        with about(tr(kind.title)):
            limits = self._preview_new(kind) if self._makes else self._preview_existing(kind)
        self.note(in_words(*limits))

    def _light(self) -> None:
        for side, colour in zip(self._sides, (scene.LIT, scene.MOVES), strict=True):
            if side.block is not None and side.item:
                self.overlay.plane(side.block, FACES[side.item], colour)
            elif side.block is not None:
                self.overlay.light(side.block, colour)

    def _preview_new(self, kind: PairKind) -> tuple[float, float]:
        inner, outer = self._ends()
        self._layout.update(kind, (inner, outer))
        size, layout = self._layout.values(kind)
        sketches, limits = plan_pair(kind, inner, outer, size, (*self._wish().values(),), **layout)
        for part, piece, *_ in sketches:
            self.overlay.shape(part, piece.solid(), scene.CUTS if piece.cut else scene.ADDS)
        return limits

    def _preview_existing(self, kind: PairKind) -> tuple[float, float]:
        (inner, outer), wish, seat = self._ends(), (*self._wish().values(),), self._seat.value
        # What was made later was made to fit what was there, as a lid is for its box.
        older, newer = sorted((needed(side.block) for side in self._sides), key=attrgetter("ID"))
        self._resize.offer((each, _in_full(each)) for each in (newer, older))
        is_chosen = self._wanted in (newer, older)
        self._resize.value = self._wanted if is_chosen else newer
        if self._pair is None:
            spec = new_spec(kind, inner, outer, wish, seat, None)
        else:
            spec = changed_spec(self._pair, inner, outer, wish, seat, None)
        if spec.inner.block != self._sides[0].block:
            self._swap_sides()
        candidates = [self._resize.value] if is_chosen else [newer, older]
        self._resize.value, (system, request) = first_sizing(spec, self._pair, candidates)
        settled = solve_edit(system, request)
        boxes = {**system.boxes, **settled.solution.changed}
        if kind.form != FACE:
            self._note_sizes(spec, system.boxes, boxes)
        self.show_outcome(outcome_of(system, settled))
        return sized_clearance(spec, boxes, self._resize.value)

    def _swap_sides(self) -> None:
        """They may be picked in either order, but each row is named for its own half."""
        held = [(side.block, side.item) for side in self._sides]
        for side, (block, item) in zip(self._sides, reversed(held), strict=True):
            side.set(block, item)

    def _note_sizes(self, spec: PairSpec, before: Boxes, after: Boxes) -> None:
        block, blocks = self._resize.value, [spec.inner.block, spec.outer.block]
        side = blocks.index(block)
        other = blocks[1 - side]
        if spec.form == SCREW:
            old, new = storage.block.read(block).thread, storage.block.read(other).thread
        else:
            tied = sorted(each[side] for each in spec.lengths)
            old, new = (
                units.show_sizes(boxes[name][axis].length for name, axis in tied)
                for boxes in (before, after)
            )
        if old != new:
            words = {"label": block.Label, "old": old, "new": new, "other": other.Label}
            text = tr("{label} goes from {old} to {new}. {other} keeps its size.", **words)
            self.note(text, scene.STRETCHES)

    def apply(self) -> None:
        if hint := self._hint():
            raise OrthoError(hint)
        kind, (inner, outer), pair = self._kind.value, self._ends(), self._pair
        wish, seat, resize = self._wish(), self._seat.value, self._resize.value
        if pair is not None:
            ortho.set_pair(pair, inner=inner, outer=outer, seat=seat, resize=resize, **wish)
        elif self._makes:
            size, layout = self._layout.values(kind)
            pair = ortho.make_pair(inner, outer, kind.name, size, **wish, **layout)
            if seat != pair.Seat:
                ortho.set_pair(pair, seat=seat)
        else:
            pair = ortho.add_pair(inner, outer, kind.name, seat=seat, resize=resize, **wish)
        if self._function.value == _PLAIN:
            pair.setExpression("Gap", self._gap.expression)

    def _hint(self) -> str:
        kind = self._kind.value
        needs_face = self._makes or kind.form == FACE
        for side, word in zip(self._sides, (kind.inner, kind.outer), strict=True):
            if side.block is None or (needs_face and not side.item):
                if kind.form == FACE:
                    return tr("Click two faces that are to meet, on two components.")
                if self._makes:
                    return tr("{name}: click the face to put it on.", name=tr(word))
                return tr("{name}: click one of its faces.", name=tr(word))
        return ""

    def _ends(self) -> list[Any]:
        found = []
        for side, name in zip(self._sides, ("Inner", "Outer"), strict=True):
            end = side.item
            if not end and self._pair and getattr(self._pair, name) == side.block:
                end = getattr(self._pair, f"{name}End")[0]
            found.append((side.block, end) if end else side.block)
        return found

    def _wish(self) -> dict[str, Any]:
        function = self._function.value
        return {
            "fit": self._fit.text() if function == _ISO else None,
            "function": None if function in (_ISO, _PLAIN) else function,
            "clearance": self._gap.value if function == _PLAIN else None,
        }


def _in_full(block: BlockObject) -> str:
    return tr("{block} of {part}", block=block.Label, part=ortho.component_of(block).Label)
