"""What a TechDraw page shows besides Ortho's layout: its template, and what the user added."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import Any

from ..dimensioning.drafting.graphics import FONT, Arc, Graphics, Pen, Text, heading, moved, step
from ..dimensioning.drafting.svg_reader import read_template
from ..dimensioning.notation import number
from ..document.compat import svg_template, techdraw
from ..document.host import warn
from ..document.protocols import NativeObject
from ..model.planes import Point2D
from ..text import listed, tr

_LINEAR = ("Distance", "DistanceX", "DistanceY")


def page_graphics(page: NativeObject, own: Container[NativeObject]) -> Graphics:
    """Without the items in `own`. It warns of whatever else it leaves out."""
    drawn, left_out = Graphics(), []
    if svg := svg_template.content(page.Template):
        template = read_template(svg, page.Template.EditableTexts)
        drawn.add(template.drawn)
        drawn.texts += (each.text for each in template.fields if each.text.words)
        left_out += [tr("the template's pictures")] if template.pictures else []
    members = (each for item in page.Views for each in (item, *getattr(item, "Views", ())))
    for item in dict.fromkeys(members):
        if item not in own and item.Visibility:
            left_out += _draw(drawn, item)
    if left_out:
        warn(
            tr(
                "{page}: the DXF file lacks {items}. PDF and SVG have everything.",
                page=page.Label,
                items=listed(left_out),
            )
        )
    return drawn


def _draw(drawn: Graphics, item: NativeObject) -> list[str]:
    """Gives the names of what it could not draw."""
    if not item.isValid():
        return [item.Label]
    if item.isDerivedFrom("TechDraw::DrawViewPart"):
        return _view(drawn, item)
    if item.isDerivedFrom("TechDraw::DrawViewAnnotation"):
        is_drawn = _annotation(drawn, item)
    elif item.isDerivedFrom("TechDraw::DrawViewDimension"):
        is_drawn = _dimension(drawn, item)
    else:
        is_drawn = item.isDerivedFrom("TechDraw::DrawViewCollection")
    return [] if is_drawn else [item.Label]


def _place(view: NativeObject) -> Point2D:
    """One in a group is placed from the group's position."""
    groups = (
        each
        for each in view.InList
        if each.isDerivedFrom("TechDraw::DrawViewCollection")
        or each.isDerivedFrom("TechDraw::DrawViewClip")
    )
    group = next((each for each in groups if view in each.Views), None)
    return moved((view.X.Value, view.Y.Value), _place(group) if group else (0.0, 0.0))


def _on_paper(point: Any, origin: Point2D) -> Point2D:
    """A view's geometry is at the paper's scale, with Y downwards."""
    return origin[0] + point.x, origin[1] - point.y


def _view(drawn: Graphics, view: NativeObject) -> list[str]:
    techdraw.finish([view])
    if not view.getVisibleEdges():
        # Edges are not stored, and without the GUI nothing asks for them.
        techdraw.project([view])
        view.purgeTouched()
    origin, seen = _place(view), view.getVisibleEdges()
    for pen, edges in ((Pen.OUTLINE, seen), (Pen.HIDDEN, view.getHiddenEdges())):
        for edge in edges:
            _edge(drawn, edge, origin, pen)
    hatches = ("TechDraw::DrawHatch", "TechDraw::DrawGeomHatch")
    lacking = [each.Label for each in view.InList if each.TypeId in hatches]
    if view.isDerivedFrom("TechDraw::DrawViewSection"):
        lacking.append(tr("the hatching and cutting line of {label}", label=view.Label))
    elif view.isDerivedFrom("TechDraw::DrawViewDetail"):
        lacking.append(tr("the circles of {label}", label=view.Label))
    if view.Caption:
        lacking.append(tr("the caption of {label}", label=view.Label))
    return lacking if seen else [view.Label]


def _edge(drawn: Graphics, edge: Any, origin: Point2D, pen: Pen) -> None:
    if edge.Length < 1e-6:
        return
    if edge.Curve.TypeId == "Part::GeomCircle":
        centre, radius = _on_paper(edge.Curve.Center, origin), edge.Curve.Radius
        ends = edge.valueAt(edge.FirstParameter), edge.valueAt(edge.LastParameter)
        start = _on_paper(ends[edge.Curve.Axis.z > 0], origin)
        drawn.arcs.append(Arc(centre, radius, heading(centre, start), edge.Length / radius, pen))
    else:
        points = edge.discretize(Deflection=0.02)
        drawn.line(*(_on_paper(each, origin) for each in points), pen=pen)


def _annotation(drawn: Graphics, note: NativeObject) -> bool:
    if is_level_or_upright := note.Rotation.Value % 360 in (0, 90):
        drawn.texts += techdraw.annotation_texts(note, _place(note))
    return is_level_or_upright


def _dimension(drawn: Graphics, dimension: NativeObject) -> bool:
    """Not one with unequal tolerances, which its text does not hold."""
    limits = dimension.OverTolerance.Value, dimension.UnderTolerance.Value
    is_plain = dimension.EqualTolerance or not (any(limits) or dimension.ArbitraryTolerances)
    is_known = dimension.Type in (*_LINEAR, "Diameter", "Radius")
    if not (is_plain and is_known and dimension.References2D):
        return False
    origin = _place(dimension.References2D[0][0])
    at = moved((dimension.X.Value, dimension.Y.Value), origin)
    points = dimension.getLinearPoints() if dimension.Type in _LINEAR else dimension.getArcPoints()
    first, second = (_on_paper(each, origin) for each in points[:2])
    if math.dist(first, second) < 1e-6:
        return False
    words = dimension.getText()
    if not (dimension.Arbitrary or any(map(str.isdigit, words))):
        words = number(dimension.getRawValue(), 2)  # Without the GUI, 0.20.2 leaves the value out.
    text = Text(words, at, dimension.Type == "DistanceY")
    if dimension.Type in _LINEAR:
        angle = {"DistanceX": 0.0, "DistanceY": math.pi / 2}.get(dimension.Type)
        angle = (heading(first, second) + 1.5) % math.pi - 1.5 if angle is None else angle
        text = text._replace(upright=abs(angle) > math.pi / 4)
        _dimension_line(drawn, (first, second), step(at, angle - math.pi / 2, 0.6 * FONT), angle)
    else:
        left, bottom, right, _ = text.rect
        near, far = (left, right) if at[0] > first[0] else (right, left)
        knee = near, bottom - 0.5
        tip = step(first, heading(first, knee), math.dist(first, second))
        drawn.line(tip, knee, (far, knee[1]))
        drawn.arrow(tip, knee)
    drawn.texts.append(text)
    if dimension.TheoreticalExact:
        drawn.box(text.rect)
    return True


def _dimension_line(
    drawn: Graphics, ends: tuple[Point2D, Point2D], through: Point2D, angle: float
) -> None:
    x, y = math.cos(angle), math.sin(angle)
    alongs = [(end[0] - through[0]) * x + (end[1] - through[1]) * y for end in ends]
    feet = [step(through, angle, each) for each in alongs]
    drawn.line(*(step(through, angle, most(0.0, *alongs)) for most in (min, max)))
    for end, foot, other in zip(ends, feet, feet[::-1], strict=True):
        drawn.line(end, step(foot, heading(end, foot), 1.5))
        drawn.arrow(foot, other)
