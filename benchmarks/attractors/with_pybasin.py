"""Replace each file of finished runs by pybasin's labels. This runs in its own environment."""

import sys

import numpy as np
import torch
from pybasin.basin_stability_estimator import BasinStabilityEstimator


class Finished:
    """Stands in for the equations, the sampler and the solver, and hands out the stored runs."""

    device = torch.device("cpu")

    def __init__(self, runs):
        self.runs = torch.from_numpy(runs).float().permute(2, 0, 1)
        self.state_dim, self.params = runs.shape[1], {}

    def sample(self, n):
        return self.runs[0]

    def integrate(self, ode_system, y0, params=None):
        return torch.arange(len(self.runs)).float(), self.runs


for path in sys.argv[1:]:
    finished = Finished(np.load(path))
    estimator = BasinStabilityEstimator(finished, finished, finished.runs.shape[1], finished)
    labels = np.asarray(estimator.run()["labels"]).astype(str)
    np.save(path, np.unique(labels, return_inverse=True)[1])
