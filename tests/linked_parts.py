"""Random linked components, and the edit rule's equations written out again with numpy alone."""

import math
from contextlib import suppress
from itertools import combinations, product

import numpy as np
import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from helpers import box

SIDES = {"Min": 0, "Mid": 0.5, "Max": 1}
FLUSH = {
    "shared_plane": 0,
    "center_face": 0,
    "center_edge": 1,
    "one_corner": 2,
    "two_corner": 1,
    "four_corner": 0,
}
UNLESS_FLUSH = {
    "center_face": ["Mid"],
    "center_edge": ["Mid"],
    "two_corner": ["Min", "Max"],
    "four_corner": ["Min", "Max"],
}


def random_size(rng):
    return rng.randrange(20, 600) / 10


def random_match(rng, base):
    kind, (axis, *across) = rng.choice(list(FLUSH)), rng.sample("XYZ", 3)
    faces = [each + rng.choice(["Min", "Max"]) for each in (axis, *across[: FLUSH[kind]])]
    return getattr(ortho, kind)(base, *faces)


def add_random_block(rng, part):
    blocks = ortho.blocks(part)
    cut = bool(blocks) and rng.random() < 0.3
    shape = rng.choice(["box", "box", "box", "cylinder"])
    sizes = {axis: (0, random_size(rng)) for axis in "xyz"}
    if shape == "cylinder":
        sizes["y"] = sizes["x"]
    block = ortho.add_block(part, "Block", shape, cut=cut, **sizes)
    if blocks:
        with suppress(ortho.OrthoError):
            ortho.add_link(block, random_match(rng, rng.choice(blocks)), move=True)


def close_a_cycle(rng, part):
    """Add an offset that holds where the blocks are."""
    (base, block), axis = rng.sample(ortho.blocks(part), 2), rng.choice("XYZ")
    start, end = (axis + rng.choice(list(SIDES)) for _ in range(2))
    distance = getattr(block, end).Value - getattr(base, start).Value
    ortho.add_link(block, ortho.offset(base, start, end, distance))


def random_length(rng, parts):
    return rng.choice(ortho.blocks(rng.choice(parts))), rng.choice("XYZ")


def random_components(rng):
    parts = [ortho.make_component("Random") for _ in range(rng.choice([1, 1, 2]))]
    for part in parts:
        for _ in range(rng.randint(3, 7)):
            add_random_block(rng, part)
        for _ in range(rng.randint(0, 6)):
            close_a_cycle(rng, part)
    for _ in range(rng.randint(0, 3)):
        ends, ratio = [random_length(rng, parts) for _ in range(2)], rng.choice([1, 2, 0.5, 1 / 3])
        with suppress(ortho.OrthoError):
            ortho.link_lengths(*ends, ratio, rng.choice([0, 0, 4]))
    for _ in range(rng.randint(0, 3)):
        ortho.lock(*random_length(rng, parts))
    return parts


def tied_planes(link):
    """Each (base's plane, block's plane, distance) that a link stands for."""
    if link.Kind == "offset":
        return [(link.BasePlane, link.OwnPlane, link.Distance.Value)]
    rest = link.BasePlane
    opposite = rest[0] + {"Min": "Max", "Max": "Min"}[rest[1:]]
    shared = list(link.Flush) + [
        axis + side
        for axis in set("XYZ") - {plane[0] for plane in (rest, *link.Flush)}
        for side in UNLESS_FLUSH.get(link.Kind, [])
    ]
    resting = opposite if link.Base.Cut == link.Block.Cut else rest
    return [(rest, resting, 0), *((plane, plane, 0) for plane in shared)]


class Equations:
    """Rows of (factors, total, object), over every block's three MIN planes and three lengths."""

    def __init__(self, doc, placed=(), with_patterns=False):
        """Along each (block, axis) that is `placed` by other means, the block's links give way."""

        def having(role):
            return [obj for obj in doc.Objects if getattr(obj, "OrthoType", "") == role]

        self.blocks = having("Block")
        self.lengths = [(block, axis) for block in self.blocks for axis in "XYZ"]
        self.rows, self.ties = [], []
        for link in having("Link"):
            for start, end, distance in tied_planes(link):
                if (link.Block, end[0]) in placed:
                    continue
                factors = self.plane(link.Block, end) - self.plane(link.Base, start)
                self.rows.append((factors, distance, link))
                self.ties.append((start[0], {link.Base, link.Block}))
        for link in having("LengthLink"):
            source = self.length(link.Source, link.SourceAxis)
            factors = self.length(link.Target, link.TargetAxis) - link.Ratio * source
            self.rows.append((factors, link.Offset.Value, link))
        for pattern in having("Pattern") if with_patterns else ():
            self.rows += [(factors, total, pattern) for factors, total in self.of_pattern(pattern)]
        for block in self.blocks:
            if getattr(block, "Round", False):
                first, second = (self.length(block, a) for a in "XYZ" if a != block.Axis)
                self.rows.append((first - second, 0, block))
            self.rows += [self.staying(block, a) for a in "XYZ" if getattr(block, f"{a}Locked")]

    def of_pattern(self, pattern):
        """As the manual has them: in terms of gaps and margins, one neighbour after another."""
        copies = [b for b in self.blocks if getattr(b, "Pattern", None) == pattern and not b.Spare]
        at = {(copy.Original, tuple(copy.Instance)): copy for copy in copies}
        rows = {"linear": [""], "grid": ["", "2"], "mirror": [], "polar": []}[pattern.Kind]
        first, along = pattern.Originals[0], [getattr(pattern, f"Axis{n}") for n in rows]

        def instance(original, index, place):
            places = tuple(place if each == index else 0 for each in range(len(rows)))
            return at[original, places] if place else original

        for copy, axis in product(copies, "XYZ"):
            yield self.length(copy, axis) - self.length(copy.Original, axis), 0
            own, theirs = (self.plane(each, axis + "Min") for each in (copy, copy.Original))
            if not rows and axis == pattern.MirrorPlane[0]:
                mirror = self.plane(pattern.MirrorBlock, pattern.MirrorPlane)
                yield own + self.plane(copy.Original, axis + "Max") - 2 * mirror, 0
            elif axis not in along:
                yield own - theirs, 0
            elif getattr(pattern, f"Spacing{rows[index := along.index(axis)]}") == "pitch":
                yield (
                    own - theirs,
                    copy.Instance[index] * getattr(pattern, f"Pitch{rows[index]}").Value,
                )
            else:
                leader = instance(first, index, copy.Instance[index])
                yield (
                    own
                    - theirs
                    - self.plane(leader, axis + "Min")
                    + self.plane(first, axis + "Min"),
                    0,
                )
        for index, n in enumerate(rows):
            if getattr(pattern, f"Spacing{n}") != "pitch":
                row = [
                    instance(first, index, place) for place in range(getattr(pattern, f"Count{n}"))
                ]
                yield from self.spread(pattern, n, row)

    def spread(self, pattern, n, row):
        axis, is_gaps = (
            getattr(pattern, f"Axis{n}"),
            getattr(pattern, f"Spacing{n}") == "equal gaps",
        )
        ends = [
            [getattr(pattern, end + kind + n) for kind in ("Block", "Plane")]
            for end in ("Start", "End")
        ]
        way = 1 if getattr(*ends[1]) > getattr(*ends[0]) else -1
        sides = ("Min", "Max")[::way] if is_gaps else ("Mid", "Mid")
        inner = [self.plane(block, axis + side) for block in row for side in sides]
        planes = [self.plane(*ends[0]), *inner, self.plane(*ends[1])]
        gaps = [after - before for before, after in zip(planes[::2], planes[1::2], strict=True)]
        if not is_gaps and len(row) > 1:
            margin = way * getattr(pattern, f"Margin{n}").Value
            yield from ((gaps.pop(0), margin), (gaps.pop(), margin))
        yield from ((gap - gaps[0], 0) for gap in gaps[1:])

    def length(self, block, axis):
        factors = np.zeros(2 * len(self.lengths))
        factors[2 * self.lengths.index((block, axis)) + 1] = 1
        return factors

    def plane(self, block, name):
        length = self.length(block, name[0])
        return np.roll(length, -1) + SIDES[name[1:]] * length

    def staying(self, block, axis):
        return self.length(block, axis), getattr(block, f"{axis}Len").Value, block

    def broken(self, more=()):
        """The labels of the objects whose rows the blocks do not meet now."""
        now = [getattr(b, a + key).Value for b, a in self.lengths for key in ("Min", "Len")]
        return [
            obj.Label for row, total, obj in (*self.rows, *more) if abs(row @ now - total) > 1e-7
        ]

    def tied_to(self, block, axis):
        found = {block}
        for _ in self.blocks:
            found = found.union(
                *(ends for along, ends in self.ties if along == axis and ends & found)
            )
        return found


def can_hold(rows):
    factors, totals = (np.array([row[at] for row in rows]) for at in (0, 1))
    return np.allclose(factors @ np.linalg.lstsq(factors, totals, rcond=None)[0], totals, 0, 1e-7)


def can_be_met(equations, asked, most=3000):
    """Whether some choice of lengths, one for each cycle, meets the rows with all above zero.

    It tries every choice, and gives None if there are more than `most`.
    """
    rows = [*equations.rows, *asked]
    if not can_hold(rows):
        return False
    factors, totals = (np.array([row[at] for row in rows], float) for at in (0, 1))
    now = np.array(
        [getattr(b, a + key).Value for b, a in equations.lengths for key in ("Min", "Len")]
    )
    left, values, _ = np.linalg.svd(factors[:, ::2])
    cycles = left[:, (values > 1e-9).sum() :].T
    table = echelon(cycles @ np.column_stack([factors[:, 1::2], totals - factors @ now]))
    # Only the rows that share lengths with what the edit disturbs.
    used, is_near = np.abs(table) > 1e-8, np.abs(table[:, -1]) > 1e-8
    for _ in table:
        is_near |= used[:, :-1][:, used[is_near, :-1].any(axis=0)].any(axis=1)
    table, columns = table[is_near], np.flatnonzero(used[is_near, :-1].any(axis=0))
    if math.comb(len(columns), len(table)) > most:
        return None
    for chosen in map(list, combinations(columns, len(table))):
        if abs(np.linalg.det(table[:, chosen])) > 1e-9:
            changes = np.linalg.solve(table[:, chosen], table[:, -1])
            if (now[1::2][chosen] + changes > 1e-3).all():
                return True
    return False


def echelon(table):
    """The reduced row echelon form of all but the last column, without its empty rows."""
    rank = 0
    for column in range(table.shape[1] - 1):
        if (
            rank < len(table)
            and abs(table[best := rank + np.abs(table[rank:, column]).argmax(), column]) > 1e-8
        ):
            table[[rank, best]] = table[[best, rank]]
            pivot = table[rank] / table[rank, column]
            table = table - np.outer(table[:, column], pivot)
            table[rank], rank = pivot, rank + 1
    return table[:rank]


def spread_axes(doc):
    """Each (block, axis) on which a pattern places its first original."""
    return {
        (pattern.Originals[0], getattr(pattern, f"Axis{n}"))
        for pattern in doc.Objects
        if getattr(pattern, "OrthoType", "") == "Pattern"
        for n in {"linear": [""], "grid": ["", "2"], "mirror": [], "polar": []}[pattern.Kind]
        if getattr(pattern, f"Spacing{n}") != "pitch"
    }


def by_plain_booleans(part):
    """The solid of a component of boxes, or None if nothing is left."""
    result = None
    for block in ortho.blocks(part):
        if block.Suppressed or (block.Cut and result is None):
            continue
        low, high = (Vector(*corner) for corner in zip(*box(block), strict=True))
        solid = Part.makeBox(*(high - low), low)
        result = solid if result is None else result.cut(solid) if block.Cut else result.fuse(solid)
        result = Part.makeCompound(result.Solids) if result.Solids else None
    return result
