"""Verdicts on simulated sweeps against independent ground truth: python -m benchmarks.accuracy."""
