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
        "operations.blocks.create": "make_component add_block adopt remove",
        "operations.links.matches": "shared_plane center_face center_edge one_corner two_corner "
        "four_corner offset",
        "operations.links.create": "add_link preview_link move_block link_lengths",
        "operations.text": "add_text",
        "operations.shell": "shell",
        "operations.face_sketch": "sketch_on_face",
        "operations.blocks.turn": "turn",
        "operations.blocks.queries": "blocks links free_axes face_owner measure Measures",
        "document.structure": "component_of",
        "recompute.lifecycle": "repair",
    },
    "Holes and edges": {
        "operations.holes": "add_hole set_hole",
        "operations.analysis.holes": "holes HoleRecord",
        "operations.finishes": "fillet chamfer set_finish finishes",
    },
    "Editing": {
        "operations.blocks.lengths": "set_length preview_length move_plane preview_plane "
        "stretch_choices lock set_round",
        "operations.blocks.overall_size": "set_size preview_size",
        "recompute.edit": "Outcome Change Choice",
        "operations.links.modify": "set_link set_length_link",
        "operations.blocks.modify": "set_shape set_cut suppress reorder",
    },
    "Extents, native geometry and patterns": {
        "operations.extents": "set_extent clear_extent extent_of restrict",
        "operations.native": "add_solid add_extrusion add_revolution add_sweep set_source",
        "operations.attachments": "attach detach",
        "operations.round_features": "add_groove add_keyway add_flat add_cross_hole",
        "operations.patterns": "linear_pattern grid_pattern mirror_pattern polar_pattern "
        "set_pattern pattern_blocks",
    },
    "Templates": {
        "operations.templates": "register_shape shapes",
        "solids.shapes.definition": "Parameter",
        "storage.template_files": "template_folder reload_templates",
    },
    "Dimensions": {
        "operations.dimensions.queries": "make_scheme dimensions directions planes check_scheme "
        "Dimension SchemeFinding",
        "storage.scheme": "schemes",
        "operations.dimensions.specify": "specify specify_angle unspecify complete_scheme separate "
        "combine dimension_by shift_dimension",
        "operations.dimensions.datums": "set_datum set_layout preview_layout DatumChange "
        "ToleranceLossError",
        "operations.dimensions.set_value": "set_dimension preview_dimension",
    },
    "Tolerances": {
        "operations.dimensions.limits": "limits general_limits",
        "operations.dimensions.stackup": "query stack_up monte_carlo",
        "dimensioning.stackup": "Stack Contributor Share Simulation",
        "operations.dimensions.requirements": "add_requirement set_requirement requirements "
        "verify Verdict",
        "operations.dimensions.allocation": "allocate propose_scheme",
        "operations.dimensions.geometric_tolerances": "set_datum_letter remove_datum_letter "
        "datum_letters add_frame remove_frame frames Frame set_surface_finish surface_finishes",
    },
    "Validity, machining and recognition": {
        "operations.analysis.validity": "classify classes feature_of set_feature check Finding "
        "accept forget_accepted set_minimum_wall",
        "operations.analysis.feature_shapes": "blocks_of_class feature_faces removed_volume "
        "overlap",
        "operations.analysis.current_solid": "cells",
        "operations.analysis.machining": "machining_view MachiningView MachiningFeature "
        "FeatureSize Setup",
        "operations.analysis.cut_list": "cut_list CutListRow",
        "operations.analysis.recognition": "recognize remainders Cancelled",
    },
    "Pairs and assemblies": {
        "operations.pairs.modify": "add_pair set_pair pairs",
        "operations.pairs.create": "make_pair",
        "operations.pairs.clearance": "clearance fit_type",
        "operations.pairs.catalogue": "pair_kinds register_pair pair_file",
        "pairing.catalogue": "PairKind",
        "operations.assemblies.assemble": "assemble assembly_of align preview_alignment",
        "operations.assemblies.checks": "check_assembly AssemblyFinding",
        "operations.assemblies.freedom": "freedom Freedom explosion",
    },
    "Drawings and files": {
        "operations.drawings.create": "make_drawing",
        "operations.drawings.checks": "check_drawing DrawingFinding",
        "operations.drawings.edits": "drawing_views add_view add_section remove_view reset_layout "
        "set_template",
        "operations.drawings.title": "set_title title_fields",
        "exchange.drawings": "export_drawing",
        "exchange.reports": "export_inspection export_stack_report",
        "exchange.machining": "export_machining export_cut_list",
        "exchange.feature_file": "export_features import_features",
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
