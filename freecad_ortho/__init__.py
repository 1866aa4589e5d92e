"""Ortho's scripting interface.

The names in `__all__` are the public surface; every submodule is private. They load on first use,
so importing this package costs nothing at start-up.
"""

from __future__ import annotations

import importlib
from typing import Any

__version__ = "0.1.0"

_EXPORTS = {
    "errors": "OrthoError ConflictError",
    "objects.making": "make_component add_block adopt remove",
    "objects.matches": "shared_plane center_face center_edge one_corner two_corner "
    "four_corner offset",
    "objects.linking": "add_link preview_link move_block link_lengths",
    "objects.relinking": "set_link set_length_link",
    "objects.editing": "set_length preview_length move_plane preview_plane stretch_choices lock "
    "set_round",
    "objects.applying": "Outcome Change Choice",
    "objects.shaping": "set_shape set_cut suppress reorder",
    "objects.asking": "blocks links free_axes face_owner measure Measures",
    "objects.structure": "component_of",
    "objects.registering": "register_shape shapes",
    "solids.registry": "Parameter",
    "objects.native": "add_solid add_extrusion add_revolution add_sweep set_source",
    "objects.templates": "template_folder reload_templates",
    "objects.extents": "set_extent clear_extent extent_of restrict",
    "objects.pattern": "linear_pattern grid_pattern mirror_pattern set_pattern pattern_blocks",
    "objects.riders": "attach detach",
    "objects.upkeep": "repair",
    "objects.limits": "limits general_limits",
    "objects.scheme": "schemes",
    "objects.dimensions": "make_scheme dimensions directions planes check_scheme Dimension "
    "SchemeFinding",
    "objects.specifying": "specify specify_angle unspecify complete_scheme separate combine "
    "dimension_by shift_dimension",
    "objects.datums": "set_datum set_layout preview_layout DatumChange ToleranceLossError",
    "objects.driving": "set_dimension preview_dimension",
    "objects.stacking": "query stack_up monte_carlo",
    "dimensioning.stack": "Stack Contributor Share Simulation",
    "objects.requirement": "add_requirement set_requirement requirements verify Verdict",
    "objects.synthesising": "allocate propose_scheme",
    "objects.framing": "set_datum_letter remove_datum_letter datum_letters add_frame remove_frame "
    "frames Frame",
    "objects.drawing": "make_drawing",
    "exchange.drawings": "export_drawing",
    "exchange.reports": "export_inspection export_stack_report",
    "objects.validity": "classify classes feature_of set_feature check Finding accept "
    "forget_accepted set_minimum_wall",
    "objects.recognizing": "recognize remainders Cancelled",
    "objects.machining": "machining_view MachiningView MachiningFeature FeatureSize Setup",
    "objects.cutting": "cut_list CutListRow",
    "exchange.machining": "export_machining export_cut_list",
    "objects.surveying": "cells",
    "objects.showing": "blocks_of_class feature_faces removed_volume overlap",
    "exchange.features": "export_features import_features",
    "objects.pair_kinds": "pair_kinds register_pair pair_file",
    "pairing.catalogue": "PairKind",
    "objects.pairing": "add_pair set_pair pairs",
    "objects.pair_making": "make_pair",
    "objects.clearances": "clearance fit_type",
    "objects.assembly": "assemble assembly_of align preview_alignment",
    "objects.assembly_checks": "check_assembly AssemblyFinding",
    "objects.moving": "freedom Freedom explosion",
    "exchange.step": "export_step",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return __all__
