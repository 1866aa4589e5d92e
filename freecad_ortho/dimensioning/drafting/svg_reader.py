"""A TechDraw template as Graphics: its lines and text, without colours or pictures."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...errors import OrthoError
from ...model.planes import Point2D
from ...text import tr
from .graphics import CAPITAL, Arc, Graphics, Pen, Rect, Text, enclosing, step, width
from .svg_paths import NUMBER, ellipse, numbers, strips

_PIXELS = {"mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96.0, "pt": 96 / 72, "pc": 16.0}
_STYLES = ("stroke", "stroke-width", "stroke-dasharray", "fill", "font-size", "text-anchor")
_WHITE = ("white", "#fff", "#ffffff")
_BLANK = ("none", "transparent", *_WHITE)
_REPEATED = re.compile(rb'\s([\w:-]+)="[^"]*"(?=(?:\s+[\w:-]+="[^"]*")*?\s+\1=")')
"""An attribute that its element has again, as in some templates of FreeCAD 0.20.2."""
_Style = dict[str, str]


class Field(NamedTuple):
    name: str
    text: Text


class Template(NamedTuple):
    size: Point2D
    drawn: Graphics
    """Without the fields."""
    fields: list[Field]
    pictures: list[Rect]
    root_id: str
    is_empty: bool


class _Map(NamedTuple):
    """Where the unit vectors and the origin go."""

    x: complex = 1
    y: complex = 1j
    origin: complex = 0

    def along(self, vector: complex) -> complex:
        return self.x * vector.real + self.y * vector.imag

    def dot(self, point: complex) -> Point2D:
        found = self.origin + self.along(point)
        return found.real, found.imag

    def after(self, inner: _Map) -> _Map:
        origin = self.origin + self.along(inner.origin)
        return _Map(self.along(inner.x), self.along(inner.y), origin)


def read_template(svg: bytes, texts: Mapping[str, str] | None = None) -> Template:
    """`texts` take the place of what the fields say in the file."""
    try:
        root = ElementTree.fromstring(_REPEATED.sub(b"", svg))
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise OrthoError(tr("it is not an SVG file: {why}.", why=error)) from error
    if _tag(root) != "svg":
        raise OrthoError(tr("it is not an SVG file."))
    across, up = (_paper_length(root.get(name, "")) for name in ("width", "height"))
    box = numbers(root.get("viewBox", ""))
    if len(box) != 4 or min(box[2:]) <= 0:
        box = [0, 0, _length(root.get("width")), _length(root.get("height"))]
    x, y = across / box[2], up / box[3]
    found = Template((across, up), Graphics(), [], [], root.get("id", ""), len(root) == 0)
    to_paper = _Map(x, -1j * y, complex(-box[0] * x, up + box[1] * y))
    try:
        _Reader(root, found, texts or {}).read(root, to_paper, {})
    except (ArithmeticError, ValueError, RecursionError) as error:
        raise OrthoError(tr("its shapes cannot be read: {why}.", why=error)) from error
    return found


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attribute(element: Element, name: str) -> str | None:
    """In any namespace."""
    return next((v for key, v in element.items() if key.rpartition("}")[2] == name), None)


def _length(text: str | None, default: float = 0.0) -> float:
    found = re.match(rf"\s*({NUMBER})\s*([a-z%]*)", text or "")
    if not found or found[2] in ("%", "em"):
        return default
    return float(found[1]) * _PIXELS.get(found[2], 1.0)


def _paper_length(text: str) -> float:
    """TechDraw takes a bare number for millimetres."""
    found = re.fullmatch(rf"\s*({NUMBER})\s*(mm|cm|in|)\s*", text)
    length = float(found[1]) * _PIXELS[found[2] or "mm"] / _PIXELS["mm"] if found else 0.0
    if not 0 < length < 1e5:
        raise OrthoError(tr('it needs a width and a height on paper, such as width="297mm".'))
    return round(length, 6)


def _declared(css: str) -> _Style:
    return {name: value.strip() for name, value in re.findall(r"([\w-]+)\s*:([^;]*)", css)}


def _transform(text: str) -> _Map:
    whole = _Map()
    for name, given in re.findall(r"(\w+)\s*\(([^)]*)\)", text):
        a, b, c, d, e, f = [*(values := numbers(given)), *[0.0] * 6][:6]
        turn, slope = cmath.rect(1, math.radians(a)), math.tan(math.radians(a))
        known = {
            "matrix": _Map(complex(a, b), complex(c, d), complex(e, f)),
            "translate": _Map(origin=complex(a, b)),
            "scale": _Map(a, 1j * (b if len(values) > 1 else a)),
            "rotate": _Map(turn, 1j * turn, complex(b, c) * (1 - turn)),
            "skewX": _Map(y=complex(slope, 1)),
            "skewY": _Map(x=complex(1, slope)),
        }
        whole = whole.after(known.get(name, _Map()))
    return whole


def _point(element: Element, x: str = "x", y: str = "y") -> complex:
    return complex(_length(element.get(x)), _length(element.get(y)))


class _Reader:
    def __init__(self, root: Element, found: Template, texts: Mapping[str, str]) -> None:
        self._found, self._texts = found, texts
        self._by_id = {f"#{each.get('id')}": each for each in root.iter()}
        css = "".join(each.text or "" for each in root.iter() if _tag(each) == "style")
        self._rules: dict[str, _Style] = {}
        for selectors, body in re.findall(r"([^{}]+)\{([^}]*)\}", css):
            for selector in selectors.split(","):
                self._rules.setdefault(selector.strip(), {}).update(_declared(body))

    def _style(self, element: Element, inherited: _Style) -> _Style:
        style = {**inherited, **{k: v for k, v in element.items() if k in (*_STYLES, "display")}}
        for selector in (_tag(element), *(f".{each}" for each in element.get("class", "").split())):
            style.update(self._rules.get(selector, {}))
        return {**style, **_declared(element.get("style", ""))}

    def read(self, element: Element, outer: _Map, inherited: _Style) -> None:
        tag, style = _tag(element), self._style(element, inherited)
        if style.get("display") == "none":
            return
        place = outer.after(_transform(element.get("transform", "")))
        if tag in ("svg", "g", "a", "switch"):
            for child in element:
                self.read(child, place, style)
        elif tag == "use":
            used = self._by_id.get(_attribute(element, "href") or "")
            for each in () if used is None else used if _tag(used) == "symbol" else [used]:
                self.read(each, place.after(_Map(origin=_point(element))), style)
        elif tag == "text":
            self._text(element, place, style)
        elif tag == "image":
            self._found.pictures.append(enclosing(map(place.dot, _outlines(element)[0])))
        else:
            self._shape(element, place, style)

    def _shape(self, element: Element, place: _Map, style: _Style) -> None:
        is_stroked = style.get("stroke", "none").lower() not in _BLANK
        if _tag(element) == "rect" and style.get("fill", "").lower() in _WHITE:
            self._cover(enclosing(map(place.dot, _outlines(element)[0])))
        if not is_stroked and style.get("fill", "black").lower() in _BLANK:
            return
        dashes = len(numbers(style.get("stroke-dasharray", "")))
        is_thick = is_stroked and _length(style.get("stroke-width"), 1) * abs(place.x) > 0.45
        pen = Pen.OUTLINE if is_thick else Pen.THIN
        pen = Pen.CENTRE if dashes > 2 else Pen.HIDDEN if dashes else pen
        is_true = min(abs(place.x * 1j - side * place.y) for side in (1, -1)) < 1e-3 * abs(place.x)
        if _tag(element) == "circle" and is_true:
            if (radius := _length(element.get("r")) * abs(place.x)) > 0:
                centre = place.dot(_point(element, "cx", "cy"))
                self._found.drawn.arcs.append(Arc(centre, radius, pen=pen))
            return
        for strip in _outlines(element):
            self._found.drawn.line(*map(place.dot, strip), pen=pen)

    def _cover(self, rect: Rect) -> None:
        """Some templates have lines across the sheet, and hide all but their ends."""
        drawn = self._found.drawn
        earlier, drawn.lines = drawn.lines, []
        for line in earlier:
            low, high, _ = line
            axis = int(abs(high[0] - low[0]) < abs(high[1] - low[1]))
            low, high = (low, high) if low[axis] < high[axis] else (high, low)
            across = low[1 - axis]
            is_level = abs(high[1 - axis] - across) < 0.1
            if not (is_level and rect[1 - axis] + 0.1 < across < rect[3 - axis] - 0.1):
                drawn.lines.append(line)
                continue
            before = low[axis], min(high[axis], rect[axis])
            for ends in (before, (max(low[axis], rect[axis + 2]), high[axis])):
                dots = ((across, each) if axis else (each, across) for each in ends)
                drawn.line(*(dots if ends[0] < ends[1] else ()), pen=line.pen)

    def _text(self, element: Element, place: _Map, style: _Style) -> None:
        name = _attribute(element, "editable")
        rows = [(_point(element), style, element.text or "")]
        for span in element:
            at, own, words = rows[-1]
            inner = "".join(span.itertext()) + (span.tail or "") if _tag(span) == "tspan" else ""
            if span.get("x") or span.get("y") or not words.strip():
                at = complex(_length(span.get("x"), at.real), _length(span.get("y"), at.imag))
                rows.append((at, self._style(span, style), inner))
            else:
                rows[-1] = at, own, words + inner
        if name is not None:
            at, own, words = rows.pop(min(1, len(rows) - 1))
            words = self._texts.get(name, words)
            self._found.fields.append(Field(name, _placed(words, at, place, own)))
        self._found.drawn.texts += (
            _placed(words, at, place, own) for at, own, words in rows if words.strip()
        )


def _placed(words: str, start: complex, place: _Map, style: _Style) -> Text:
    words, size = " ".join(words.split()), _length(style.get("font-size"), 12) * abs(place.y)
    angle = cmath.phase(place.x)
    share = {"middle": 0.0, "end": -0.5}.get(style.get("text-anchor", ""), 0.5)
    foot = step(place.dot(start), angle, share * width(words, size))
    at = step(foot, angle + math.pi / 2, CAPITAL * size / 2)
    return Text(words, at, abs(math.sin(angle)) > 0.7, size)


def _outlines(element: Element) -> list[list[complex]]:
    tag = _tag(element)
    if tag == "path":
        return strips(element.get("d", ""))
    if tag in ("polyline", "polygon"):
        return strips(f"M{element.get('points', '')}{'Z' * (tag == 'polygon')}")
    if tag == "line":
        return [[_point(element, "x1", "y1"), _point(element, "x2", "y2")]]
    if tag in ("rect", "image"):
        corner, size = _point(element), _point(element, "width", "height")
        return [[corner + each for each in (0, size.real, size, 1j * size.imag, 0)]]
    if tag in ("circle", "ellipse"):
        radii = _point(element, "r", "r") if tag == "circle" else _point(element, "rx", "ry")
        return [ellipse(_point(element, "cx", "cy"), radii.real, radii.imag)]
    return []
