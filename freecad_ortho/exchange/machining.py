"""The machining table and the cut list, as tables and files."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..dimensioning.notation import Unit, number
from ..document.protocols import BlockObject, ComponentObject, SchemeObject
from ..model.feature_classes import CLASSES
from ..operations.analysis.cut_list import CutListRow, cut_list
from ..operations.analysis.machining import (
    FeatureSize,
    MachiningFeature,
    MachiningView,
    machining_view,
)
from ..text import tr, tr_noop
from .tables import Cell, Table, unit_named, unit_note, write_tables

SIZES = {
    "diameter": tr_noop("Diameter"),
    "length": tr_noop("Length"),
    "width": tr_noop("Width"),
    "depth": tr_noop("Depth"),
}
_CUT_LIST = (
    *(tr_noop("Count"), tr_noop("Length"), tr_noop("Width"), tr_noop("Thickness")),
    *(tr_noop("Panels"), tr_noop("Shape"), tr_noop("Cuts")),
)


def export_machining(
    part: ComponentObject, path: Any, scheme: SchemeObject | None = None, units: str = "mm"
) -> None:
    """Write the stock and each feature, by set-up, as .csv or .html, in "mm" or "in"."""
    unit, view = unit_named(units), machining_view(part, scheme)
    headers = [tr("Set-up"), tr("From"), tr("Feature"), tr("Class")]
    for title in map(tr, SIZES.values()):
        headers += [title, *(tr(text, size=title) for text in _ABOUT_A_SIZE)]
    headers += [*(tr("{axis} centre", axis=axis) for axis in "XYZ"), tr("Approaches"), tr("Notes")]
    rows = []
    for setup, direction, feature in in_order(view):
        row: list[Cell] = [setup, _words(direction), feature.label]
        row.append(tr(CLASSES[feature.feature_class].title))
        sizes = {size.name: size for size in feature.sizes}
        for size in map(sizes.get, SIZES):
            row += (
                [*map(unit.of, (size.value, size.upper, size.lower)), size.fit]
                if size
                else [None] * 4
            )
        row += [unit.of((low + high) / 2) for low, high in feature.box]
        rows.append([*row, " ".join(map(_words, feature.approaches)), notes_of(feature, unit)])
    title = tr("Machining of {part}", part=part.Label)
    write_tables(path, title, [Table("", headers, rows)], [unit_note(unit)])


_ABOUT_A_SIZE = (tr_noop("{size} upper"), tr_noop("{size} lower"), tr_noop("{size} fit"))


def _words(direction: str) -> str:
    """As Z+, since a spreadsheet would take +Z for a formula."""
    return direction[::-1]


def in_order(view: MachiningView) -> list[tuple[int | None, str, MachiningFeature]]:
    """(set-up, direction, feature): the stock, each set-up's features, then those in none."""
    numbered = enumerate(view.setups, 1)
    return [
        (None, "", view.stock),
        *((at, setup.direction, feature) for at, setup in numbered for feature in setup.features),
        *((None, "", feature) for feature in (*view.unreachable, *view.finishes)),
    ]


def notes_of(feature: MachiningFeature, unit: Unit) -> str:
    notes = [feature.note, *(_size(size, unit) for size in feature.sizes if size.name not in SIZES)]
    if feature.islands:
        notes.append(tr("Islands: {count}", count=feature.islands))
    if not feature.approaches and feature.feature_class != "stock" and feature._faces is None:
        notes.append(tr("No tool reaches it in a straight line"))
    return ", ".join(filter(None, notes))


def _size(size: FeatureSize, unit: Unit) -> str:
    value = unit.marked(number(size.value / unit.size, unit.decimals))
    return f"{size.name} {value} {size._written(unit)}".strip()


def export_cut_list(
    parts: ComponentObject | Sequence[ComponentObject], path: Any, units: str = "mm"
) -> None:
    """Write the cut list of one or more components as .csv or .html, in "mm" or "in"."""
    unit = unit_named(units)
    table = cut_list_table(cut_list(parts), unit)
    write_tables(path, tr("Cut list"), [table], [unit_note(unit)])


def cut_list_table(rows: Sequence[CutListRow], unit: Unit) -> Table:
    def labels(blocks: Sequence[BlockObject]) -> str:
        return ", ".join(block.Label for block in blocks)

    cells: list[list[Cell]] = [
        [
            r.count,
            *map(unit.of, (r.length, r.width, r.thickness)),
            labels(r.blocks),
            r.shape,
            labels(r.cuts),
        ]
        for r in rows
    ]
    return Table("", [tr(each) for each in _CUT_LIST], cells)
