"""Seeded runs of random operations across all features, with checks after each.

tools/run 1.0 console tests/soak.py [FIRST_SEED [RUNS [OPERATIONS]]]
"""

import os
import random
import re
import sys
import tempfile
import traceback
from collections import Counter
from contextlib import contextmanager, suppress
from pathlib import Path

import FreeCAD
import pytest

import freecad_ortho as ortho

sys.path.append(str(Path(__file__).parent))
from operations import OPERATIONS, NothingToPickError, Picker, make_component

from helpers import boxes, reopened, state
from linked_parts import Equations

OTHER_ERROR = re.compile(r"<class '(?!freecad_ortho\.)|still touched|must be a DAG|out of scope")


@contextmanager
def console():
    """Gives a function that returns what FreeCAD has printed as errors since the last call."""
    with tempfile.TemporaryFile("w+", errors="replace") as file:
        kept = os.dup(2)
        os.dup2(file.fileno(), 2)

        def read():
            file.seek(0)
            text = file.read()
            file.seek(0)
            file.truncate()
            return text

        try:
            yield read
        finally:
            os.dup2(kept, 2)
            os.close(kept)


class Run:
    def __init__(self, seed, folder):
        doc = FreeCAD.newDocument("Soak")
        doc.UndoMode = 1
        self.pick = Picker(random.Random(seed), doc, folder)
        self.done = Counter()
        self.log = []

    def go(self, count):
        with console() as printed:
            try:
                self.step(make_component)
                for _ in range(count):
                    self.next()
                    self.check()
                    assert not OTHER_ERROR.search(text := printed()), text
            finally:
                FreeCAD.closeDocument(self.pick.doc.Name)

    def next(self):
        pick, doc, luck = self.pick, self.pick.doc, self.pick.rng.random()
        if luck < 0.02:
            self.reopen()
        elif luck < 0.08:
            self.log.append("undo, redo")
            for move in [doc.undo] * pick.one((1, 2, 3)) + [doc.redo] * pick.one((0, 1, 2)):
                move()
            doc.recompute()
            self.done["undo, redo"] += 1
        else:
            self.step(pick.one(OPERATIONS) if pick.having("Component") else make_component)

    def step(self, operation):
        """As a command does it: one undo step, with its recompute."""
        doc = self.pick.doc
        self.log.append(operation.__name__)
        before, was_sound = self.stored(), self.is_sound()
        doc.openTransaction(operation.__name__)
        try:
            operation(self.pick)
        except (ortho.OrthoError, NothingToPickError):
            assert not was_sound or not self.changes(before), f"refused: {self.changes(before)}"
            self.done["refused"] += 1
        else:
            self.done[operation.__name__] += 1
        finally:
            doc.recompute()
            doc.commitTransaction()
            FreeCAD.closeActiveTransaction()
        if not self.is_sound() and self.pick.chance(0.8):
            self.log.append("undo of an error")
            doc.undo()
            doc.recompute()
        elif was_sound and self.is_sound() and self.stored() != before and self.pick.chance(0.15):
            self.log.append("undo and redo of that")
            after, volumes = self.stored(), self.volumes()
            doc.undo()
            doc.recompute()
            assert not self.changes(before), f"undo left behind: {self.changes(before)}"
            doc.redo()
            doc.recompute()
            assert not self.changes(after), f"redo lost: {self.changes(after)}"
            assert self.volumes() == pytest.approx(volumes), "redo gave another solid"

    def reopen(self):
        """The file holds all, and a rebuild from nothing gives the solids that edits led to."""
        self.log.append("reopen")
        before, volumes, was_sound = boxes(self.pick.doc), self.volumes(), self.is_sound()
        self.pick.doc = doc = reopened(self.pick.doc, self.pick.folder)
        for obj in doc.Objects:
            obj.touch()
        doc.recompute()
        if was_sound:
            assert self.is_sound(), "the reopened document is in error"
            assert (boxes(doc), pytest.approx(self.volumes())) == (before, volumes)
        self.done["reopen"] += 1

    def check(self):
        if not self.is_sound():
            return
        doc = self.pick.doc
        assert doc.recompute() == 0, "a second recompute did something"
        assert not (broken := Equations(doc).broken()), f"links do not hold: {broken}"
        for part in self.pick.having("Component"):
            assert part.Shape.isNull() or part.Shape.isValid(), "a solid is not valid"
        for scheme in self.pick.having("Scheme"):
            for axis in "XYZ":
                for each in ortho.dimensions(scheme, axis):
                    with suppress(AttributeError):  # Only the box's planes are properties.
                        a, b = (getattr(*plane).Value for plane in (each.source, each.target))
                        assert each.value == pytest.approx(abs(b - a), abs=1e-6), each.label

    def is_sound(self):
        return all(obj.isValid() for obj in self.pick.doc.Objects)

    def stored(self):
        caches = ("Memory", "_GroupTouched")
        return {
            name: {prop: value for prop, value in values.items() if prop not in caches}
            for name, values in state(self.pick.doc).items()
        }

    def changes(self, before):
        def flat(stored):
            return {(name, k, str(v)) for name, values in stored.items() for k, v in values.items()}

        return sorted(flat(before) ^ flat(self.stored()))[:6]

    def volumes(self):
        parts = self.pick.having("Component")
        return {part.Name: 0 if part.Shape.isNull() else part.Shape.Volume for part in parts}


def main(first=0, runs=50, count=200):
    done, failed = Counter(), 0
    for seed in range(first, first + runs):
        with tempfile.TemporaryDirectory() as folder:
            run = Run(seed, Path(folder))
            try:
                run.go(count)
            except Exception:
                failed += 1
                print(f"seed {seed}, after {run.log[-5:]}\n{traceback.format_exc(-6)[-1800:]}")
            done += run.done
    print(f"{sum(done.values())} operations: {dict(done.most_common())}")
    print(f"{runs - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(int(main(*map(int, sys.argv[1:]))))
