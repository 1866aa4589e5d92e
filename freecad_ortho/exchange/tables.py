"""Tables as CSV and HTML, in which text stays text."""

from __future__ import annotations

import csv
import html
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..dimensioning.notation import INCH, UNITS, Unit, number
from ..errors import OrthoError
from ..text import either, tr
from .files import replacing

Cell = str | float | None
_STYLE = (
    "body{font-family:sans-serif;margin:2em}table{border-collapse:collapse;margin:.8em 0}"
    "th,td{border:1px solid #999;padding:.25em .6em;text-align:left;white-space:pre-wrap}"
    "th{background:#eee}td.n{text-align:right}"
)


class Table(NamedTuple):
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    picture: str = ""
    """SVG that follows it in HTML."""


def unit_named(units: str) -> Unit:
    if not (isinstance(units, str) and units in UNITS):
        raise OrthoError(
            tr("{value} is not {choices}.", value=repr(units)[:40], choices=either(UNITS))
        )
    return UNITS[units]


def unit_note(unit: Unit) -> str:
    return tr("Lengths are in inches.") if unit is INCH else tr("Lengths are in millimetres.")


def write_tables(path: Any, title: str, tables: Sequence[Table], notes: Sequence[str] = ()) -> None:
    """The name's ending says which. A CSV file of one table has just its headers and rows."""
    with replacing(path) as draft:
        suffix = draft.suffix.lower()
        if suffix == ".csv":
            # Excel takes a file with no byte-order mark for the local code page.
            with draft.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows(map(_csv_cell, row) for row in _csv_rows(tables))
        elif suffix in (".html", ".htm"):
            draft.write_text("\n".join(_html(title, tables, notes)) + "\n", encoding="utf-8")
        else:
            raise OrthoError(tr("A table's file name ends in .csv or .html."))


def _csv_rows(tables: Sequence[Table]) -> Iterator[Sequence[Cell]]:
    for at, table in enumerate(tables):
        if len(tables) > 1:
            yield from ([], [table.title]) if at else ([table.title],)
        yield table.headers
        yield from table.rows


def _csv_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else number(cell, 7)
    # A spreadsheet would run these as formulas, also after the semicolon of another locale.
    parts = cell.split(";")
    return ";".join("'" * part.lstrip().startswith(tuple("=+-@")) + part for part in parts)


def _html(title: str, tables: Sequence[Table], notes: Sequence[str]) -> Iterator[str]:
    yield f'<!DOCTYPE html>\n<html><head><meta charset="utf-8">{_tag("title", title)}'
    yield f"<style>{_STYLE}</style></head><body>{_tag('h1', title)}"
    yield from (_tag("p", note) for note in notes)
    for table in tables:
        yield _tag("h2", table.title) if table.title else ""
        yield "<table><tr>" + "".join(_tag("th", each) for each in table.headers) + "</tr>"
        yield from ("<tr>" + "".join(map(_html_cell, row)) + "</tr>" for row in table.rows)
        yield "</table>" + table.picture
    yield "</body></html>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{html.escape(text)}</{name}>"


def _html_cell(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return _tag("td", cell or "")
    return f'<td class="n">{number(cell, 7)}</td>'
