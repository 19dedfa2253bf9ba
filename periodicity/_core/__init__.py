"""The compiled core: plain numbers, times in samples. docs/algorithm.md has the arguments."""
