"""Text as a block's shape. Its box fits tightly round the letters."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import Part
from FreeCAD import Vector

from ...dimensioning.references import Reference, box_levels, centre_levels
from ...errors import OrthoError
from ...model.planes import FACES, Axis, Point2D, tidy
from ...text import tr, tr_noop
from ..occt import bare
from ..sampling import holds
from .definition import OWN_PREFIX, Parameter, ShapeType, Size, Values
from .glyphs import faces_of, ink_of, loaded, with_letters
from .stored_shape import transformed
from .templates import DIRECTIONS, FACING, TemplateFrame, outward
from .truetype import USUAL_FONT, Glyph

WALL = "Side"
"""The name of all the faces round the letters."""
_LINE_PITCH = 1.6
"""In letter heights."""
_LONGEST = 400
_ALIGNMENTS = {"left": 0.0, "center": 0.5, "right": 1.0}
_READINGS = ("right", "up", "left", "down")
_RIGHT = {"XMin": "-Y", "XMax": "Y", "YMin": "X", "YMax": "-X", "ZMin": "X", "ZMax": "X"}
_PARAMETERS = (
    Parameter("text", "text", "Text", tr_noop("What it says")),
    Parameter("height", "length", 5.0, tr_noop("That of a capital letter"), (), 0.5, 2000),
    Parameter("align", "choice", "center", tr_noop("How several lines line up"), (*_ALIGNMENTS,)),
    Parameter("direction", "choice", "right", tr_noop("The way that it reads"), _READINGS),
    Parameter("font", "text", USUAL_FONT, tr_noop("A .ttf file: one of FreeCAD's, or a path")),
    FACING,
    Parameter("glyphs", "text", "", tr_noop("The outlines of its letters"), is_derived=True),
)


def upright_frame(facing: str, direction: str = "right") -> TemplateFrame:
    """X to the right and Y up, as FreeCAD's standard view of that side shows it."""
    along = DIRECTIONS[_RIGHT[facing]]
    for _ in range(_READINGS.index(direction)):
        along = outward(FACES[facing]).cross(along)
    name = next(name for name, each in DIRECTIONS.items() if each == along)
    return TemplateFrame({"facing": facing, "along": name})


def mirrored_values(values: Values, axes: Sequence[Axis]) -> Values:
    """A mirror image of text goes to the mirrored side, and still reads the right way round."""
    facing = FACES[values["facing"]]
    if facing.axis not in axes:
        return values
    up = upright_frame(values["facing"], values["direction"]).directions[1]
    facing = facing.opposite
    direction = next(d for d in _READINGS if upright_frame(str(facing), d).directions[1] == up)
    return {**values, "facing": str(facing), "direction": direction}


def _lines(text: str) -> list[str]:
    """An accent that was typed apart joins its letter."""
    return unicodedata.normalize("NFC", text).splitlines()


def _settle(values: Values, given: Values) -> Values:
    text = values["text"].replace("\r\n", "\n")
    if len(text) > _LONGEST:
        raise OrthoError(tr("its text can have at most {most} characters.", most=_LONGEST))
    for each in text.replace("\n", "") + values["font"]:
        if unicodedata.category(each) in ("Cc", "Cs") or each in "\ufffe\uffff":
            message = tr("{letter} is a control character, not a letter.", letter=repr(each))
            raise OrthoError(message)
    if not text.strip():
        raise OrthoError(tr("its text is empty. Type at least one letter."))
    glyphs = with_letters(values["glyphs"], values["font"], frozenset("".join(_lines(text))))
    return {**values, "text": text, "glyphs": glyphs}


class _Layout(NamedTuple):
    letters: list[tuple[str, Glyph, Vector]]
    """Each with its origin, from the lower left corner of the box."""
    scale: float
    size: Point2D


@lru_cache(maxsize=64)
def _layout(text: str, height: float, align: str, stored: str) -> _Layout:
    _, cap_height, glyphs = loaded(stored)
    placed, xs, ys = [], list[float](), list[float]()
    for row, line in enumerate(_lines(text)):
        x = -_ALIGNMENTS[align] * sum(glyphs[letter].advance for letter in line)
        y = -row * _LINE_PITCH * cap_height
        for letter in line:
            if ink := ink_of(glyphs[letter]):
                placed.append((letter, x, y))
                xs += (x + each for each in ink[0])
                ys += (y + each for each in ink[1])
            x += glyphs[letter].advance
    if not placed:
        raise OrthoError(tr("its text is empty. Type at least one letter."))
    scale, left, bottom = height / cap_height, min(xs), min(ys)
    return _Layout(
        [(each, glyphs[each], Vector(x - left, y - bottom, 0) * scale) for each, x, y in placed],
        scale,
        (tidy((max(xs) - left) * scale), tidy((max(ys) - bottom) * scale)),
    )


def _laid_out(values: Values) -> tuple[_Layout, TemplateFrame]:
    layout = _layout(values["text"], values["height"], values["align"], values["glyphs"])
    return layout, upright_frame(values["facing"], values["direction"])


def _lengths(values: Values) -> dict[Axis, float]:
    layout, frame = _laid_out(values)
    return dict(zip(frame.axes, layout.size, strict=False))


def _build(size: Size, **values: Any) -> Part.Shape:
    layout, frame = _laid_out(values)
    depth = Vector(0, 0, frame.own_size(size)[2])
    letters = [
        Part.makeCompound(
            [face.translated(at).extrude(depth) for face in faces_of(letter, glyph, layout.scale)]
        )
        for letter, glyph, at in layout.letters
    ]
    return transformed(bare(_joined(letters)), frame.matrix(size))


def _joined(letters: Sequence[Part.Shape]) -> list[Part.Shape]:
    """Their solids, with those that run into each other fused."""
    bounds = [each.BoundBox for each in letters]
    pairs = combinations(range(len(letters)), 2)
    close = {at for a, b in pairs if bounds[a].intersect(bounds[b]) for at in (a, b)}
    solids = [solid for at, each in enumerate(letters) if at not in close for solid in each.Solids]
    if close:
        first, *others = (solid for at in sorted(close) for solid in letters[at].Solids)
        fused = first.fuse(others).removeSplitter()
        if not fused.isValid():
            raise OrthoError(tr("FreeCAD's kernel could not join its letters. Try another font."))
        solids += fused.Solids
    return solids


def is_text(shape: ShapeType) -> bool:
    """Whether it is text, turned or not."""
    return (shape.unturned or (shape,))[0] is TEXT


def is_on_letter(size: Size, values: Values, point: Vector) -> bool:
    """For a point in the box, from its corner. The kernel's `isInside` is far slower."""
    layout, frame = _laid_out(values)
    flat = frame.matrix(size).inverse().multVec(point)
    flat.z = 0
    for letter, glyph, origin in layout.letters:
        at, ink = flat - origin, ink_of(glyph) or ()
        is_near = all(
            low <= at[axis] / layout.scale <= high for axis, (low, high) in enumerate(ink)
        )
        if is_near and any(holds(face, at) for face in faces_of(letter, glyph, layout.scale)):
            return True
    return False


def _name_faces(solid: Part.Shape, size: Size, values: Values, planes: list[str]) -> list[str]:
    return [name if name[:1] == values["facing"][0] else "" for name in planes]


def _marks(size: Size, facing: str, **values: Any) -> list[Reference]:
    """Its depth, and where its middle is."""
    normal, middle = FACES[facing].axis, tuple(length / 2 for length in size)
    ends = (level for level in box_levels(size) if level.axis == normal)
    return [*ends, *centre_levels(middle, normal, (WALL,))]


TEXT = ShapeType(
    OWN_PREFIX + "text",
    tr_noop("Text"),
    _build,
    _PARAMETERS,
    WALL,
    _settle,
    trusted=True,
    name_faces=_name_faces,
    lengths=_lengths,
    usually_cuts=True,
    marks=_marks,
)
