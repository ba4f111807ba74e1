"""One evaluation of Nilsen and Vange's moments at the paper's size, beside vectorised NumPy."""

import sys

import numpy as np
from solver import seconds

import pricecourse as pc

TARGET = 15


def numpy_moments(m: pc.ThresholdModel, shocks: np.ndarray) -> list[float]:
    """Vectorised over products. Like the package, it is given shocks that are already drawn."""
    frictionless, target, price = np.zeros((3, shocks.shape[1]))
    changes = np.empty_like(shocks)
    for t, shock in enumerate(shocks):
        scale = m.january if t % 12 == 0 else 1.0
        frictionless += m.drift + m.sigma * shock
        gap = frictionless - target
        target = np.where((gap > m.upper * scale) | (gap < m.lower * scale), frictionless, target)
        distance = target - price
        speed = np.where(distance > 0, 1 - m.inertia_up, 1 - m.inertia_down)
        changes[t] = np.where(np.abs(distance) > m.dead_band, speed * distance, 0)
        price += changes[t]
    x = changes[96:]
    below = [np.mean(x < edge) for edge in (-0.05, -0.025, -0.005, 0.005, 0.025, 0.05)]
    moved = (x[1:] > 0.005, x[1:] < -0.005)
    ranked = np.sort(x.reshape(-1, 12, x.shape[1]), axis=1)
    return [
        *np.diff(below),
        np.mean(np.abs(x[::12]) > 0.005),
        *(np.corrcoef(x[1:][mask], x[:-1][mask])[0, 1] for mask in moved),
        x.std(),
        *ranked[:, [0, 1, 10, 11]].mean(axis=(0, 2)),
    ]


def main() -> int:
    model, shocks = pc.ThresholdModel(), np.random.default_rng(1).standard_normal((156, 16_760))
    np.testing.assert_allclose(numpy_moments(model, shocks), model.moments(), atol=0.015)
    baseline, ours = seconds(lambda: numpy_moments(model, shocks), 21), seconds(model.moments, 301)
    verdict = "met" if baseline / ours >= TARGET else "missed"
    print(f"{'Baseline: threshold moments in NumPy':42}{1000 * baseline:8.1f} ms")
    print(
        f"{'Threshold moments':42}{1000 * ours:8.1f} ms  {baseline / ours:.0f} times as fast,",
        end="",
    )
    print(f" target {TARGET}: {verdict}")
    return int(verdict == "missed")


if __name__ == "__main__":
    sys.exit(main())
