"""Fillets and chamfers."""

from __future__ import annotations

from functools import partial

from ...document.protocols import ComponentObject
from ...document.structure import component_of, expect_whole
from ...errors import OrthoError
from ...model.finishes import CHAMFER, FILLET
from ...text import tr, tr_noop
from ..edge_picking import element_picks, selected_finishes
from ..panels.blocks.finish import FinishPanel
from ..picking import all_parts, needed, selected_parts
from . import Command, CommandGroup


def _part() -> ComponentObject | None:
    """Where the selection leaves a choice, the first click in the panel decides."""
    parts = (*(pick.part for pick in element_picks()), *selected_parts(), *all_parts())
    return next((part for part in parts if part.Blocks), None)


def _finish(kind: str) -> None:
    for finish in (each for each in selected_finishes() if each.OrthoType == kind):
        FinishPanel(component_of(finish), kind, finish).show()
        return
    part, picks = expect_whole(needed(_part())), element_picks()
    if any(pick.part != part for pick in picks):
        raise OrthoError(tr("Select edges of one component at a time."))
    FinishPanel(part, kind, picks=picks).show()


GROUPS = [
    CommandGroup(
        tr_noop("Ortho edges"),
        13,
        [
            Command(
                f"Ortho_{kind}",
                title,
                tip,
                kind.lower(),
                partial(_finish, kind),
                lambda: any(part.Blocks for part in all_parts()),
                in_context_menu=True,
            )
            for kind, title, tip in (
                (FILLET, tr_noop("Fillet"), tr_noop("Round edges, or edit the selected fillet")),
                (CHAMFER, tr_noop("Chamfer"), tr_noop("Bevel edges, or edit the selected chamfer")),
            )
        ],
    )
]
