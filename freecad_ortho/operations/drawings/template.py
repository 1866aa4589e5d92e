"""The template of a drawing's page: Ortho's own, made to suit, or the user's, filled in."""

from __future__ import annotations

import datetime
import hashlib
import json
import os
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...dimensioning.drafting import formats
from ...dimensioning.drafting.formats import SheetFormat, TitleFacts
from ...dimensioning.drafting.graphics import Graphics
from ...dimensioning.drafting.svg_reader import Template, read_template
from ...dimensioning.drafting.svg_writer import MARK, template_svg
from ...dimensioning.drafting.template_room import format_of, projection_shown
from ...dimensioning.drafting.title_block import border_and_block
from ...dimensioning.drafting.title_fields import DERIVED, TYPED, from_model, meanings, one_line
from ...document.compat import svg_template
from ...document.events import REPLAYS, Event, Stage, subscribe
from ...document.host import (
    exists,
    internal_write,
    is_internal_write,
    is_replaying,
    is_touched,
    put,
    warn,
)
from ...document.protocols import Document, DrawingObject, NativeObject
from ...document.roles import Role
from ...document.structure import all_in, is_newer
from ...errors import OrthoError, about
from ...storage.drawing import has_page
from ...text import tr

_TYPE = "TechDraw::DrawSVGTemplate"
_OWN_FILE = "OrthoSheet.svg"
_RECORD = "OrthoFacts"
"""The property in which a template has what the drawing last told it, as JSON."""
_OTHER = "field:"
"""In `Title`, before the name of a field whose meaning Ortho does not know."""
_SMALLEST = 100.0
_read = lru_cache(maxsize=8)(read_template)


@lru_cache(maxsize=8)
def _room(svg: bytes) -> SheetFormat:
    return format_of(_read(svg))


def pages_of(drawing: DrawingObject) -> list[NativeObject]:
    return list(filter(exists, (drawing.Page, *drawing.Pages))) if has_page(drawing) else []


def _drawing_of(obj: NativeObject) -> DrawingObject | None:
    """That of a page, or of its template."""
    for drawing in all_in(obj.Document, Role.DRAWING):
        pages = [] if is_newer(drawing) else pages_of(drawing)
        if any(obj in (page, page.Template) for page in pages):
            return drawing
    return None


def _users(page: NativeObject) -> Template | None:
    if not (svg := svg_template.content(page.Template)):
        return None
    source = Path(page.Template.Template or page.Template.PageResult)
    with about(source.name):
        found = _read(svg)
    # A user may have made a template of their own from one of Ortho's.
    is_inner = source.name == _OWN_FILE or source == Path(page.Template.PageResult)
    is_released = found.is_empty and re.fullmatch(r"(A\d|ANSI_[A-E])\d*", source.stem)
    return None if is_released or (found.root_id == MARK and is_inner) else found


def users_format(page: NativeObject) -> SheetFormat | None:
    """None unless the page has a template of the user's."""
    if _users(page) is None:
        return None
    found = _room(svg_template.content(page.Template))
    stated = set(meanings(page.Template.EditableTexts).values())
    if (drawing := _drawing_of(page)) and drawing.Units == "in":
        stated.discard("general")  # It takes a table.
    return found._replace(stated=formats.STATED & stated)


def template_file(page: NativeObject) -> str | None:
    """What `use_template` takes to give another page the same."""
    if _users(page) is None:
        return None
    name = Path(page.Template.Template or page.Template.PageResult).name
    return svg_template.kept_file(svg_template.content(page.Template), name)


def check_template(path: Any) -> SheetFormat:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise OrthoError(tr("{path} is not a file name.", path=repr(path)[:80]))
    try:
        svg = Path(path).expanduser().read_bytes()
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise OrthoError(tr("{path} could not be read: {why}.", path=path, why=why)) from error
    with about(Path(path).name):
        found = _room(svg)
        if min(found.size) < _SMALLEST:
            size = "{:g} \N{MULTIPLICATION SIGN} {:g}".format(*found.size)
            raise OrthoError(tr("at {size} mm it is too small for a sheet.", size=size))
    return found


def use_template(page: NativeObject, path: Any) -> None:
    """With None, Ortho's own. Call this within `internal_write`, and recompute the drawing."""
    if path is not None:
        check_template(path)
    template = _template(page)
    if path is not None:
        source = Path(path).expanduser()
        svg_template.load(template, source.read_bytes(), source.name)
    elif _users(page) is not None:
        blank = formats.sheet_format("A4", "mm")
        _load_own(template, template_svg(blank.size, Graphics(), {}))
    if drawing := _drawing_of(page):
        drawing.touch()


def _template(page: NativeObject) -> NativeObject:
    if page.Template is None or page.Template.TypeId != _TYPE:
        page.Template = page.Document.addObject(_TYPE, "Template")
    return page.Template


def _load_own(template: NativeObject, svg: str) -> None:
    """0.20.2 rewrites the file that it holds, so a digest in it tells what it was made from."""
    digest = f"digest-{hashlib.sha256(svg.encode()).hexdigest()[:16]}"
    if digest.encode() not in svg_template.content(template):
        marked = svg.replace("</svg>", f'<g id="{digest}"/></svg>')
        svg_template.load(template, marked.encode(), _OWN_FILE)


def show_format(
    drawing: DrawingObject, page: NativeObject, sheet_format: SheetFormat, facts: TitleFacts
) -> None:
    """Call this within `internal_write`."""
    template, doc = _template(page), drawing.Document
    if not hasattr(template, _RECORD):
        template.addProperty("App::PropertyString", _RECORD, "Ortho", "", 0, False, True)
    known = {"date": str(datetime.date.today()), "owner": doc.Company, "author": doc.CreatedBy}
    paper = sheet_format.paper or formats.paper_of(sheet_format.size)
    users = _users(page)
    shown = projection_shown(users) if users else ""
    record = json.dumps({"facts": facts, "paper": paper, "known": known, "symbol": shown})
    if shown not in ("", facts.projection) and record != getattr(template, _RECORD):
        warn(
            tr(
                "{label}: its template has the symbol of the other angle of projection.",
                label=drawing.Label,
            )
        )
    put(template, _RECORD, record)
    fill(drawing, page)
    page.purgeTouched()


def _told(page: NativeObject) -> tuple[TitleFacts, str, dict[str, str]] | None:
    if not (text := getattr(page.Template, _RECORD, "")):
        return None
    record = json.loads(text)
    facts = TitleFacts(*record["facts"])
    return facts, record["paper"], from_model(facts, record["paper"], record["known"])


def model_texts(page: NativeObject) -> dict[str, str]:
    """What the fields say unless the user fills them. Empty for a page that was never drawn."""
    told = _told(page)
    return told[2] if told else {}


def typed_texts(drawing: DrawingObject) -> dict[str, str]:
    return {k: one_line(v) for k, v in drawing.Title.items() if k in TYPED and v.strip()}


def fill(drawing: DrawingObject, page: NativeObject, dropped: str = "") -> None:
    """Show `Title` over what the page was last told. `dropped` is an owner that was taken back."""
    if (told := _told(page)) is None:
        return
    template, (facts, paper, texts) = page.Template, told
    texts.update(typed_texts(drawing))
    was_clean = not is_touched(page)
    if _users(page):
        fields = _users_fields(drawing, template, facts, texts)
        for name, text in _read(svg_template.original(template)).fields if dropped else ():
            if fields.get(name) == dropped:
                fields[name] = "" if text.words == dropped else text.words
        svg_template.write_fields(template, fields)
    elif paper in formats.PAPERS:
        sheet = formats.sheet_format(paper, facts.units)
        drawn, own = border_and_block(sheet, facts, texts)
        _load_own(template, template_svg(sheet.size, drawn, own))
        svg_template.write_fields(template, {name: text.words for name, text in own.items()})
    template.purgeTouched()
    if was_clean:
        page.purgeTouched()


def _users_fields(
    drawing: DrawingObject, template: NativeObject, facts: TitleFacts, texts: dict[str, str]
) -> dict[str, str]:
    fields, title = dict(template.EditableTexts), drawing.Title
    names = meanings(fields)
    if "sheets" in names.values():
        texts = {**texts, "sheet": str(facts.sheet), "sheets": str(facts.sheets)}
    for field, text in fields.items():
        if field not in names:
            fields[field] = title.get(_OTHER + field, text)
        elif texts[names[field]] or names[field] != "owner":
            # A firm's template bears its name. In other fields it has only samples.
            fields[field] = texts[names[field]]
    return fields


_before: dict[str, Any] = {}
"""What is known of the change that a user is making to a template."""


def _is_users_change(obj: NativeObject, prop: str) -> bool:
    if prop not in ("Template", "EditableTexts") or is_internal_write():
        return False
    return obj.TypeId in (_TYPE, "TechDraw::DrawPage") and not is_replaying(obj.Document)


@subscribe(Stage.RECOMPUTE, Event.BEFORE_CHANGE)
def _note(obj: NativeObject, prop: str) -> None:
    if _is_users_change(obj, prop) and obj.TypeId == _TYPE:
        _before[prop] = obj.FullName if prop == "Template" else obj.EditableTexts


@subscribe(Stage.RECOMPUTE, Event.CHANGED)
def _follow(obj: NativeObject, prop: str) -> None:
    """A page's links to its drawing are hidden, so FreeCAD would not tell the drawing."""
    if not _is_users_change(obj, prop):
        return
    if obj.TypeId != _TYPE:  # 0.20.2 tells of a page's template in the midst of a change to it.
        if drawing := _drawing_of(obj):
            drawing.touch()
        return
    # A new file resets the fields, which is no typing. One that is missing changes nothing.
    is_reset = _before.pop("Template", None) == obj.FullName and (
        not obj.Template or Path(obj.Template).is_file()
    )
    old = _before.pop("EditableTexts", None)
    if (drawing := _drawing_of(obj)) is None:
        return
    if prop == "Template":
        drawing.touch()
    elif old is not None and not is_reset:
        _keep(drawing, {k: v for k, v in obj.EditableTexts.items() if old.get(k) != v})


def _keep(drawing: DrawingObject, typed: dict[str, str]) -> None:
    title, names = dict(drawing.Title), meanings(typed)
    for field, text in typed.items():
        name = names.get(field, _OTHER + field)
        if name in (*DERIVED, "sheets"):
            warn(
                tr(
                    "{label}: {field} follows the drawing, and cannot be typed.",
                    label=drawing.Label,
                    field=field,
                )
            )
        elif name in TYPED and not text.strip():
            title.pop(name, None)
        else:
            title[name] = one_line(text)
    if typed:
        with internal_write():
            put(drawing, "Title", title)
        drawing.touch()


@subscribe(Stage.RECOMPUTE, *REPLAYS)
def _refill(doc: Document) -> None:
    """Undoing a change of file resets the fields, before or after they are restored."""
    for drawing in all_in(doc, Role.DRAWING):
        for page in [] if is_newer(drawing) else pages_of(drawing):
            with suppress(OrthoError), internal_write():
                fill(drawing, page)
