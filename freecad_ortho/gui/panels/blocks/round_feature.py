"""The panel that adds a groove, a keyway, a flat or a cross hole to a shaft or a bore."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import freecad_ortho as ortho

from ....document.protocols import BlockObject
from ....document.references import in_expression
from ....document.roles import Role
from ....errors import OrthoError, about
from ....model.circlips import circlip_groove, circlip_standard, nearest_circlip
from ....model.keys import KEY_STANDARD, key_for
from ....model.links import OFFSET
from ....operations import round_features
from ....operations.hole_arguments import HoleRequest
from ....operations.holes import plan_hole
from ....operations.round_faces import RoundFace, Start, round_face
from ....solids.shapes.piece import Piece
from ....text import tr, tr_noop
from ... import scene, units, widgets
from ...fields import LengthField
from ...picking import Pick
from ..panel import Panel
from ..rows.hole import HoleRows

GROOVE, KEYWAY, FLAT, CROSS_HOLE = "groove", "keyway", "flat", "cross_hole"
KINDS = {
    GROOVE: (tr_noop("Groove"), tr_noop("All round a shaft or a bore, as for a circlip")),
    KEYWAY: (tr_noop("Keyway"), tr_noop("Along a shaft or a bore, for a parallel key")),
    FLAT: (tr_noop("Flat"), tr_noop("On one side of a shaft or a bore")),
    CROSS_HOLE: (tr_noop("Cross hole"), tr_noop("Towards the axis of a shaft or a bore")),
}
"""Each one's title and tip."""
_ENDS = {
    None: tr_noop("As they lie"),
    "round": tr_noop("Round"),
    "open": tr_noop("Open at the start"),
    "square": tr_noop("Square"),
}


class RoundFeaturePanel(Panel):
    _face: RoundFace
    _pick: Pick

    def __init__(self, kind: str, pick: Pick) -> None:
        super().__init__(pick.part.Document, tr("On a round face"), kind)
        rows, refresh = self.rows, self.refresh
        self._name = rows.add(tr("Name"), widgets.line_edit("name", lambda: None))
        self._where = rows.add(None, widgets.label(wrap=True))
        kinds = [(name, tr(title), tr(tip)) for name, (title, tip) in KINDS.items()]
        self._kind = widgets.Pictures(self._kind_chosen, kinds)
        self._kind.value = kind
        rows.add(None, self._kind.widget)
        self._side = widgets.ComboBox("side", refresh)
        self._start = widgets.ComboBox("start", refresh)
        rows.add(tr("Side"), self._side.widget)
        rows.add(tr("From"), self._start.widget)
        self._distance = self._field(tr("Distance"), "distance")
        self._length = self._field(tr("Length"), "length")
        self._to_end = rows.add(None, widgets.check_box(tr("To the far end"), refresh, "to_end"))
        self._width = self._field(tr("Width"), "width")
        self._depth = self._field(tr("Depth"), "radial_depth")
        self._ends = widgets.ComboBox("ends", refresh, ((k, tr(v)) for k, v in _ENDS.items()))
        rows.add(tr("Ends"), self._ends.widget)
        self._hole = HoleRows(refresh, self.doc)
        rows.add_form(self._hole.size_form)
        rows.add_form(self._hole.form)
        self._was_bore: bool | None = None
        self._take(pick)

    def opened(self) -> None:
        self._distance.focus()

    def picked(self, pick: Pick) -> None:
        """An end or a shoulder is measured from. Another round face takes the feature."""
        with suppress(OrthoError):
            if pick.face == "Side":
                self._take(pick)
            elif pick.place is not None:
                start = self._face.start((pick.block, pick.face))
                self._offer_starts([*self._starts, start], start)
        self.refresh()
        self.take_focus()

    def preview(self) -> None:
        self._face = round_face(self._face.block)
        self._fit_rows()
        start = self._start.value
        self.overlay.outline(start.block, start.place)
        piece = self._piece()
        self.overlay.shape(self._pick.part, piece.solid(), scene.CUTS if piece.cut else scene.ADDS)

    def apply(self) -> None:
        kind, values = self._kind.value, self._arguments()
        if kind == CROSS_HOLE:
            values |= self._hole.request()._asdict()
        block = getattr(ortho, f"add_{kind}")(self._face.block, self._label(), **values)
        ortho.set_feature(block)
        self._bind_expressions(block)

    def _field(self, title: str, name: str) -> LengthField:
        field = LengthField(name, self.refresh, lambda: self.doc)
        self.rows.add(title, field.widget)
        return field

    def _label(self) -> str:
        return str(self._name.text().strip() or self._name.placeholderText())

    def _take(self, pick: Pick) -> None:
        self._face = face = round_face(pick.block)
        self._pick = pick
        self._side.offer((str(side), str(side)) for side in face.sides)
        self._side.value = str(face.side_towards(pick.point))
        starts = face.starts()
        self._offer_starts(starts, min(starts, key=lambda s: (self._to(s) < 0, abs(self._to(s)))))
        if face.is_bore != self._was_bore:
            self._was_bore = face.is_bore
            self._to_end.setChecked(face.is_bore)
            self._hole.set(HoleRequest(depth=round_features.usual_cross_depth(face)))

    def _offer_starts(self, starts: list[Start], chosen: Start) -> None:
        self._starts = list(dict.fromkeys(starts))
        self._start.offer((each, f"{each.place}, {each.block.Label}") for each in self._starts)
        self._start.value, self._distance.is_edited = chosen, False

    def _to(self, start: Start) -> float:
        """From there to the click."""
        return float(start.sign * (self._pick.point[self._face.axis] - start.level))

    def _kind_chosen(self) -> None:
        self._width.is_edited = self._depth.is_edited = False
        self.refresh()
        self.take_focus()

    def _arguments(self) -> dict[str, Any]:
        """Those of the public call, apart from a hole's own."""
        start, kind = self._start.value, self._kind.value
        values = {"start": (start.block, str(start.place)), "distance": self._distance.value}
        if kind != GROOVE:
            values["side"] = self._side.value
        if kind in (KEYWAY, FLAT):
            values["length"] = None if self._to_end.isChecked() else self._length.value
        if kind in (GROOVE, KEYWAY):
            values["width"] = self._width.value
        if kind != CROSS_HOLE:
            values["depth"] = self._depth.value
        return values | ({"ends": self._ends.value} if kind == KEYWAY else {})

    def _piece(self) -> Piece:
        kind, values = self._kind.value, self._arguments()
        if kind != CROSS_HOLE:
            with about(self._label()):
                return _PLANNERS[kind](self._face, **values).piece
        request = self._hole.request()
        with about(self._label()):
            matches = round_features.cross_hole_matches(self._face, **values)
            piece, _ = plan_hole(self._pick.part, matches, request)
        self._hole.planned(piece)
        return piece

    def _fit_rows(self) -> None:
        face, kind, show = self._face, self._kind.value, self.rows.show
        self._name.setPlaceholderText(tr(KINDS[kind][0]))
        where = tr_noop("In {label}, Ø{size}") if face.is_bore else tr_noop("On {label}, Ø{size}")
        size = units.show_sizes([face.diameter])
        self._where.setText(tr(where, label=face.block.Label, size=size))
        runs_along = kind in (KEYWAY, FLAT)
        show(self._side.widget, kind != GROOVE)
        show(self._to_end, runs_along)
        show(self._length.widget, runs_along and not self._to_end.isChecked())
        show(self._width.widget, kind in (GROOVE, KEYWAY))
        show(self._depth.widget, kind != CROSS_HOLE)
        show(self._ends.widget, kind == KEYWAY)
        for form in (self._hole.size_form, self._hole.form):
            show(form.widget, kind == CROSS_HOLE)
        self._suggest_sizes()
        self._suggest_place()

    def _suggest_sizes(self) -> None:
        face, kind = self._face, self._kind.value
        quarter, tenth, half = (units.rounded(face.diameter / n, face.diameter) for n in (4, 10, 2))
        sizes: tuple[float, float] = quarter, tenth
        if kind == CROSS_HOLE:
            self._hole.offer(face.side(self._side.value).axis, quarter, half)
        elif kind == GROOVE:
            standard, nearest = (
                circlip_standard(face.is_bore),
                nearest_circlip(face.diameter, face.is_bore),
            )
            sizes = circlip_groove(nearest, face.is_bore) or sizes
            is_made = circlip_groove(face.diameter, face.is_bore) is not None
            self._note_standard(standard, sizes if is_made else None, tr("circlip"))
        elif kind == KEYWAY:
            sizes = round_features.standard_keyway(face) or sizes
            key = key_for(face.diameter)
            name = tr("key {size}", size=units.show_sizes(key[:2])) if key else tr("key")
            self._note_standard(KEY_STANDARD, sizes if key else None, name)
        self._width.suggest(sizes[0])
        self._depth.suggest(sizes[1])

    def _note_standard(self, standard: str, sizes: tuple[float, float] | None, what: str) -> None:
        if sizes is None:
            self.note(tr("{standard} has no {what} of this size.", standard=standard, what=what))
        else:
            width, depth = (units.show_sizes([each]) for each in sizes)
            words = {"standard": standard, "what": what, "width": width, "depth": depth}
            self.note(tr("{standard} {what}: {width} wide, {depth} deep.", **words))

    def _suggest_place(self) -> None:
        """At the click, and clear of the next end or shoulder."""
        face, kind, start = self._face, self._kind.value, self._start.value
        at = max(self._to(start), 0.0)
        levels = (start.sign * (each.level - start.level) for each in face.starts())
        room = min((level for level in levels if level > at), default=face.span.length)
        likely = min(1.5 * face.diameter, 0.6 * room) if kind == KEYWAY else min(2 * at, 0.8 * room)
        self._length.suggest(units.rounded(max(likely, room / 10), room))
        taken = {GROOVE: self._width, KEYWAY: self._length}.get(kind)
        size = taken.last_value if taken else 0.0
        margin = (room - size) / 10
        distance = max(0.0, min(max(at - size / 2, margin), room - size - margin))
        is_from_start = kind == FLAT or (kind == KEYWAY and self._to_end.isChecked())
        self._distance.suggest(0.0 if is_from_start else units.rounded(distance, room))

    def _bind_expressions(self, block: BlockObject) -> None:
        face, kind, start = self._face, self._kind.value, self._start.value
        side, links = face.side(self._side.value), ortho.links(block)
        offsets = [link for link in links if getattr(link, "Kind", "") == OFFSET]

        def offset_from(base: BlockObject, plane: object) -> Any:
            return next(k for k in offsets if (k.Base, k.BasePlane) == (base, str(plane)))

        def bind(field: LengthField, obj: Any, prop: str, factor: int = 1) -> None:
            if field.expression and field.widget.isVisibleTo(self.form):
                text = field.expression
                obj.setExpression(prop, text if factor == 1 else f"{factor} * ({text})")

        bind(self._distance, offset_from(start.block, start.place), "Distance", start.sign)
        bind(self._length, block, f"{face.axis.name}Len")
        bind(self._width, block, f"{(face.axis if kind == GROOVE else face.across(side)).name}Len")
        if kind == CROSS_HOLE:
            self._hole.bind_expressions(block)
        elif kind == GROOVE and face.is_bore and self._depth.expression:
            # On the length link, it would leave open whether the groove or the bore gives way.
            ortho.remove(next(k for k in links if k.OrthoType == Role.LENGTH_LINK))
            bore = f"{in_expression(face.block)}.{side.axis.name}Len"
            block.setExpression("Diameter", f"{bore} + 2 * ({self._depth.expression})")
        elif kind == KEYWAY and face.is_bore:
            bind(self._depth, offset_from(face.block, side), "Distance", side.side.sign)
        else:
            bind(self._depth, block, "Depth" if kind == GROOVE else f"{side.axis.name}Len")


_PLANNERS: dict[str, Callable[..., round_features.Plan]] = {
    GROOVE: round_features.plan_groove,
    KEYWAY: round_features.plan_keyway,
    FLAT: round_features.plan_flat,
}
