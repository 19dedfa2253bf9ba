"""The experiments of the paper's Application section, on the bare criterion.

Each experiment is a module whose ``run`` returns a figure and its findings. Simulations
are kept in benchmarks/.cache; delete that folder to simulate anew.
"""
