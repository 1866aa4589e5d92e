"""Feature classes: which of a block's faces must be on the part's boundary, and which must not.

A class names the six sides of the box as if its top faced up. A block has the class if it meets
those semantic constraints in any one of the ways that it can be turned.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

from ..errors import OrthoError
from ..text import either, tr, tr_noop
from .planes import AXES, FACES, Axis, Place, Side

WHOLLY, PARTLY, NOT, NOT_WHOLLY = RULES = ("wholly", "partly", "not", "not_wholly")
"""How much of a face is on the boundary: all, at least some, none, or less than all."""

# The forms of a block, as far as classes tell them apart.
ROUND = "round"
"""Turned about an axis."""
CONICAL = "conical"
GROOVED = "grooved"
"""Round, with its axis outside the material."""
SLANTED = "slanted"
"""A prism with a slanted wall."""
ROUNDED = "rounded"
"""Outside a cylinder."""
BOX = "box"
"""Any other."""

STOCK, REMAINDER, RESTRICTION = "stock", "remainder", "restriction"
_ROLES = ("top", "bottom", "left", "right", "front", "back")


@dataclass(frozen=True)
class FeatureClass:
    name: str
    title: str
    words: str
    """As in "It is now ..."."""
    cut: bool | None
    rules: Mapping[str, str] = field(default_factory=dict)
    """By role. The role "wall" stands for all four sides around the top, taken together."""
    forms: tuple[str, ...] = ()
    """If any, only blocks of these forms are found to have it, with the top across their axis."""


def _rules(pattern: str, **others: str) -> dict[str, str]:
    """A letter a role: o for open, x for partly on the boundary, X for wholly, . for any."""
    meaning = {"o": NOT, "x": PARTLY, "X": WHOLLY}
    letters = zip(_ROLES, pattern.replace(" ", ""), strict=True)
    return {role: meaning[letter] for role, letter in letters if letter != "."} | others


def _cut(name: str, title: str, words: str, pattern: str, *forms: str) -> FeatureClass:
    walls = {"wall": PARTLY} if "." in pattern[3:] else {}
    return FeatureClass(name, title, words, True, _rules(pattern, **walls), forms)


def _add(name: str, title: str, words: str, pattern: str, **others: str) -> FeatureClass:
    return FeatureClass(name, title, words, False, _rules(pattern, **others))


# A block is given the first that fits. Pattern: top and bottom, left and right, front and back.
_TABLE = (
    _cut("through_hole", tr_noop("Through hole"), tr_noop("a through hole"), "oo .. ..", ROUND),
    _cut("blind_hole", tr_noop("Blind hole"), tr_noop("a blind hole"), "oX .. ..", ROUND),
    _cut("stepped_hole", tr_noop("Stepped hole"), tr_noop("a stepped hole"), "ox .. ..", ROUND),
    _cut("countersink", tr_noop("Countersink"), tr_noop("a countersink"), "oo .. ..", CONICAL),
    _cut("drill_point", tr_noop("Drill point"), tr_noop("a drill point"), "ox .. ..", CONICAL),
    _cut("groove", tr_noop("Groove"), tr_noop("a groove"), "oo .. ..", GROOVED),
    _cut("round_step", tr_noop("Round step"), tr_noop("a round step"), "ox .. ..", GROOVED),
    _cut("round", tr_noop("Rounded edge"), tr_noop("a rounded edge"), ".. o. o.", ROUNDED),
    _cut("slanted_step", tr_noop("Slanted step"), tr_noop("a slanted step"), "ox o. o.", SLANTED),
    _cut("chamfer", tr_noop("Chamfer"), tr_noop("a chamfer"), ".. o. o.", SLANTED),
    _cut("pocket", tr_noop("Pocket"), tr_noop("a pocket"), "ox xx xx"),
    _cut("passage", tr_noop("Passage"), tr_noop("a passage"), "oo xx xx"),
    _cut("blind_slot", tr_noop("Blind slot"), tr_noop("a blind slot"), "ox xx ox"),
    _cut("through_slot", tr_noop("Through slot"), tr_noop("a through slot"), "ox xx oo"),
    _cut("blind_step", tr_noop("Blind step"), tr_noop("a blind step"), "ox ox ox"),
    _cut("through_step", tr_noop("Through step"), tr_noop("a through step"), "ox ox oo"),
    _cut("gap", tr_noop("Gap"), tr_noop("a gap"), "oo xx oo"),
    _cut("facing", tr_noop("Facing"), tr_noop("a facing"), "ox oo oo"),
    _cut("void", tr_noop("Void"), tr_noop("a closed void"), "XX XX XX"),
    _cut("undercut", tr_noop("Undercut"), tr_noop("an undercut"), "xx xx xx"),
    _add("rib", tr_noop("Rib"), tr_noop("a rib"), ".o xx .."),
    _add("boss", tr_noop("Boss"), tr_noop("a boss"), ".o .. ..", wall=PARTLY),
    _add("protrusion", tr_noop("Protrusion"), tr_noop("a protrusion"), ".. .. .."),
    _add(STOCK, tr_noop("Stock"), tr_noop("the stock"), ".. .. .."),
    FeatureClass("absorbed", tr_noop("Absorbed"), tr_noop("without a face of its own"), None),
    FeatureClass(RESTRICTION, tr_noop("Restriction"), tr_noop("a restriction"), None),
    FeatureClass(REMAINDER, tr_noop("Remainder"), tr_noop("a remainder"), None),
)
CLASSES = {each.name: each for each in _TABLE}


def feature_class(name: object) -> FeatureClass:
    if isinstance(name, str) and name in CLASSES:
        return CLASSES[name]
    raise OrthoError(
        tr("there is no class {name}. Use {names}.", name=repr(name)[:80], names=either(CLASSES))
    )


def checked_constraints(given: object) -> tuple[tuple[str, str], ...]:
    """A template's own constraints, from a dict of face names and rules."""
    rules = {} if given is None else given
    if not isinstance(rules, Mapping) or not all(
        isinstance(name, str) and rule in RULES for name, rule in rules.items()
    ):
        raise OrthoError(tr("constraints must give each face {rules}.", rules=either(RULES)))
    return tuple(rules.items())


class Exposure(NamedTuple):
    """What classes ask about a block."""

    cut: bool
    form: str
    axis: Axis | None
    shown: frozenset[Place]
    """The sides that are at least partly on the boundary."""


class Breach(NamedTuple):
    rule: str
    sides: tuple[Place, ...]


Wholly = Callable[[Place], bool]
"""Whether a side is wholly on the boundary. It may be slow, so it is asked last."""


def holds(rule: str, shown: bool, wholly: Callable[[], bool]) -> bool:
    if rule in (PARTLY, NOT):
        return shown == (rule == PARTLY)
    return (shown and wholly()) == (rule == WHOLLY)


def breaches(name: str, exposure: Exposure, wholly: Wholly) -> list[Breach]:
    """The constraints that the block fails, when it is turned so as to fail the fewest."""
    found = []
    for failed, unsure in _best_turns(name, exposure):
        found.append([*failed, *(Breach(WHOLLY, (side,)) for side in unsure if not wholly(side))])
        if not found[-1]:
            break
    return min(found, key=len)


def class_of(exposure: Exposure, wholly: Wholly) -> str:
    """The class of a block that is not the stock."""
    for name in _candidates(exposure):
        if not breaches(name, exposure, wholly):
            return name
    return "absorbed"


@cache
def _candidates(exposure: Exposure) -> list[str]:
    if not exposure.shown:
        return []
    hidden = {place.axis for place in FACES.values() if place not in exposure.shown}
    return [
        each.name
        for each in _TABLE
        if each.cut == exposure.cut
        and (not each.forms or exposure.form in each.forms)
        and not _best_turns(each.name, exposure)[0][0]
        # A boss meets a rib's constraints too. A rib is found where it joins two faces.
        and (each.name != "rib" or len(hidden) > 1)
    ]


@cache
def _best_turns(
    name: str, exposure: Exposure
) -> list[tuple[tuple[Breach, ...], tuple[Place, ...]]]:
    """For each of the best turns: its breaches, and the sides that must also be whole."""
    kind = CLASSES[name]
    found: dict[tuple[tuple[Breach, ...], tuple[Place, ...]], None] = {}
    for sides in _turns(exposure.axis if kind.forms else None):
        failed = tuple(
            Breach(rule, sides[role])
            for role, rule in kind.rules.items()
            if exposure.shown.isdisjoint(sides[role]) != (rule == NOT)
        )
        whole = (sides[role][0] for role, rule in kind.rules.items() if rule == WHOLLY)
        found[failed, tuple(sorted(side for side in whole if side in exposure.shown))] = None
    fewest = min(len(failed) for failed, _ in found)
    return [each for each in found if len(each[0]) == fewest]


@cache
def _turns(axis: Axis | None) -> list[dict[str, tuple[Place, ...]]]:
    turns = []
    for order in permutations(reversed(AXES)):
        for firsts in product((Side.MAX, Side.MIN), repeat=3):
            places = [
                Place(along, side)
                for along, first in zip(order, firsts, strict=True)
                for side in (first, first.opposite)
            ]
            if axis in (None, order[0]):
                roles = {role: (place,) for role, place in zip(_ROLES, places, strict=True)}
                turns.append({**roles, "wall": tuple(places[2:])})
    return turns
