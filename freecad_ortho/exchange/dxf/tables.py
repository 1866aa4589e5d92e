"""What a DXF file of AutoCAD 2007 must have round its entities."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

Tag = tuple[int, str | float]
STYLE = "Ortho"
"""The name of the text style and of the dimension style."""


class Layer(NamedTuple):
    name: str
    weight: float = 0.25
    """In millimetres: one of DXF's, such as 0.25, 0.35 or 0.5."""
    dashes: Sequence[float] = ()
    """The lengths of its dashes and gaps, in millimetres."""
    colour: int = 7


class Handles:
    def __init__(self) -> None:
        self._numbers = count(0x20)

    def new(self) -> str:
        return f"{next(self._numbers):X}"


def point(code: int, x: float, y: float) -> list[Tag]:
    return [(code, float(x)), (code + 10, float(y)), (code + 20, 0.0)]


def section(name: str, tags: Iterable[Tag]) -> list[Tag]:
    return [(0, "SECTION"), (2, name), *tags, (0, "ENDSEC")]


def table(handles: Handles, kind: str, records: Sequence[tuple[str, str, list[Tag]]]) -> list[Tag]:
    """Each record has a name, a handle or "", and its further tags."""
    subclass = {
        "VPORT": "Viewport",
        "LTYPE": "Linetype",
        "LAYER": "Layer",
        "STYLE": "TextStyle",
        "APPID": "RegApp",
        "DIMSTYLE": "DimStyle",
        "BLOCK_RECORD": "Block",
    }.get(kind)
    owner = handles.new()
    tags: list[Tag] = [(0, "TABLE"), (2, kind), (5, owner), (330, "0"), (100, "AcDbSymbolTable")]
    tags += [(70, len(records)), *([(100, "AcDbDimStyleTable")] if kind == "DIMSTYLE" else [])]
    for name, handle, rest in records:
        tags += [(0, kind), (105 if kind == "DIMSTYLE" else 5, handle or handles.new())]
        tags += [(330, owner), (100, "AcDbSymbolTableRecord"), (100, f"AcDb{subclass}TableRecord")]
        tags += [(2, name), (70, 0), *rest]
    return [*tags, (0, "ENDTAB")]


def linetype(name: str, dashes: Sequence[float]) -> tuple[str, str, list[Tag]]:
    tags: list[Tag] = [(3, name), (72, 65), (73, len(dashes)), (40, float(sum(dashes)))]
    for at, length in enumerate(dashes):
        tags += [(49, -length if at % 2 else length), (74, 0)]
    return name, "", tags


def layer(given: Layer, plot_style: str) -> tuple[str, str, list[Tag]]:
    pattern = given.name if given.dashes else "Continuous"
    weight = round(given.weight * 100)
    return given.name, "", [(62, given.colour), (6, pattern), (370, weight), (390, plot_style)]


def text_style(name: str, handle: str, font: str) -> tuple[str, str, list[Tag]]:
    return name, handle, [(40, 0.0), (41, 1.0), (50, 0.0), (71, 0), (42, 2.5), (3, font), (4, "")]


def objects(handles: Handles, plot_style: str) -> list[Tag]:
    root, groups, styles = handles.new(), handles.new(), handles.new()

    def dictionary(kind: str, handle: str, owner: str, entries: dict[str, str]) -> list[Tag]:
        tags: list[Tag] = [(0, kind), (5, handle), (330, owner), (100, "AcDbDictionary"), (281, 1)]
        return tags + [tag for name, each in entries.items() for tag in ((3, name), (350, each))]

    return [
        *dictionary("DICTIONARY", root, "0", {"ACAD_GROUP": groups, "ACAD_PLOTSTYLENAME": styles}),
        *dictionary("DICTIONARY", groups, root, {}),
        *dictionary("ACDBDICTIONARYWDFLT", styles, root, {"Normal": plot_style}),
        *((100, "AcDbDictionaryWithDefault"), (340, plot_style)),
        *((0, "ACDBPLACEHOLDER"), (5, plot_style), (330, styles)),
    ]


def classes() -> list[Tag]:
    """Those of `objects` that are not built in."""
    tags: list[Tag] = []
    for name, cpp in (
        ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
        ("ACDBPLACEHOLDER", "AcDbPlaceHolder"),
    ):
        tags += [(0, "CLASS"), (1, name), (2, cpp), (3, "ObjectDBX Classes")]
        tags += [(90, 0), (91, 1), (280, 0), (281, 0)]
    return tags
