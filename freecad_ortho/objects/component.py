"""A component as a document object: its Shape is its blocks, applied in order."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from .. import storage
from ..document.host import expressions, internal_write, is_touched, warn
from ..document.protocols import ComponentObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..document.structure import expect_whole
from ..errors import OrthoError
from ..model.finishes import Finish
from ..operations.blocks import overall_size
from ..recompute.finishes import show_problems
from ..solids.analysis.exposed_faces import ExposedFaces
from ..solids.brep import NamedSolid
from ..solids.shapes.piece import Piece
from ..storage.block import LENGTHS, LOCKS
from ..storage.overall_size import show_sizes
from ..storage.pieces import pieces_of
from . import solver


class Component(Proxy[ComponentObject]):
    ROLE = Role.COMPONENT
    TYPE = "Part::FeaturePython"
    PROPERTIES = storage.component.PROPERTIES

    last_build: tuple[tuple[list[Piece], list[Finish]], NamedSolid] | None = None
    last_sharp_build: tuple[list[Piece], NamedSolid] | None = None
    last_refusal: tuple[object, str] | None = None
    """The pieces that the kernel last failed at, and why. It would take as long to fail again."""
    exposed_faces: ExposedFaces | None = None

    def update(self, obj: ComponentObject) -> None:
        expect_whole(obj)
        if obj.Solver and obj.Solver.Problem:
            raise OrthoError(obj.Solver.Problem)
        solid = storage.component.built(obj, pieces_of(obj))
        show_sizes(obj, solid.shape)
        storage.component.write_solid(obj, solid)
        show_problems(obj, solid)
        if solid.warning:
            warn(f"{obj.Label}: {solid.warning}")

    def onDocumentRestored(self, obj: ComponentObject) -> None:
        super().onDocumentRestored(obj)
        if self._live and obj.FaceOwners and obj.Shape.isNull():
            # FreeCAD could not load the solid. What was built on it needs the next recompute.
            with suppress(OrthoError), internal_write():
                self.update(obj)
            obj.touch()

    def migrate(self, obj: ComponentObject) -> None:
        show_sizes(obj, storage.component.stored_solid(obj))

    def validates(self, obj: ComponentObject, prop: str) -> bool:
        return prop in LENGTHS or prop in LOCKS

    def may_be_stale(self, obj: ComponentObject, prop: str) -> bool:
        return (
            prop in LENGTHS
            and prop not in expressions(obj)
            and any(map(is_touched, (obj, *obj.Blocks)))
        )

    def assign(self, obj: ComponentObject, prop: str, value: Any) -> None:
        overall_size.assign(obj, prop, value)

    def takes_expression(self, obj: ComponentObject, prop: str) -> bool:
        return prop not in LOCKS

    def expression_wrote(self, obj: ComponentObject, prop: str, value: Any) -> bool:
        # The value stays, for `update` to check the solid against.
        solver.expression_wrote(obj, prop, value)
        return False
