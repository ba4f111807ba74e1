"""Reductions within groups that are numbered from zero with none left out."""

import numpy as np


def group_mean(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    return np.bincount(group, values) / np.bincount(group)


def group_max(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    highest = np.full(group.max() + 1, -np.inf)
    np.maximum.at(highest, group, values)
    return highest


def group_logsumexp(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    highest = group_max(values, group)
    return highest + np.log(np.bincount(group, np.exp(values - highest[group])))
