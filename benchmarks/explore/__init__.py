"""What `explore` saves, and what that costs in agreement. See `python -m benchmarks.explore -h`."""
