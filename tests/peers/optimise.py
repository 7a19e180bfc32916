"""Fits a workload with scipy, and prints its deviation and time: optimise.py iris-67|fan CASES.test.fpl"""

import json
import re
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution, minimize

Array = NDArray[np.float64]

HIDDEN_NODES = 8
SPECIES = 3
STARTS = 4


def read_cases(path: Path) -> Array:
    """A row for each case: its expected degree, and then the arguments of its goal."""
    lines = path.read_text().splitlines()
    return np.array([re.findall(r"\d+(?:\.\d+)?", line) for line in lines], dtype=float)


def fit_fan(cases: Array) -> float:
    """Differential evolution, since the minima and maxima leave kinks and plateaus."""
    expected, heats = cases.T
    speeds = np.arange(0.0, 101.0, 2.0)

    def bell(places: Array, middle: float, width: float) -> Array:
        return np.exp(-0.5 * ((places - middle) / width) ** 2)

    def deviation(parameters: Array) -> float:
        combined = np.zeros((len(heats), len(speeds)))
        for heat, heat_width, speed, speed_width in parameters.reshape(3, 4):
            clipped = np.minimum.outer(bell(heats, heat, heat_width), bell(speeds, speed, speed_width))
            combined = np.maximum(combined, clipped)
        centroids = combined @ speeds / combined.sum(axis=1)
        return float(np.abs(centroids / 100 - expected).sum())

    domains = [(0, 40), (3, 15), (0, 100), (5, 30)] * 3
    return float(differential_evolution(deviation, domains, seed=0, maxiter=150, tol=1e-4).fun)


def fit_iris(cases: Array) -> float:
    """L-BFGS-B with exact gradients, from a few small starts: on squared distances, and then on the real ones."""
    expected = cases[:, 0].reshape(-1, SPECIES)
    ones = np.ones((len(expected), 1))
    inputs = np.hstack([cases[::SPECIES, 2:], ones])
    split = inputs.shape[1] * HIDDEN_NODES
    count = split + (HIDDEN_NODES + 1) * SPECIES

    def cost_and_gradient(weights: Array, power: int) -> tuple[float, Array]:
        inner = weights[:split].reshape(-1, HIDDEN_NODES)
        outer = weights[split:].reshape(-1, SPECIES)
        hidden = np.hstack([np.tanh(inputs @ inner), ones])
        degrees = 1 / (1 + np.exp(-hidden @ outer))
        differences = degrees - expected
        slopes = 2 * differences if power == 2 else np.sign(differences)
        at_outputs = slopes * degrees * (1 - degrees)
        at_hidden = (at_outputs @ outer.T * (1 - hidden**2))[:, :-1]
        gradient = np.concatenate([inputs.T @ at_hidden, hidden.T @ at_outputs], axis=None)
        return float((np.abs(differences) ** power).sum()), gradient

    def descend(seed: int) -> float:
        weights = np.random.RandomState(seed).normal(0, 0.3, count)
        for power in (2, 1):
            weights = minimize(
                cost_and_gradient,
                weights,
                args=(power,),
                method="L-BFGS-B",
                jac=True,
                bounds=[(-5, 5)] * count,
                options={"maxiter": 400},
            ).x
        return cost_and_gradient(weights, 1)[0]

    return min(descend(seed) for seed in range(STARTS))


def main() -> None:
    name, path = sys.argv[1:]
    fit = {"fan": fit_fan, "iris-67": fit_iris}[name]
    cases = read_cases(Path(path))
    started = time.perf_counter()
    deviation = fit(cases)
    print(json.dumps({"deviation": deviation, "seconds": time.perf_counter() - started}))


if __name__ == "__main__":
    main()
