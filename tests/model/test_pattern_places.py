"""Where the copies of a pattern lie, by hand."""

import pytest

from freecad_ortho.errors import OrthoError
from freecad_ortho.model import patterns
from freecad_ortho.model.planes import Axis, Span


def test_equal_gaps_leave_one_more_gap_than_blocks():
    # Three shelves of 18 in 454: four gaps of 100.
    row = patterns.spread(Axis.Z, 3, (0, 454), 18, None)
    assert (row.first, row.pitch) == (109, 118)


def test_margins_run_from_the_first_plane_whichever_way_that_is():
    row = patterns.spread(Axis.X, 5, (100, 0), 6, 10)
    assert (row.first, row.pitch) == (90, -20)


def test_a_mirror_image_keeps_its_length():
    assert patterns.mirror_image(Span(0, 18), 300) == Span(582, 18)


def test_blocks_that_do_not_fit_are_refused():
    with pytest.raises(OrthoError, match="no room for 6"):
        patterns.spread(Axis.X, 6, (0, 100), 18, None)
