"""Counts as Markdown."""

from collections import Counter, defaultdict

from benchmarks.accuracy.__main__ import print_table


def share(hits):
    hits = list(hits)
    return f"{sum(hits)} of {len(hits)} ({sum(hits) / len(hits):.1%})" if hits else "none"


def print_shares(heading, names, labelled, order=()):
    """For each label of (label, name) pairs, the share of each name. Other names do not count."""
    groups = defaultdict(Counter, {label: Counter() for label in order})
    for label, name in labelled:
        groups[label][name] += 1
    groups["All"] = sum(groups.values(), Counter())
    rows = []
    for label, counts in groups.items():
        if total := sum(counts[name] for name in names):
            rows.append((label, total, *(f"{counts[name] / total:.1%}" for name in names)))
    print_table([heading, "Runs", *map(str.capitalize, names)], rows)
