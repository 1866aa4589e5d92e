"""A solid's material, which FreeCAD has from 1.0 on."""

from __future__ import annotations

from ..protocols import AnyObject

_DEFAULT = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"
"""The card that every solid has until it is given one. It has a density of 1 kg/m³."""


def material_of(obj: AnyObject) -> tuple[str, float] | None:
    """Its name and its density in kg/m³, if the object was given a material that has one."""
    card = getattr(obj, "ShapeMaterial", None)
    if card is None or card.UUID == _DEFAULT or not card.hasPhysicalProperty("Density"):
        return None
    value = card.getPhysicalValue("Density")
    density = float(getattr(value, "Value", 0.0)) * 1e9
    return (card.Name, round(density, 6)) if density > 0 else None


def material_name(obj: AnyObject) -> str:
    """That of its material, with or without a density, or "" if it was given none."""
    card = getattr(obj, "ShapeMaterial", None)
    return "" if card is None or card.UUID == _DEFAULT else str(card.Name)
