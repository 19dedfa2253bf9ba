"""The criterion straight from its definitions: enumerate every leaf, sort the fold, count."""

from fractions import Fraction
from functools import cache
from itertools import pairwise


def moves(values, sigma):
    """The direction of each move: 1 for up, -1 for down."""
    directions = []
    low = high = furthest = values[0]
    for value in values:
        if not directions:
            low, high = min(low, value), max(high, value)
            if high - low > sigma:
                directions, furthest = [1 if value == high else -1], value
        elif directions[-1] * (value - furthest) > 0:
            furthest = value
        elif directions[-1] * (furthest - value) > sigma:
            directions.append(-directions[-1])
            furthest = value
    return directions


def repeated_fold(x, period):
    """The values of the fold at a period with no shared phases, repeated over the time span."""
    length, step = period.numerator, period.denominator
    fold = sorted((i * step % length, value) for i, value in enumerate(x))
    end = (len(x) - 1) * step
    return [
        value
        for start in range(0, end + 1, length)
        for phase, value in fold
        if start + phase <= end
    ]


def complies_in_leaf(x, lower, upper, sigma):
    mediant = Fraction(lower.numerator + upper.numerator, lower.denominator + upper.denominator)
    own, folded = moves(x, sigma), moves(repeated_fold(x, mediant), sigma)
    if not own:
        return not folded
    return len(folded) - (own[0] != folded[0]) - (own[-1] != folded[-1]) == len(own)


@cache
def leaves(n):
    """All leaves between 1 and n - 1, in order."""
    return list(pairwise(sorted({Fraction(p, q) for p in range(1, n) for q in range(1, p + 1)})))


def complies(x, period, sigma):
    if period > len(x) - 1:
        return True
    lower, upper = next(leaf for leaf in leaves(len(x)) if leaf[0] < period <= leaf[1])
    lag = upper.numerator
    if period == upper and any(max(x[i::lag]) - min(x[i::lag]) > sigma for i in range(lag)):
        return False
    return complies_in_leaf(x, lower, upper, sigma)


def first_run(candidates, accepts, min_period, max_period):
    """The first maximal run of accepted leaves as (p, q, r, s), clipped; None without one."""
    run = []
    for lower, upper in candidates:
        if upper <= min_period:
            continue
        if lower >= max_period:
            break
        if accepts(lower, upper):
            run.append((lower, upper))
        elif run:
            break
    if not run:
        return None
    lower, upper = max(run[0][0], Fraction(min_period)), min(run[-1][1], Fraction(max_period))
    return (*lower.as_integer_ratio(), *upper.as_integer_ratio())


def first_interval(members, sigma, max_period, min_period=2):
    """The first maximal interval with which all members comply."""

    def accepts(lower, upper):
        return all(complies_in_leaf(x, lower, upper, sigma) for x in members)

    return first_run(leaves(len(members[0])), accepts, min_period, max_period)
