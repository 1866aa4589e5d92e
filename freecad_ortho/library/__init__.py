"""The features that ship with Ortho. Each is a template like any of a user's."""

from . import cone, dovetail, holes, pocket, prism, rounded_edge, slot, t_slot

__all__ = ["cone", "dovetail", "holes", "pocket", "prism", "rounded_edge", "slot", "t_slot"]
