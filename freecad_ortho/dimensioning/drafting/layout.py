"""A whole drawing: its paper, its scale, and its sheets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol

from ...errors import OrthoError
from ...model.planes import Point, Point2D
from ...text import tr
from .. import notation
from . import formats
from .arrangement import Sheet, Slot, Wish, arrange
from .blocks import Block, Image
from .formats import SheetFormat, TitleFacts, ratio
from .graphics import Graphics, Pen
from .layout_edits import LayoutEdits
from .projections import PICTURE, TITLES
from .tables import notes_blocks, warning_block
from .title_fields import capitals

_ISO_SCALES = [digit * 10.0**power for power in range(2, -6, -1) for digit in (5, 2, 1)]
_ASME_SCALES = [100.0, 50.0, 20.0, 10.0, 4.0, 2.0]
_ASME_SCALES += [1 / each for each in (1, 2, 4, 8, 12, 16, 24, 48, 96, 192, 1000, 10000)]
_MOST_SHEETS = 9
Directions = tuple[Point, Point]
"""To the right and upwards."""
ISOMETRIC: Directions = (0.5**0.5, 0.5**0.5, 0.0), (-(6**-0.5), 6**-0.5, 2 * 6**-0.5)
Picture = Callable[[Point, Point], Sequence[Sequence[Point2D]]]
"""Gives the edges that are seen with these directions."""
Blocks = tuple[Mapping[Slot, Block], Sequence[Block]]
"""The views that line up, and all the other blocks."""


class Fault(NamedTuple):
    kind: str
    message: str


class Options(NamedTuple):
    projection: str
    paper: str
    units: str
    scale: float
    """Zero to choose one."""
    template: SheetFormat | None
    edits: LayoutEdits
    notes: Sequence[str] = ()
    title: str = ""
    material: str = ""

    @property
    def unit(self) -> notation.Unit:
        return notation.ON_SHEETS[self.units]

    @property
    def scales(self) -> Sequence[float]:
        """Falling."""
        return _ASME_SCALES if self.units == "in" else _ISO_SCALES


class Drawn(Protocol):
    """A part or an assembly, with its views chosen."""

    size: list[float]
    """Its three lengths."""
    least_scale: float
    general: str
    notes: list[str]
    quotes: list[str]
    """Notes that hold the user's text, and are never put in capitals."""
    warnings: list[str]
    faults: list[Fault]
    most_aligned: int
    picture: Picture | None
    blocks: Callable[[float, int], Blocks]
    """At a scale, with that many views in line."""


class Layout(NamedTuple):
    sheets: Sequence[Sheet]
    facts: TitleFacts
    faults: Sequence[Fault]


def lay_out(subject: Drawn, options: Options) -> Layout:
    """On the smallest paper that reads well, and on further sheets before it would not."""
    names = list(formats.ANSI if options.units == "in" else formats.ISO)
    names = names if options.paper == "auto" else [options.paper]
    papers = [formats.sheet_format(name, options.units) for name in names]
    papers = [options.template] if options.template else papers
    _, middle, longest = sorted(subject.size)
    for paper, scale, aligned, count in _tries(subject, options, papers):
        left, bottom, right, top = paper.area
        room = sorted((right - left - 15, top - bottom - 15))
        if not 5 < longest * scale < room[1] or (aligned > 1 and middle * scale > room[0]):
            continue
        told = scale, options.projection, options.units, subject.general
        facts = TitleFacts(options.title, options.material, *told)
        texts = _texts(subject, options, facts, paper)
        if sheets := arrange(paper, *subject.blocks(scale, aligned), texts, count):
            if subject.picture and PICTURE not in options.edits.dropped:
                _add_picture(sheets, subject.picture, scale)
            for sheet in sheets:
                sheet.pin(options.edits.places)
            return Layout(sheets, facts._replace(sheets=len(sheets)), subject.faults)
    name = papers[-1].paper or tr("its template")
    if options.scale:
        message = tr(
            "{scale} does not suit {paper}. Take another scale, or other paper.",
            scale=ratio(options.scale),
            paper=name,
        )
        raise OrthoError(message)
    message = tr(
        "Its dimensions do not fit on {paper}. Take larger paper, or an ordinate layout.",
        paper=name,
    )
    raise OrthoError(message)


def _tries(
    subject: Drawn, options: Options, papers: Sequence[SheetFormat]
) -> Iterator[tuple[SheetFormat, float, int, int]]:
    """Each is a paper, a scale, the count of views in line, and the most sheets."""
    good = [each for each in options.scales if each >= subject.least_scale] or options.scales[:1]
    poor = [each for each in options.scales if each < subject.least_scale]
    good, poor = ([options.scale], []) if options.scale else (good[-3:], poor)
    whole = subject.most_aligned
    yield from ((paper, scale, whole, 1) for paper in papers for scale in good)
    for scale in (good[-1], *poor):
        yield from ((papers[-1], scale, count, _MOST_SHEETS) for count in range(whole, 0, -1))


def _texts(subject: Drawn, options: Options, facts: TitleFacts, paper: SheetFormat) -> list[Block]:
    """The notes say what the user's template has no field for."""
    in_inches, is_first = options.units == "in", facts.projection == "first"
    table = notation.general_table(facts.general, options.unit) if facts.general else []
    limits = ", ".join(tr("{tolerance} up to {size}", size=a, tolerance=b) for a, b in table)
    general = limits if in_inches else f"ISO 2768-{facts.general}"
    stated = {
        "units": tr("Dimensions in inches.") if in_inches else tr("Dimensions in millimetres."),
        "general": facts.general and tr("General tolerances: {general}.", general=general),
        "scale": tr("Scale {scale}.", scale=ratio(facts.scale)),
        "projection": tr("First angle projection.") if is_first else tr("Third angle projection."),
        "material": facts.material and tr("Material: {material}.", material=facts.material),
    }
    lacking = (words for name, words in stated.items() if words and name not in paper.stated)
    heading, *own = map(capitals if in_inches else str, (tr("Notes"), *lacking, *subject.notes))
    notes = notes_blocks(heading, [*own, *subject.quotes, *filter(str.strip, options.notes)])
    return [*([warning_block(subject.warnings)] if subject.warnings else []), *notes]


def picture_block(name: str, picture: Picture, directions: Directions, scale: float) -> Block:
    outline = Graphics()
    for strip in picture(*directions):
        outline.line(*((x * scale, y * scale) for x, y in strip), pen=Pen.OUTLINE)
    block = Block(name, tr(TITLES[PICTURE]), image=Image(*directions, scale, outline))
    block.rect = block.body
    return block


def _add_picture(sheets: Sequence[Sheet], picture: Picture, scale: float) -> None:
    """Only where there is room to spare."""
    left, bottom, right, top = picture_block(PICTURE, picture, ISOMETRIC, 1.0).rect
    size = max(right - left, top - bottom)
    most = min(scale * 0.8, sheets[0].format.size[1] / 3 / size)
    for own in (each for at in range(8) if (each := most * 0.82**at) * size > 28):
        wish = Wish({picture_block(PICTURE, picture, ISOMETRIC, own): (0, 0)}, (0.93, 0.6), 8.0)
        if any(sheet.put(wish) for sheet in sheets):
            break
