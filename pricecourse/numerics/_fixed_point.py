"""A fixed point of a costly function of a path."""

from collections.abc import Callable

import numpy as np

# Steps that are mixed, steps allowed without a tenth's gain, and steps in all.
MEMORY, PATIENCE, MOST_STEPS = 8, 4, 40


def fixed_point(
    function: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
    guess: np.ndarray,
    tolerance: float,
) -> tuple[np.ndarray, float, np.ndarray]:
    """Anderson's method: the best point, its largest error, and the function's second result.

    Each step mixes the last few so as to cancel their errors. SciPy's cannot stop when it stalls,
    which this does, since the function may have small jumps.
    """
    points, errors, extras = [], [], []
    sizes: list[float] = []
    while len(sizes) < MOST_STEPS:
        points.append(guess)
        image, extra = function(guess)
        errors.append(image - guess)
        extras.append(extra)
        sizes.append(np.abs(errors[-1]).max())
        if sizes[-1] <= tolerance or min(sizes) > 0.9 * min(sizes[:-PATIENCE], default=np.inf):
            break
        moves, changes = (np.diff(x[-MEMORY:], axis=0).T for x in (points, errors))
        mix = np.linalg.lstsq(changes, errors[-1], rcond=1e-6)[0]
        guess = guess + errors[-1] - (moves + changes) @ mix
    return points[np.argmin(sizes)], float(min(sizes)), extras[np.argmin(sizes)]
