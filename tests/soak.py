"""Seeded runs of random operations across all features, with checks after each.

tools/run 1.0 console tests/soak.py [FIRST_SEED [RUNS [OPERATIONS]]]

Odd seeds act as a script does, with several operations between recomputes. With one run,
each operation is printed as it happens.
"""

import faulthandler
import os
import random
import re
import sys
import tempfile
import time
import traceback
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import pytest

import freecad_ortho as ortho

sys.path.append(str(Path(__file__).parent))
from invariants import INVARIANTS, back_links_are_true, solid_obeys_blocks

from helpers import boxes, reopened, state
from operations import OPERATIONS, NothingToPickError, Picker, make_component

BINDING = ("use_spreadsheet", "read_another_block", "change_pattern")
SLOW = 3
"""Seconds of processor time from which an operation is mentioned."""
OTHER_ERROR = re.compile(
    r"<class '(?!freecad_ortho\.)|\b(?!Ortho|Conflict)[A-Z]\w+Error\b"
    r"|still touched|must be a DAG|out of scope"
)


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
    def __init__(self, seed, folder, say=lambda line: None):
        doc = FreeCAD.newDocument("Soak")
        doc.UndoMode = 1
        self.pick, self.say = Picker(random.Random(seed), doc, folder, say), say
        self.done, self.refused, self.errors = Counter(), Counter(), Counter()
        self.is_script = seed % 2 == 1
        self.points, self._points_rng, self._judged = 0, random.Random(seed), {}

    def go(self, count):
        with console() as printed:
            try:
                self.step(make_component)
                while self.done.total() + self.refused.total() < count:
                    self.next()
                    if FreeCAD.GuiUp:
                        FreeCAD.Gui.updateGui()
                    assert not OTHER_ERROR.search(text := printed()), text
                    self.check()
            finally:
                FreeCAD.closeDocument(self.pick.doc.Name)

    def next(self):
        pick, doc, luck = self.pick, self.pick.doc, self.pick.rng.random()
        if luck < 0.015:
            self.reopen()
        elif luck < 0.06:
            for move in ["undo"] * pick.one((1, 2, 3)) + ["redo"] * pick.one((0, 1, 2)):
                self.replay(move, recompute=pick.chance())
                self.done[move] += 1
            doc.recompute()
        elif luck < 0.09 and self.is_sound():
            self.cancel(pick.one(OPERATIONS))
        elif pick.having("Block"):
            count = pick.one((1, 2, 3)) if self.is_script else 1
            self.step(*(pick.one(OPERATIONS) for _ in range(count)))
        else:
            self.step(make_component)

    def cancel(self, operation):
        """As a panel's Cancel does."""
        doc, before, volumes = self.pick.doc, self.stored(), self.volumes()
        doc.openTransaction("Cancelled")
        self.attempt(operation, before)
        self.say("recompute, abort")
        doc.recompute()
        doc.abortTransaction()
        FreeCAD.closeActiveTransaction(True)
        doc.recompute()
        assert not self.changes(before), f"cancel left: {self.changes(before)}"
        assert self.volumes() == pytest.approx(volumes), "cancel gave another solid"

    def replay(self, move, recompute=True):
        self.say(move + ", recompute" * recompute)
        getattr(self.pick.doc, move)()
        if recompute:
            self.pick.doc.recompute()

    def attempt(self, operation, before):
        pick = self.pick
        pick.last = operation.__name__
        try:
            operation(pick)
            self.done[pick.last] += 1
        except ortho.OrthoError as refusal:
            self.say(f"   refused: {refusal}")
            self.refused[pick.last] += 1
            assert not (before and self.changes(before)), f"refused: {self.changes(before)}"
        except NothingToPickError:
            pass

    def step(self, *operations):
        """One undo step. A command's includes its recompute; a script's does not."""
        pick, doc = self.pick, self.pick.doc
        before, was_sound, start = self.stored(), self.is_sound(), time.process_time()
        old_volumes = self.volumes()
        doc.openTransaction("Step")
        for at, operation in enumerate(operations):
            self.attempt(operation, before if was_sound and at == 0 else None)
        # As for any object in FreeCAD, undo takes back a new expression's value only in this way.
        is_bound = any(each.__name__ in BINDING for each in operations)
        if is_bound or not (self.is_script and pick.chance(0.8)):
            self.say("recompute, in the step")
            doc.recompute()
        doc.commitTransaction()
        FreeCAD.closeActiveTransaction()
        count = len(pick.having("Block"))
        doc.recompute()
        # Undo cannot take back a copy that a pattern made outside the step. It becomes a spare.
        is_recorded = len(pick.having("Block")) == count
        if (taken := time.process_time() - start) > SLOW:
            print(f"{pick.last} took {taken:.0f} s")
        if not self.is_sound():
            self.say(f"   in error: {self.reason()}")
            self.errors[pick.last, self.reason()] += was_sound
            if pick.chance(0.85):
                self.replay("undo")
                assert self.is_sound() or not was_sound, f"undo left an error: {self.reason()}"
        elif was_sound and pick.chance(0.15) and self.stored() != before:
            after, volumes = self.stored(), self.volumes()
            self.replay("undo")
            assert not (is_recorded and (left := self.changes(before))), f"undo left: {left}"
            assert self.volumes() == pytest.approx(old_volumes), "undo gave another solid"
            self.replay("redo")
            assert not (is_recorded and (lost := self.changes(after))), f"redo lost: {lost}"
            assert self.volumes() == pytest.approx(volumes), "redo gave another solid"

    def reopen(self):
        """The file holds all, and a rebuild from nothing gives the solids that edits led to."""
        self.say("reopen")
        before, volumes, was_sound = boxes(self.pick.doc), self.volumes(), self.is_sound()
        self.pick.doc = doc = reopened(self.pick.doc, self.pick.folder)
        for obj in doc.Objects:
            obj.touch()
        doc.recompute()
        if was_sound:
            assert self.is_sound(), f"the reopened document is in error: {self.reason()}"
            assert boxes(doc) == before, "reopening moved a block"
            assert self.volumes() == pytest.approx(volumes), "reopening gave another solid"
        self.done["reopen"] += 1

    def check(self):
        back_links_are_true(self.pick.doc)
        if not self.is_sound():
            return
        doc = self.pick.doc
        touched = [obj.Name for obj in doc.Objects if "Touched" in obj.State]
        assert doc.recompute() == 0, f"a second recompute did something: {touched}"
        for invariant in INVARIANTS:
            invariant(doc)
        for part in self.pick.having("Component"):
            # A solid is judged again if it, or anything that should change it, has changed.
            seen = part.Shape.hashCode(), [self.of(block) for block in part.Blocks]
            if self._judged.get(part.Name) != seen:
                self.points += solid_obeys_blocks(part, self._points_rng)
                self._judged[part.Name] = seen

    @staticmethod
    def of(block):
        deciding = "Corner Size Cut Suppressed Restricts ShapeType Axis Butt"
        return [getattr(block, prop, None) for prop in deciding.split()]

    def is_sound(self):
        return all(obj.isValid() for obj in self.pick.doc.Objects)

    def reason(self):
        """The first error, with its numbers and labels blurred so that its like can be counted."""
        first = next(obj for obj in self.pick.doc.Objects if not obj.isValid())
        return re.sub(r" ?\d[\d.]*", "", first.getStatusString())[:150]

    def stored(self):
        # One solid has many BREP texts: volumes are compared. A drawing has its own invariant.
        caches = ("Memory", "_GroupTouched", "Form", "Dimensions", "Texts", "Spares")
        return {
            name: {prop: value for prop, value in values.items() if prop not in caches}
            for name, values in state(self.pick.doc).items()
        }

    def changes(self, before):
        old, new = (
            {f"{name}.{k}": v for name, values in stored.items() for k, v in values.items()}
            for stored in (before, self.stored())
        )
        differing = sorted(key for key in old | new if old.get(key) != new.get(key))
        return [f"{key}: {old.get(key)!s:.150} -> {new.get(key)!s:.150}" for key in differing[:6]]

    def volumes(self):
        parts = self.pick.having("Component")
        return {part.Name: 0 if part.Shape.isNull() else part.Shape.Volume for part in parts}


def main(first=0, runs=50, count=200):
    faulthandler.enable(sys.stdout)  # A run holds on to the other stream.
    done, refused, errors, points, failed = Counter(), Counter(), Counter(), 0, 0
    for seed in range(first, first + runs):
        with tempfile.TemporaryDirectory() as folder:
            log, start = [], time.process_time()
            run = Run(seed, Path(folder), print if runs == 1 else log.append)
            try:
                run.go(count)
                print(f"seed {seed} passed in {time.process_time() - start:.0f} s")
            except Exception:
                failed += 1
                print(f"seed {seed} FAILED", *log[-5:], traceback.format_exc(-5)[-1800:], sep="\n")
            done, refused, errors = done + run.done, refused + run.refused, errors + run.errors
            points += run.points
    print("Accepted/refused:", *(f"{n} {done[n]}/{refused[n]};" for n in sorted(done + refused)))
    print("Left an object in error:")
    for (name, reason), times in errors.most_common():
        print(f"{times:4} {name}: {reason}")
    print(
        f"{done.total()} operations accepted, of which {errors.total()} left an error to show; "
        f"{refused.total()} refused; {points} points judged"
    )
    print(f"{runs - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(int(main(*map(int, sys.argv[1:]))))
