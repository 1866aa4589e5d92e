"""Seeded runs of random operations across all features, with checks after each.

tools/run 1.1 console tests/soak.py [FIRST_SEED [RUNS [OPERATIONS]]]

Odd seeds act as a script does, with several operations between recomputes. With one run,
each operation is printed as it happens. The refusals are listed in build/HOST/refusals.txt.
Seeds from 10,000 keep to a few kinds of operation each, so that rare ones meet.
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

import freecad_ortho as ortho

sys.path.append(str(Path(__file__).parent))
from invariants import (
    INVARIANTS,
    back_links_are_true,
    errors_give_reasons,
    files_hold_the_solid,
    solid_obeys_blocks,
)
from snapshots import differences, snapshot

from helpers import reopened
from operations.blocks import add_block, make_component, move_plane, set_length
from operations.picker import OPERATIONS, NothingToPickError, Picker

BINDING = ("use_spreadsheet", "read_another_block", "change_pattern")
SLOW = 3
"""Seconds of processor time from which an operation is mentioned."""
OTHER_ERROR = re.compile(
    r"<class '(?!freecad_ortho\.)|\b(?!Ortho|Conflict)[A-Z]\w+Error\b"
    r"|still touched|must be a DAG|out of scope"
)
UNCLEAR = re.compile(
    r"kernel|could not be (built|made)|leaves its box|Standard_|BRep|[{]\w\w+[}]|None"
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
        self.refusals = Counter()
        self.is_script = seed % 2 == 1
        self.operations = OPERATIONS if seed < 10_000 else few_operations(random.Random(seed))
        self.points, self._points_rng, self._judged = 0, random.Random(seed), {}

    def go(self, count, then=lambda doc: None):
        with console() as printed:
            try:
                self.step(make_component)
                while self.done.total() + self.refused.total() < count:
                    self.next()
                    self.close_spent()
                    if FreeCAD.GuiUp:
                        FreeCAD.Gui.updateGui()
                    assert not OTHER_ERROR.search(text := printed()), text
                    self.check()
                    then(self.pick.doc)
            finally:
                self.close_spent()
                FreeCAD.closeDocument(self.pick.doc.Name)

    def close_spent(self):
        """Between steps, since in the GUI closing a document ends the open one."""
        while self.pick.spent:
            FreeCAD.closeDocument(self.pick.spent.pop().Name)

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
            self.cancel(pick.one(self.operations))
        elif pick.having("Block"):
            count = pick.one((1, 2, 3)) if self.is_script else 1
            self.step(*(pick.one(self.operations) for _ in range(count)))
        else:
            self.step(make_component)

    def cancel(self, operation):
        """As a panel's Cancel does."""
        doc, before = self.pick.doc, snapshot(self.pick.doc)
        doc.openTransaction("Cancelled")
        self.attempt(operation, before)
        self.say("recompute, abort")
        doc.recompute()
        doc.abortTransaction()
        FreeCAD.closeActiveTransaction(True)
        doc.recompute()
        self.expect(before, "cancel left")

    def replay(self, move, recompute=True):
        self.say(move + ", recompute" * recompute)
        getattr(self.pick.doc, move)()
        back_links_are_true(self.pick.doc)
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
            self.refusals[blurred(str(refusal))] += 1
            check_wording(str(refusal))
            if before:
                self.expect(before, "a refusal changed")
        except NothingToPickError:
            pass

    def step(self, *operations):
        """One undo step. A command's includes its recompute; a script's does not."""
        pick, doc = self.pick, self.pick.doc
        before, was_sound, start = snapshot(doc), self.is_sound(), time.process_time()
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
        recorded = {block.Name for block in pick.having("Block")}
        doc.recompute()
        unrecorded = {block.Name for block in pick.having("Block")} - recorded
        if (taken := time.process_time() - start) > SLOW:
            print(f"{pick.last} took {taken:.0f} s")
        if not self.is_sound():
            self.say(f"   in error: {self.reason()}")
            self.errors[pick.last, blurred(self.reason())] += was_sound
            errors_give_reasons(doc)
            if pick.chance(0.85):
                self.replay("undo")
                assert self.is_sound() or not was_sound, f"undo left an error: {self.reason()}"
        elif was_sound and (pick.chance(0.15) or unrecorded):
            self.undo_and_redo(before, unrecorded)

    def undo_and_redo(self, before, unrecorded):
        doc, after = self.pick.doc, snapshot(self.pick.doc)
        if not differences(before, after):
            return
        self.replay("undo")
        # Undo cannot take back a copy that a pattern made outside the step. It becomes a spare.
        for copy in filter(None, map(doc.getObject, unrecorded)):
            assert (copy.Spare, copy.Suppressed) == (True, True), f"undo left {copy.Name} in use"
            for part in filter(lambda each: copy in each.Blocks, self.pick.having("Component")):
                before[f"{part.Name}.LastNumber"] = part.LastNumber
        self.expect(before, "undo left", without=unrecorded)
        self.replay("redo")
        self.expect(after, "redo lost")

    def renew(self, complaint, before):
        """Nothing that is stored may be stale: recomputing everything must change nothing."""
        for obj in self.pick.doc.Objects:
            obj.touch()
        self.pick.doc.recompute()
        if before:
            assert self.is_sound(), f"{complaint} an error: {self.reason()}"
            self.expect(before, complaint)

    def reopen(self):
        """The file holds all, and a rebuild from nothing gives the solids that edits led to."""
        self.say("reopen")
        before = self.is_sound() and snapshot(self.pick.doc)
        self.pick.doc = reopened(self.pick.doc, self.pick.folder)
        self.renew("reopening gave", before)
        self.done["reopen"] += 1

    def check(self):
        doc = self.pick.doc
        back_links_are_true(doc)
        if not self.is_sound():
            errors_give_reasons(doc)
            for reason in self.reasons():
                check_wording(reason)
            return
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
                if self._points_rng.random() < 0.15 and not FreeCAD.GuiUp:
                    files_hold_the_solid(part, self.pick.folder)
        if self._points_rng.random() < 0.1:
            self.say("touch all, recompute")
            self.renew("recomputing everything gave", snapshot(doc))

    @staticmethod
    def of(block):
        deciding = "Corner Size Cut Suppressed Restricts ShapeType Axis Butt"
        return [getattr(block, prop, None) for prop in deciding.split()]

    def is_sound(self):
        return all(obj.isValid() for obj in self.pick.doc.Objects)

    def reason(self):
        return next(iter(self.reasons()), "none is given")

    def reasons(self):
        failed = (obj for obj in self.pick.doc.Objects if not obj.isValid())
        return [text for obj in failed if (text := obj.getStatusString()) != "Error"]

    def expect(self, before, complaint, without=()):
        found = differences(before, snapshot(self.pick.doc, without))
        assert not found, f"{complaint}: {found}"


def few_operations(rng):
    return [add_block, set_length, move_plane, *rng.sample(list(dict.fromkeys(OPERATIONS)), 7)]


def blurred(message):
    """Without its numbers, so that its like can be counted."""
    return re.sub(r" ?\d+(\.\d+)?", "", message)[:150]


def check_wording(message):
    """A sentence of Ortho's own about what the user did, and not the kernel's failure."""
    is_sentence = len(message.split()) > 3 and message == message.strip()
    # No block may defeat the kernel, but it cannot round every corner. Those refusals are listed.
    is_finish = "kernel cannot finish" in message
    assert is_sentence and (is_finish or not UNCLEAR.search(message)), f"unclear: {message!r}"


def main(first=0, runs=50, count=200):
    faulthandler.enable(sys.stdout)  # A run holds on to the other stream.
    done, refused, errors, points, failed = Counter(), Counter(), Counter(), 0, 0
    refusals = Counter()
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
            points, refusals = points + run.points, refusals + run.refusals
    lines = (f"{times:4} {words}\n" for words, times in sorted(refusals.items()))
    Path(os.environ["ORTHO_OUT"], "refusals.txt").write_text("".join(lines))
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
