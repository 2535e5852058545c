"""A first curve through noisy points, with nearly constant speed."""

import numpy as np

from elastica.arrays import FloatArray, distances_along, norm
from elastica.rods.fitting.series import Series, basis

_WEIGHTS = np.logspace(-18, -3, 46)
# The weight at which the two quadratic forms are whitened together.
_REFERENCE_WEIGHT = 1e-10
# A fit that leaves fewer degrees of freedom interpolates, and is never chosen.
_LEAST_FREEDOM = 1e-3


def smoothed(points: FloatArray, closed: bool, evenly: bool) -> tuple[Series, FloatArray]:
    """Return a smoothing series, and each point's place on it.

    The places start `evenly` spaced, or else as the chords are.
    Noise adds to the chords between dense points, so the places are measured again along each smoother curve.
    """
    chords = norm(np.diff(points, axis=0, append=points[:1] if closed else points[-1:]))
    chords = np.sign(chords) if evenly else chords
    u = (np.cumsum(chords) - chords) / chords.sum()
    grid = np.linspace(0, 1, 1025)
    for _ in range(3):
        series = _cross_validated(points, u, closed)
        walked = distances_along(series.jet(grid)[0])
        u = np.interp(u, grid, walked / walked[-1])
    return _cross_validated(points, u, closed), u


def _cross_validated(points: FloatArray, u: FloatArray, closed: bool) -> Series:
    """Fit with a penalty on ∫ |γ‴|², weighted by generalised cross-validation."""
    from scipy.linalg import eigh

    m = len(points)
    functions = basis(int(np.clip(m, 24, 96)) | 1, closed)
    values = functions.values(u)
    jerks = np.sqrt(functions.nodes[1])[:, None] * functions.at_nodes[2] @ functions.derivative
    # Both quadratic forms are diagonal in one basis, so every weight costs next to nothing.
    whitening = np.linalg.pinv(
        np.linalg.qr(np.vstack((values / m**0.5, _REFERENCE_WEIGHT**0.5 * jerks)), mode="r")
    )
    columns = values @ whitening
    fidelity, modes = eigh(columns.T @ columns / m)
    fidelity = np.clip(fidelity, 0, 1)
    gains = 1 / (fidelity + _WEIGHTS[:, None] / _REFERENCE_WEIGHT * (1 - fidelity))
    columns = columns @ modes
    amplitudes = gains[..., None] * (columns.T @ points / m)
    errors = ((columns @ amplitudes - points) ** 2).sum(axis=(1, 2))
    # Counting each degree of freedom a little dearer guards against following the noise.
    freedom = m - (1.2 if m > 12 else 1) * gains @ fidelity
    best = np.argmin(errors / np.maximum(freedom, 1e-6) ** 2 + 1e9 * (freedom < _LEAST_FREEDOM))
    return Series(functions, whitening @ modes @ amplitudes[best])
