"""What must be true of any document that shows no error, worked out from its properties alone."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import product
from types import SimpleNamespace

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho
from freecad_ortho.solids.brep.builder import build_by_booleans
from freecad_ortho.solids.brep.reader import BrepSyntaxError
from freecad_ortho.storage.finish import finishes_of
from freecad_ortho.storage.pieces import pieces_of

from helpers import box, span
from linked_parts import Equations, spread_axes
from paired_parts import where
from random_blocks import covers, piece

HAS_GAPS = FreeCAD.Version()[0] == "0"
"""After a redo, 0.20.2 leaves gaps in the OutLists of its own objects too, which Ortho leaves be.

The parts of a drawing are such objects. The drawing recomputes them itself, in its own order.
"""
PLAIN = ("box", "cylinder", "wedge")
BOX_PLANES = [axis + side for axis in "XYZ" for side in ("Min", "Mid", "Max")]
OPPOSITE = {"Min": "Max", "Max": "Min"}


def having(doc, *roles):
    return [obj for obj in doc.Objects if getattr(obj, "OrthoType", "") in roles]


def close(value):
    return pytest.approx(value, abs=1e-6)


def back_links_are_true(doc):
    """FreeCAD crashes on a false one once its object has left the undo history."""
    living = set(doc.Objects)
    for obj in doc.Objects:
        for user in obj.InList:
            assert user in living, f"{obj.Name} is still used by {user.Label}, which is deleted"
            is_excused = HAS_GAPS and not hasattr(user, "OrthoType")
            assert obj in user.OutList or is_excused, f"{obj.Name} is not used by {user.Name}"
        for used in obj.OutList:
            assert obj in used.InList, f"{used.Name} does not know that {obj.Name} uses it"


def links_hold(doc):
    """Except those of a block along an axis on which its extent, or a spread pattern, places it."""
    placed = {
        (block, block.ExtentDirection[1])
        for block in having(doc, "Block")
        if getattr(block, "ExtentDirection", "")
    }
    placed |= spread_axes(doc)
    if having(doc, "Block"):
        assert not (broken := Equations(doc, placed).broken()), f"links do not hold: {broken}"


def numbers_are_unique(doc):
    """They name the faces."""
    for part in having(doc, "Component"):
        numbers = [block.Number for block in part.Blocks]
        assert len(set(numbers)) == len(numbers), f"{part.Name} has the numbers {numbers}"
        assert max(numbers, default=0) <= part.LastNumber, f"{part.Name} will repeat a number"


def expressions_hold(doc):
    for obj in having(doc, "Block", "Link", "Component"):
        for prop, text in obj.ExpressionEngine:
            assert getattr(obj, prop).Value == close(obj.evalExpression(text).Value), obj.Label


def _middle(block):
    return block.Corner + block.Size / 2


def _unit(axis):
    return Vector(*(each == axis for each in "XYZ"))


def _swing(copy):
    pattern = copy.Pattern
    step = pattern.Angle.Value / (pattern.Count - (abs(pattern.Angle.Value) < 360))
    return FreeCAD.Rotation(_unit(pattern.Axis), step * copy.Instance[0])


def _rows(pattern):
    for n in {"linear": [""], "grid": ["", "2"], "mirror": [], "polar": []}[pattern.Kind]:
        values = {name: getattr(pattern, name + n) for name in ("Axis", "Count", "Pitch")}
        yield SimpleNamespace(**values, is_spread=getattr(pattern, "Spacing" + n) != "pitch")


def copies_follow(doc):
    for copy in having(doc, "Block"):
        if getattr(copy, "Pattern", None) is None or copy.Spare:
            continue
        pattern, original = copy.Pattern, copy.Original
        assert (copy.ShapeType, copy.Cut) == (original.ShapeType, original.Cut), copy.Label
        wanted = dict(zip("XYZ", box(original), strict=True))
        if pattern.Kind == "mirror":
            axis, level = pattern.MirrorPlane[0], getattr(pattern.MirrorBlock, pattern.MirrorPlane)
            wanted[axis] = [2 * level.Value - end for end in reversed(wanted[axis])]
        if pattern.Kind == "polar":
            centre, middle = _middle(pattern.CentreBlock), _middle(original)
            shift = centre + _swing(copy).multVec(middle - centre) - middle
            wanted = {
                a: [end + by for end in wanted[a]] for a, by in zip("XYZ", shift, strict=True)
            }
            arm = _middle(pattern.Originals[0]) - centre
            assert pattern.Diameter.Value == close(2 * arm.cross(_unit(pattern.Axis)).Length)
        for row, place in zip(_rows(pattern), copy.Instance, strict=False):
            wanted[row.Axis] = [end + place * row.Pitch.Value for end in wanted[row.Axis]]
            if row.is_spread:
                del wanted[row.Axis]
        for axis in wanted.keys() - set(getattr(copy, "ExtentDirection", "")):
            assert span(copy, axis) == close(tuple(wanted[axis])), copy.Label


def repeats_are_whole(doc):
    def live(pattern):
        return [
            b for b in having(doc, "Block") if getattr(b, "Pattern", 0) == pattern and not b.Spare
        ]

    for outer in having(doc, "Pattern"):
        copied = {copy.Original for copy in live(outer)}
        for inner in outer.Repeats if copied else ():
            assert copied >= set(live(inner)), f"{outer.Label} leaves out some of {inner.Label}"


def overall_sizes_are_true(doc):
    for part in (each for each in having(doc, "Component") if not each.Shape.isNull()):
        shape = part.Shape.copy()
        shape.Placement = FreeCAD.Placement()
        bounds = shape.optimalBoundingBox(False)
        for axis in "XYZ":
            size = getattr(part, f"{axis}Len").Value
            assert size == pytest.approx(getattr(bounds, f"{axis}Length"), abs=1e-3), part.Label


def files_hold_the_solid(part, folder):
    """A saved shape loads, and STEP reads back valid with the same volume."""
    if part.Shape.isNull():
        return
    doc = FreeCAD.newDocument("Saved", hidden=True, temp=True)
    doc.addObject("Part::Feature", "Solid").Shape = part.Shape
    doc.saveCopy(saved := str(folder / "shape.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    doc = FreeCAD.openDocument(saved, True)
    loaded = doc.Solid.Shape
    FreeCAD.closeDocument(doc.Name)
    FreeCAD.setActiveDocument(part.Document.Name)
    ortho.export_step(part, folder / "shape.step")
    for shape in (loaded, Part.read(str(folder / "shape.step"))):
        assert not shape.isNull() and shape.isValid(), f"a file has spoilt {part.Label}"
        assert shape.Volume == pytest.approx(part.Shape.Volume, rel=1e-4), part.Label


def extents_start_on_their_planes(doc):
    for block in having(doc, "Block"):
        extent = ortho.extent_of(block)
        if extent and not block.Suppressed and extent.end == "blind":
            sign, axis = extent.direction
            own = span(block, axis)[sign == "-"]
            assert own == close(getattr(*extent.start).Value), block.Label


def riders_ride(doc):
    for rider in (obj for obj in doc.Objects if getattr(obj, "RidesOn", None)):
        planes = zip(rider.RidesOn, rider.RidePlanes, strict=True)
        point = Vector(*(getattr(*plane).Value for plane in planes)) + rider.RideOffset.Base
        wanted = ortho.component_of(rider.RidesOn[0]).Placement.multVec(point)
        assert tuple(rider.Placement.Base) == close(tuple(wanted)), rider.Label


def shells_have_their_walls(doc):
    for shell in having(doc, "Block"):
        host = getattr(shell, "Host", None) if shell.ShapeType == "ortho_shell" else None
        if host is not None and host.Solver == shell.Solver and host.ShapeType != "prism":
            for axis, side in product("XYZ", OPPOSITE):
                wall = getattr(shell, axis + side).Value - getattr(host, axis + side).Value
                wanted = 0 if axis + side in shell.Openings else shell.Thickness.Value
                assert wall == close(wanted if side == "Min" else -wanted), shell.Label
            assert shell.CornerRadius == getattr(host, "CornerRadius", 0), shell.Label


def pins_fit(doc):
    """A hole is as wide as its pin and the gap. Once assembled, the two have one axis."""
    for pair in (each for each in having(doc, "Pair") if each.Kind == "pin_in_hole"):
        pin, hole = pair.Inner, pair.Outer
        assert hole.Diameter.Value == close(pin.Diameter.Value + pair.Gap.Value), pair.Label
        assembly = ortho.assembly_of(ortho.component_of(pin))
        if assembly is not None and not assembly.Problems:
            start, end = (Vector(*where(pin, pin.Axis + side)) for side in OPPOSITE)
            for side in OPPOSITE:
                off = Vector(*where(hole, hole.Axis + side)).distanceToLine(start, end - start)
                assert off < 1e-5, pair.Label


def _level(block, name, axis):
    """A turned block's sides go round with it."""
    arm = getattr(block, name).Value - getattr(block, name[0] + "Mid").Value
    return _middle(block).dot(_unit(axis)) + arm * _unturned(block, _unit(axis)).dot(_unit(name[0]))


def dimensions_measure(doc):
    for scheme in having(doc, "Scheme"):
        for axis, each in ((a, each) for a in "XYZ" for each in ortho.dimensions(scheme, a)):
            if each.source[1] in BOX_PLANES and each.target[1] in BOX_PLANES:
                a, b = (_level(*plane, axis) for plane in (each.source, each.target))
                assert each.value == close(abs(b - a)), each.label


def drawings_show_every_dimension(doc):
    """Each length is a TechDraw dimension, or is in a callout, a row or an ordinate."""
    for drawing in having(doc, "Drawing"):
        # TechDraw measures nothing until it has projected a page that was loaded.
        for each in (each for each in drawing.Dimensions if each.getRawValue()):
            if stated := re.match(r"(?:\d+× )?[(ØR]*([\d.]+)(?: |$|\))(?!.*=)", each.FormatSpec):
                assert each.getRawValue() == pytest.approx(float(stated[1]), abs=2e-3), (
                    each.FormatSpec
                )
        said = [
            *(each.FormatSpec for each in drawing.Dimensions),
            *(t.Text[0] for t in drawing.Texts),
        ]
        for each in (each for axis in "XYZ" for each in ortho.dimensions(drawing.Scheme, axis)):
            is_said = any(each.text.strip("[]") in words for words in said)
            assert is_said or "NOT FULLY" in str(said), each.label


def errors_give_reasons(doc):
    """FreeCAD forgets the reason of an object that it skips because an earlier one failed."""
    for obj in (each for each in doc.Objects if not each.isValid()):
        causes = [each for each in (obj, *obj.OutListRecursive) if not each.isValid()]
        reasons = [each.getStatusString() for each in causes]
        assert set(reasons) != {"Error"}, f"{obj.Name} is in error, and nothing says why"


def finishes_are_as_on_the_whole_solid(doc):
    """With no local features, and nothing kept from an earlier build."""
    for part in (each for each in having(doc, "Component") if each.Finishes and each.FaceOwners):
        if whole := _whole_volume((*pieces_of(part),), (*finishes_of(part),)):
            assert part.Shape.Volume == pytest.approx(whole, rel=1e-4), part.Label


@lru_cache(maxsize=32)
def _whole_volume(pieces, finishes):
    with suppress(ortho.OrthoError, BrepSyntaxError):
        return build_by_booleans(pieces, finishes).shape.Volume
    return None


INVARIANTS = (
    links_hold,
    numbers_are_unique,
    expressions_hold,
    copies_follow,
    finishes_are_as_on_the_whole_solid,
    repeats_are_whole,
    overall_sizes_are_true,
    extents_start_on_their_planes,
    riders_ride,
    shells_have_their_walls,
    pins_fit,
    dimensions_measure,
    drawings_show_every_dimension,
)


def _unturned(block, arm):
    """From the block's centre, where a point lay before the block was turned. Mirroring stays."""
    pattern = getattr(block, "Pattern", None)
    if pattern is None or block.Original is None:
        if matrix := getattr(block, "TurnMatrix", None):
            return Vector(*(Vector(*matrix[at::3]).dot(arm) for at in range(3)))
        if not hasattr(block, "TurnAxis"):
            return arm
        return FreeCAD.Rotation(_unit(block.TurnAxis), -block.TurnAngle.Value).multVec(arm)
    if pattern.Kind == "mirror":
        normal = _unit(pattern.MirrorPlane[0])
        image = _unturned(block.Original, arm - normal * 2 * arm.dot(normal))
        return image - normal * 2 * image.dot(normal)
    return _unturned(
        block.Original, _swing(block).inverted().multVec(arm) if pattern.Kind == "polar" else arm
    )


def _in_hole(block, point):
    """True within the bore, False well away from it, and else None."""
    if block.Tilt.Value:
        return None
    arm, axis = point - _middle(block), _unit(block.Axis)
    off, along, half = arm.cross(axis).Length, abs(arm.dot(axis)), block.Size.dot(axis) / 2
    if off < block.Diameter.Value / 2 and along < half:
        return True
    widest = max(block.Diameter.Value, block.RecessDiameter.Value, block.CountersinkDiameter.Value)
    return False if off > 0.6 * widest or along > half + 6 * widest else None


def _finished_places(part):
    boxes = []
    for face, owners in zip(
        part.Shape.Faces if part.Finishes else (), part.FaceOwners, strict=False
    ):
        if re.search(":(Fillet|Chamfer)", owners):
            boxes.append(face.BoundBox)
            boxes[-1].enlarge(face.BoundBox.DiagonalLength if face.Area < 1 else 8)
    return boxes


def _covers(block, point):
    """None in the box of a block whose solid has no simple formula."""
    point = _unturned(block, Vector(*point) - _middle(block)) + _middle(block)
    if block.ShapeType == "ortho_hole":
        return _in_hole(block, point)
    if not covers(piece(0, *box(block)), point):
        return False
    extent = ortho.extent_of(block)
    if block.ShapeType not in PLAIN or (extent and extent.end not in ("blind", "symmetric")):
        return None
    values = {} if block.ShapeType == "box" else {"axis": block.Axis}
    if block.ShapeType == "wedge":
        flipped = getattr(block, "Mirrored", "")
        values["butt"] = [p[0] + OPPOSITE[p[1:]] if p[0] in flipped else p for p in block.Butt]
    return covers(piece(0, *box(block), block.ShapeType, **values), point)


def _is_material(blocks, point):
    """The last block that covers a point decides. A restriction covers all that is outside it."""
    for block in reversed(blocks):
        inside = _covers(block, point)
        if inside is None:
            return None
        if inside != (block.Cut and getattr(block, "Restricts", False)):
            return not block.Cut
    return False


def _is_inside(solids, point):
    return any(solid.isInside(point, 1e-7, True) for solid in solids)


def _is_surrounded(solids, point):
    """By eight neighbours that no face parts from it. The kernel misjudges a grazing ray."""
    clear = min(face.distToShape(Part.Vertex(point))[0] for each in solids for face in each.Faces)
    corners = product((-clear / 2, clear / 2), repeat=3)
    return sum(_is_inside(solids, point + Vector(*corner)) for corner in corners) > 4


def solid_obeys_blocks(part, rng):
    """Gives the number of points that were judged."""
    assert part.Shape.isNull() or part.Shape.isValid(), f"the solid of {part.Label} is not valid"
    blocks, judged = [block for block in ortho.blocks(part) if not block.Suppressed], 0
    solids = [] if part.Shape.isNull() else part.Shape.Solids
    finished = _finished_places(part)
    for block in blocks * 2:
        point = [rng.uniform(*ends) for ends in box(block)]
        is_finished = any(
            each.isInside(part.Placement.multVec(Vector(*point))) for each in finished
        )
        if not is_finished and (wanted := _is_material(blocks, point)) is not None:
            placed, judged = part.Placement.multVec(Vector(*point)), judged + 1
            found = _is_inside(solids, placed)
            if found != wanted and solids:
                found = _is_surrounded(solids, placed)
            assert found == wanted, f"the solid of {part.Label} is wrong at {point}"
    return judged
