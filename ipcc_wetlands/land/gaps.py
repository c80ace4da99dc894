"""Ways to fill the gaps of a time series (2006 Guidelines Vol. 1, section 5.3.3).

Each takes an array of series by years, with NaN in the gaps, and returns its estimate for every year that it
can reach, with NaN elsewhere.
"""

import numpy as np

from ..core.arrays import Bools, Floats, Ints, ratio


def neighbours(known: Bools) -> tuple[Ints, Ints]:
    """For each year, the nearest known year at or before it (or -1), and at or after it (or the width)."""
    width = known.shape[1]
    position = np.arange(width)
    before = np.maximum.accumulate(np.where(known, position, -1), axis=1)
    after = np.minimum.accumulate(np.where(known, position, width)[:, ::-1], axis=1)[:, ::-1]
    return before, after


def _at(values: Floats, position: Ints) -> Floats:
    inside = (position >= 0) & (position < values.shape[1])
    return np.where(inside, np.take_along_axis(values, np.where(inside, position, 0), axis=1), np.nan)


def _line(values: Floats, first: Ints, second: Ints) -> Floats:
    """The straight line through two years of each series."""
    start = _at(values, first)
    return start + (_at(values, second) - start) * ratio(np.arange(values.shape[1]) - first, second - first)


def _nearest(known: Bools) -> Ints:
    """The nearest known year; the earlier one if two are as near."""
    before, after = neighbours(known)
    position = np.arange(known.shape[1])
    later = (before < 0) | ((after < known.shape[1]) & (after - position < position - before))
    return np.where(later, after, before)


def distance(known: Bools) -> Floats:
    """Years to the nearest known year."""
    return np.where(
        known.any(axis=1, keepdims=True), np.abs(_nearest(known) - np.arange(known.shape[1])), np.inf
    )


def interpolate(values: Floats) -> Floats:
    return _line(values, *neighbours(~np.isnan(values)))


def hold(values: Floats) -> Floats:
    """The value of the nearest known year."""
    return _at(values, _nearest(~np.isnan(values)))


def trend(values: Floats) -> Floats:
    """Carry on the line through the first two or the last two known years, but never below 0."""
    known = ~np.isnan(values)
    before, after = neighbours(known)
    first, last, top = after[:, :1], before[:, -1:], values.shape[1] - 1
    second = np.take_along_axis(after, np.minimum(first + 1, top), axis=1)
    last_but_one = np.take_along_axis(before, np.maximum(last - 1, 0), axis=1)
    lines = np.where(
        np.arange(top + 1) < first, _line(values, first, second), _line(values, last, last_but_one)
    )
    return np.where(known.sum(axis=1, keepdims=True) > 1, np.maximum(lines, 0), hold(values))


def surrogate(values: Floats, proxy: Floats) -> Floats:
    """Eq. 5.2: y0 = yt x s0 / st, where t is the nearest year in which both are known."""
    shared = _nearest(~np.isnan(values) & (proxy > 0))
    return _at(values, shared) * proxy / _at(proxy, shared)


def overlap(values: Floats, old: Floats) -> Floats:
    """Eq. 5.1: the old series x the mean ratio of new to old in the years that they share."""
    shared = ~np.isnan(values) & (old > 0)
    ratios = np.where(shared, ratio(values, old), 0)
    return old * ratio(ratios.sum(axis=1, keepdims=True), shared.sum(axis=1, keepdims=True), np.nan)
