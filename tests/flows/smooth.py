"""The smooth fields of the hierarchy, and the Schrödinger equation, to hold the discrete ones against."""

import numpy as np

import elastica as el
from elastica.arrays import dot, norm
from elastica.geometry.samples import SAMPLES


def smooth_fields(name, n):
    """A closed sample's polygon with equal edges, and at its vertices the unit tangent and the smooth fields."""
    curve, t = el.sample(name, n), np.arange(128) * 2 * np.pi / 128
    series, waves = (
        np.fft.fft(np.column_stack(SAMPLES[name].formula(t)), axis=0) / 128,
        np.fft.fftfreq(128, 1 / 128),
    )
    series[np.abs(series) < 1e-14] = 0

    def at(t, order=0):
        return ((1j * waves) ** order * np.exp(1j * np.outer(t, waves)) @ series).real

    places = t[norm(curve.vertices[:, None] - at(t)).argmin(axis=1)]
    for _ in range(8):
        places += dot(curve.vertices - at(places), at(places, 1)) / dot(at(places, 1), at(places, 1))
    fine = np.arange(512) * 2 * np.pi / 512
    values, speeds, k, derivatives = at(fine, 1), norm(at(fine, 1))[:, None], np.fft.fftfreq(512, 1 / 512), []
    for _ in range(4):
        spectrum = np.fft.fft(values / speeds, axis=0) * (np.abs(k) < 150)[:, None]
        derivatives.append((np.exp(1j * np.outer(places, k)) @ spectrum).real / 512)
        values = np.fft.ifft(1j * k[:, None] * spectrum, axis=0).real
    first, second, third, fourth = derivatives
    squared = dot(second, second)[:, None]
    return (
        curve,
        first,
        {
            "vortex": np.cross(first, second),
            "mkdv": -third - 1.5 * squared * first,
            "bending": -np.cross(first, fourth + 1.5 * squared * second),
        },
    )


def normal_error(name, n, flow, **weights):
    """The RMS error of a field's normal part, over the RMS of the smooth mix's."""
    curve, tangents, fields = smooth_fields(name, n)
    exact = sum(weight * fields[key] for key, weight in weights.items())
    error, exact = (np.cross(tangents, field) for field in (el.velocity(curve, flow) - exact, exact))
    return np.linalg.norm(error) / np.linalg.norm(exact)


def schroedinger_residual(curve, scheme="hamiltonian"):
    """‖i ψ̇ + ψ″ + ½|ψ|²ψ − cψ‖ for the best real c, over ‖ψ″ + ½|ψ|²ψ‖, on a curve with equal edges."""
    h = curve.length / curve.n
    run = el.evolve(curve, "vortex", 0.02 * h**2, 3, scheme)
    before, psi, after = map(el.hasimoto, run.curves)
    before, after = (other * np.exp(-1j * np.angle(np.vdot(psi, other))) for other in (before, after))
    turn = np.exp(1j * run.curves[1].holonomy)
    spatial = (
        np.diff(np.concatenate((psi[-1:] / turn, psi, psi[:1] * turn)), 2) / h**2 + abs(psi) ** 2 * psi / 2
    )
    residual = 1j * (after - before) / run.times[-1] + spatial
    residual -= np.vdot(psi, residual).real / np.vdot(psi, psi).real * psi
    return np.linalg.norm(residual) / np.linalg.norm(spatial)
