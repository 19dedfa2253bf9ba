"""How well `attractors` sorts runs. `python -m benchmarks.attractors --help` lists the parts."""
