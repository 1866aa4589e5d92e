"""Ortho's scripting interface.

The names in `__all__` are the public surface; every submodule is private. They load on first use,
so importing this package costs nothing at start-up.
"""

from __future__ import annotations

import importlib
from typing import Any

__version__ = "0.1.0"

_EXPORTS = {
    "Errors": {
        "errors": "OrthoError ConflictError",
    },
    "Blocks and links": {
        "objects.blocks.making": "make_component add_block adopt remove",
        "objects.blocks.matches": "shared_plane center_face center_edge one_corner two_corner "
        "four_corner offset",
        "objects.blocks.linking": "add_link preview_link move_block link_lengths",
        "objects.blocks.asking": "blocks links free_axes face_owner measure Measures",
        "objects.document.structure": "component_of",
        "objects.document.upkeep": "repair",
    },
    "Editing": {
        "objects.blocks.editing": "set_length preview_length move_plane preview_plane "
        "stretch_choices lock set_round",
        "objects.solving.applying": "Outcome Change Choice",
        "objects.blocks.relinking": "set_link set_length_link",
        "objects.blocks.shaping": "set_shape set_cut suppress reorder",
    },
    "Extents, native geometry and patterns": {
        "objects.features.extents": "set_extent clear_extent extent_of restrict",
        "objects.features.native": "add_solid add_extrusion add_revolution add_sweep set_source",
        "objects.features.riders": "attach detach",
        "objects.pattern": "linear_pattern grid_pattern mirror_pattern set_pattern pattern_blocks",
    },
    "Templates": {
        "objects.features.registering": "register_shape shapes",
        "solids.shapes.definition": "Parameter",
        "objects.features.templates": "template_folder reload_templates",
    },
    "Dimensions": {
        "objects.schemes.dimensions": "make_scheme dimensions directions planes check_scheme "
        "Dimension SchemeFinding",
        "objects.scheme": "schemes",
        "objects.schemes.specifying": "specify specify_angle unspecify complete_scheme separate "
        "combine dimension_by shift_dimension",
        "objects.schemes.datums": "set_datum set_layout preview_layout DatumChange "
        "ToleranceLossError",
        "objects.schemes.driving": "set_dimension preview_dimension",
    },
    "Tolerances": {
        "objects.schemes.limits": "limits general_limits",
        "objects.schemes.stacking": "query stack_up monte_carlo",
        "dimensioning.stackup": "Stack Contributor Share Simulation",
        "objects.requirement": "add_requirement set_requirement requirements verify Verdict",
        "objects.schemes.synthesising": "allocate propose_scheme",
        "objects.schemes.framing": "set_datum_letter remove_datum_letter datum_letters add_frame "
        "remove_frame frames Frame",
    },
    "Validity, machining and recognition": {
        "objects.analysis.validity": "classify classes feature_of set_feature check Finding "
        "accept forget_accepted set_minimum_wall",
        "objects.analysis.showing": "blocks_of_class feature_faces removed_volume overlap",
        "objects.analysis.surveying": "cells",
        "objects.analysis.machining": "machining_view MachiningView MachiningFeature FeatureSize "
        "Setup",
        "objects.analysis.cutting": "cut_list CutListRow",
        "objects.analysis.recognizing": "recognize remainders Cancelled",
    },
    "Pairs and assemblies": {
        "objects.pairs.pairing": "add_pair set_pair pairs",
        "objects.pairs.pair_making": "make_pair",
        "objects.pairs.clearances": "clearance fit_type",
        "objects.pairs.pair_kinds": "pair_kinds register_pair pair_file",
        "pairing.catalogue": "PairKind",
        "objects.assembly": "assemble assembly_of align preview_alignment",
        "objects.pairs.assembly_checks": "check_assembly AssemblyFinding",
        "objects.pairs.moving": "freedom Freedom explosion",
    },
    "Drawings and files": {
        "objects.drawing": "make_drawing",
        "exchange.drawings": "export_drawing",
        "exchange.reports": "export_inspection export_stack_report",
        "exchange.machining": "export_machining export_cut_list",
        "exchange.features": "export_features import_features",
        "exchange.step": "export_step",
    },
}
_HOMES = {
    name: module
    for topic in _EXPORTS.values()
    for module, names in topic.items()
    for name in names.split()
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return __all__
