"""A component as a document object: its Shape is its blocks, applied in order."""

from __future__ import annotations

from ..errors import OrthoError, about
from ..solids.brep.build import Built, build
from ..solids.shapes.piece import Piece
from ..text import later
from .blocks.pieces import pieces_of
from .document.feature import INTERNAL, Feature, Property
from .document.host import Object, put
from .document.structure import COMPONENT, expect_whole


class Component(Feature):
    ROLE = COMPONENT
    TYPE = "Part::FeaturePython"
    PROPERTIES = (
        Property("Blocks", "LinkListGlobal", "Ortho", later("The blocks, in order"), INTERNAL),
        Property("Links", "LinkListGlobal", "Ortho", later("The links between them"), INTERNAL),
        Property("Solver", "LinkGlobal", "Ortho", later("What solves the blocks"), INTERNAL),
        Property("LastNumber", "Integer", "Ortho", later("The newest block's number"), INTERNAL),
        Property(
            "FaceOwners",
            "StringList",
            "Ortho",
            later("For each face, the blocks and surfaces that it lies on"),
            (*INTERNAL, "Output"),
        ),
    )

    _pieces: list[Piece] | None = None
    _built: Built | None = None

    def update(self, obj: Object) -> None:
        expect_whole(obj)
        if obj.Solver and obj.Solver.Problem:
            raise OrthoError(obj.Solver.Problem)
        pieces = pieces_of(obj)
        obj.Shape = self.built(obj, pieces).named_shape(obj.ID)
        put(obj, "FaceOwners", self.face_owners(obj, pieces))

    def built(self, obj: Object, pieces: list[Piece]) -> Built:
        """The solid of these pieces, which is kept. The document stays as it is."""
        if self._built is None or pieces != self._pieces:
            with about(obj.Label):
                self._built, self._pieces = build(pieces, self._built), pieces
        return self._built

    def face_owners(self, obj: Object, pieces: list[Piece]) -> list[str]:
        return [
            " ".join(f"{patch.block}:{patch.face}" for patch in patches)
            for patches in self.built(obj, pieces).owners
        ]
