"""What runs when FreeCAD starts. The rest is loaded only once a document has a component."""

from __future__ import annotations

import sys

import FreeCAD

from .document.events import Event, Stage, subscribe
from .graphs import has_networkx, how_to_get_networkx

_FEATURE_FILES = f"{__package__}.exchange.feature_file"


def start() -> None:
    """Both ways of installing call this, so it may run twice."""
    if _FEATURE_FILES not in FreeCAD.getImportType("ortho"):
        FreeCAD.addImportType("Ortho features (*.ortho)", _FEATURE_FILES)
        FreeCAD.addExportType("Ortho features (*.ortho)", _FEATURE_FILES)
        # The GUI asks later, once it has a Report view to show the answer in.
        if FreeCAD.ConfigGet("RunMode") != "Gui":
            warn_of_missing_packages()


def warn_of_missing_packages() -> None:
    if not has_networkx():
        FreeCAD.Console.PrintWarning(how_to_get_networkx() + "\n")


@subscribe(Stage.RECOMPUTE, Event.DOCUMENT_ACTIVATED)
def _repair(doc: FreeCAD.Document) -> None:
    """No signal for a finished load reaches Python, but this one follows it."""
    if not doc.Restoring and "Part" in sys.modules:
        shapes = doc.findObjects("Part::FeaturePython")
        if any("OrthoType" in obj.PropertiesList for obj in shapes):
            from .recompute.lifecycle import repair

            repair(doc)
