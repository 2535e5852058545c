"""The smooth curve through a polygon's vertices, as a Fourier series in the frame that turns with a screw."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.geometry.curve import Curve

ComplexArray = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class FourierCurve:
    """x + iy = Σ across[k] e^{i(angle + 2πk)s} and z = shift·s + Re Σ along[k] e^{2πiks}, for k = −K … K.

    It repeats by the screw about z when s grows by 1.
    """

    angle: float
    shift: float
    across: ComplexArray
    along: ComplexArray

    @classmethod
    def through(cls, vertices: FloatArray, angle: float = 0.0, shift: float = 0.0) -> "FourierCurve":
        """Return the series with the fewest modes that is at vertex j when s = j/n."""
        n = len(vertices)
        s, modes = np.arange(n) / n, np.arange(-(n // 2), n // 2 + 1)
        periodic = (
            (vertices[:, 0] + 1j * vertices[:, 1]) * np.exp(-1j * angle * s),
            vertices[:, 2] - shift * s,
        )
        across, along = np.fft.fft(periodic)[:, modes] / np.where(2 * np.abs(modes) == n, 2 * n, n)
        return cls(angle, shift, across, along)

    @property
    def modes(self) -> NDArray[np.int_]:
        """−K … K."""
        return np.arange(len(self.across)) - len(self.across) // 2

    def sampled(self, n: int, start: float = 0.0) -> FloatArray:
        """Return the points at s = start + j/n, shape (n, 3)."""
        folded = np.zeros((n, 2), dtype=complex)
        phases = np.exp(2j * np.pi * self.modes * start)[:, None]
        np.add.at(folded, self.modes % n, np.column_stack((self.across, self.along)) * phases)
        across, along = np.fft.ifft(folded.T, norm="forward")
        s = start + np.arange(n) / n
        across = across * np.exp(1j * self.angle * s)
        return np.column_stack((across.real, across.imag, along.real + self.shift * s))

    def farthest(self) -> float:
        """Return the s at which the curve is farthest from the z axis."""
        count = 4 * len(self.across)
        s = float(np.hypot(*self.sampled(count)[:, :2].T).argmax()) / count
        rates = 2j * np.pi * self.modes
        for _ in range(6):
            w, dw, ddw = rates ** np.arange(3)[:, None] @ (self.across * np.exp(rates * s))
            slope, bend = (w.conjugate() * dw).real, abs(dw) ** 2 + (w.conjugate() * ddw).real
            if abs(slope) < -bend / count:
                s -= slope / bend
        return s


def refined(curve: Curve, n: int) -> FloatArray:
    """Return n evenly spaced points for a solver to start from, for a curve that repeats about the z axis.

    A polygon with nearly equal edges is interpolated smoothly, since corners would cost a solver dearly.
    """
    if curve.length == 0:
        raise InputError("a curve of length zero is no start for a solver")
    vertices = curve.vertices
    if np.ptp(curve.edge_lengths) > curve.length / curve.n:
        vertices = curve.points_at(np.arange(n) * (curve.length / n))
    if len(vertices) == n:
        return vertices
    return FourierCurve.through(vertices, curve.monodromy.angle, curve.monodromy.shift).sampled(n)
