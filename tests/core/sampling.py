import numpy as np


def mean_is(values, expected):
    """Whether every mean over the first axis lies within 5 standard errors of its expected value."""
    return bool(np.all(np.abs(values.mean(axis=0) - expected) <= 5 * values.std(axis=0) / np.sqrt(len(values))))
