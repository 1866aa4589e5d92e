"""The fields of a title block: what they say, and what other templates call them."""

# ruff: noqa: RUF001
from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from ...text import tr, tr_noop
from .formats import TitleFacts, ratio

TYPED = {
    "title": tr_noop("Title"),
    "subtitle": tr_noop("Subtitle"),
    "number": tr_noop("Drawing number"),
    "revision": tr_noop("Revision"),
    "material": tr_noop("Material"),
    "finish": tr_noop("Finish"),
    "owner": tr_noop("Legal owner"),
    "author": tr_noop("Created by"),
    "approver": tr_noop("Approved by"),
    "date": tr_noop("Date of issue"),
    "document_type": tr_noop("Document type"),
    "status": tr_noop("Status"),
}
"""The fields that a user may fill, with their captions."""
DERIVED = {
    "scale": tr_noop("Scale"),
    "sheet": tr_noop("Sheet"),
    "paper": tr_noop("Size"),
    "units": tr_noop("Units"),
    "general": tr_noop("General tolerances"),
    "projection": tr_noop("Projection"),
}
"""Those that other words would make untrue."""

_ALIASES = {
    "title": "title fctitle drawingtitle drawingtitle1 titleline1 drawingname partname titre titolo"
    " titulo denominacion название",
    "subtitle": "subtitle supplementarytitle supplementarytitle1 drawingtitle2 titleline2 soustitre"
    " sottotitolo subtitulo",
    "number": "number drawingnumber drawingno dwgno dn identificationnumber documentnumber"
    " partcodename sachnummer numplano nplano номер",
    "revision": "revision revisionindex rev fcrev version numerodiversione",
    "material": "material partmaterial materialmark pm werkstoff материал1",
    "finish": "finish surfacefinish treatment",
    "owner": "owner owner1 ownername legalowner legalowner1 company companyname organization"
    " societe ditta empresa организация1",
    "author": "author authorname creator createdby drawnby designedbyname nomauteur"
    " nomeprogettista nombredibujo разработал",
    "approver": "approver approvername approvedby approvalperson approved1 supervisorname"
    " nomsuperviseur supervisore genehmiger nombreaprobacion утвердил",
    "date": "date date1 fcdate dateofissue issuedate creationdate datedecreation datadicreazione"
    " fechadedibujo датаразработки",
    "document_type": "documenttype",
    "status": "status documentstatus",
    "scale": "scale fcsc fcscale echelle scala escala масштаб",
    "sheet": "sheet sheetnumber pagenumber fcsh ofsheet feuille foglio лист",
    "sheets": "sheets totalsheets sheetcount pagecount листов",
    "paper": "paper papersize size fcsi formato",
    "units": "units unit",
    "general": "generaltolerances generaltolerance tolerance tolerances tolerancia tolerancias",
    "projection": "projection",
}
_MEANINGS = {alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()}


def meanings(fields: Iterable[str]) -> dict[str, str]:
    """Ortho's name for each of a template's fields that it knows."""
    plain = {field: re.sub(r"[\W_]", "", field).lower() for field in fields}
    return {field: _MEANINGS[name] for field, name in plain.items() if name in _MEANINGS}


def from_model(facts: TitleFacts, paper: str, known: Mapping[str, str]) -> dict[str, str]:
    """Every field, as it reads until the user fills it. `known` adds to the facts."""
    in_inches = facts.units == "in"
    count = {"sheet": facts.sheet, "sheets": facts.sheets}
    texts = {
        **dict.fromkeys(TYPED, ""),
        **known,
        "title": facts.title,
        "material": facts.material,
        "document_type": tr("Part drawing") if facts.general else tr("Assembly drawing"),
        "scale": ratio(facts.scale),
        "sheet": tr("{sheet} of {sheets}", **count)
        if in_inches
        else f"{facts.sheet}/{facts.sheets}",
        "paper": paper.removeprefix("ANSI "),
        "units": tr("Inches") if in_inches else facts.units,
        # ISO 2768 is tabled in millimetres, so its name could be misread on a drawing in inches.
        "general": f"ISO 2768-{facts.general}" if facts.general and not in_inches else "",
        "projection": tr("First angle") if facts.projection == "first" else tr("Third angle"),
    }
    return {name: one_line(capitals(text) if in_inches else text) for name, text in texts.items()}


def capitals(words: str) -> str:
    """The micro sign has no capital that means the same."""
    return "\N{MICRO SIGN}".join(each.upper() for each in words.split("\N{MICRO SIGN}"))


def one_line(words: str) -> str:
    """Also without the characters that no XML file can hold."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]+", " ", words).strip()
