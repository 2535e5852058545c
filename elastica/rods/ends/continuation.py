"""Steps along a family of equilibria, by its own arc length, so that a fold is an ordinary point."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elastica.arrays import cross, norm
from elastica.errors import InputError
from elastica.numerics.banded import Array
from elastica.rods.ends import spinors
from elastica.rods.ends.hessian import Factors, Hessian
from elastica.rods.ends.model import Model
from elastica.rods.ends.shape import Shape

LEAST_SLACK = 1e-7
_DIFFERENCE = 1e-7


class Lost(Exception):
    """A step found no equilibrium."""


class Direction(NamedTuple):
    """A change of shape and of the fraction. Its square is the mean square angle plus the fraction's square."""

    xi: Array
    fraction: float

    def dot(self, other: Direction) -> float:
        return 4 * float(np.vdot(self.xi, other.xi).real) / len(self.xi) + self.fraction * other.fraction

    def times(self, factor: float) -> Direction:
        return Direction(factor * self.xi, factor * self.fraction)

    def plus(self, other: Direction) -> Direction:
        return Direction(self.xi + other.xi, self.fraction + other.fraction)

    def unit(self) -> Direction:
        return self.times(self.dot(self) ** -0.5)


@dataclass(frozen=True)
class Point:
    """An equilibrium, its Hessian's factors, and the unit direction in which the family goes on."""

    shape: Shape
    fraction: float
    factors: Factors
    heading: Direction


class Family:
    """The models from one to another: each input changes linearly, and each clamp swings the short way."""

    def __init__(self, first: Shape, last: Model) -> None:
        self.first, self.last, self.swings = first, last, []
        for old, new in zip(first.model.tangents, last.tangents, strict=True):
            axis = cross(old, new)
            if old @ new < 0 and norm(axis) < 1e-9:
                raise InputError(
                    "a clamp is to turn by half a turn, and could go any way round; turn it by less"
                )
            self.swings.append(axis * (math.atan2(norm(axis), old @ new) / (norm(axis) or 1)))

    def carried(self, shape: Shape, fraction: float) -> Shape:
        """Return a shape with its edges as they are, and the inputs of a fraction."""
        psi, tangents = shape.psi.copy(), self.first.model.tangents.copy()
        for end, swing in zip((0, -1), self.swings, strict=True):
            psi[:, end] = self.first.psi[:, end]
            if swing.any():
                psi[:, end] = spinors.turned(psi[:, end], fraction * swing)
                tangents[end] = spinors.tangents(psi[:, [end]])[:, 0]
        model = self.first.model.towards(self.last, fraction, tangents)
        if model.length <= 0 or min(model.stiffness.min(), model.twist_stiffness.min()) <= 0:
            raise Lost
        if shape.twist is not None:
            psi[:, -1] *= np.exp(-0.5j * (model.twist - self.first.model.twist))
        return shape.moved(psi, model)

    def corrected(self, shape: Shape, fraction: float, across: Direction, reach: float) -> Point:
        """Return the equilibrium at right angles to a direction from a guess, if it lies within reach."""
        for _ in range(8):
            if shape.model.slack < LEAST_SLACK / 2:
                raise Lost
            factors, gradient = Hessian(shape).factor(), shape.gradient(shape.reaction)
            heading, step = (
                self._rate(shape, fraction, factors),
                Direction(factors.solve(-gradient, -shape.gap), 0.0),
            )
            slope = heading.dot(across) or 1e-300
            step = step.plus(heading.times(-step.dot(across) / slope))
            size = step.dot(step) ** 0.5
            if not size < reach:
                raise Lost
            fraction += step.fraction
            shape = self.carried(shape.tilted(step.xi), fraction)
            if size < 1e-5 * min(1.0, max(shape.model.slack, 0) ** 0.5):
                return Point(shape, fraction, factors, heading.unit().times(math.copysign(1, slope)))
        raise Lost

    def _rate(self, shape: Shape, fraction: float, factors: Factors) -> Direction:
        """Return the change of shape that answers a unit change of the fraction."""
        ahead, reaction = self.carried(shape, fraction + _DIFFERENCE), shape.reaction
        change = factors.solve(shape.gradient(reaction) - ahead.gradient(reaction), shape.gap - ahead.gap)
        return Direction(change / _DIFFERENCE, 1.0)

    def stepped(self, point: Point, distance: float) -> Point:
        """Return the equilibrium a distance further along."""
        fraction = point.fraction + distance * point.heading.fraction
        guess = self.carried(point.shape.tilted(distance * point.heading.xi), fraction)
        return self.corrected(guess, fraction, point.heading, abs(distance) / 2 + 1e-3)

    def landed(self, point: Point, beyond: Point, fraction: float) -> Point:
        """Return the equilibrium at a fraction that lies between those of two neighbours."""
        chord = between(point, beyond)
        guess = self.carried(
            point.shape.tilted(chord.xi * ((fraction - point.fraction) / chord.fraction)), fraction
        )
        found = self.corrected(
            guess, fraction, Direction(0 * chord.xi, math.copysign(1, chord.fraction)), 0.1
        )
        return Point(found.shape, fraction, found.factors, found.heading)

    def critical(self, point: Point, beyond: Point, distance: float) -> tuple[Point, float]:
        """Return the first point of a step at which an eigenvalue is zero or the fraction turns, and its distance."""
        from scipy.optimize import brentq

        known = {0.0: point, distance: beyond}
        crossing = beyond.factors.index != point.factors.index

        def signed(at: float) -> float:
            if at not in known:
                known[at] = self.stepped(point, at)
            if not crossing:
                return known[at].heading.fraction
            fresh = Hessian(known[at].shape).factor()
            return abs(fresh.softest_mode(4)[0]) * (1 if fresh.index == point.factors.index else -1)

        try:
            root = brentq(signed, 0, distance, xtol=1e-7 if crossing else 1e-4, disp=False)
        except (Lost, ValueError):  # Newton's method may fail right at the singular point.
            root = min(known, key=lambda at: abs(signed(at)))
        return known[root], root

    def turnoff(self, point: Point, arriving: Direction) -> Direction:
        """Return the direction in which the other branch leaves a branch point.

        Both branches lie in the plane of the neutral mode and of the answer to the fraction, which a small shift
        keeps finite.
        """
        hessian = Hessian(point.shape)
        leaving = Direction(hessian.factor().softest_mode(3)[1], 0.0).unit()
        if abs(leaving.dot(arriving)) > 0.9:
            leaving, arriving = (
                self._rate(point.shape, point.fraction, hessian.factor(1e-3 * hessian.scale)),
                leaving,
            )
        return leaving.plus(arriving.times(-leaving.dot(arriving))).unit()


def between(point: Point, other: Point) -> Direction:
    """Return the change that takes one point to a neighbour."""
    (alpha, beta), (gamma, delta) = point.shape.edges, other.shape.edges
    xi = (alpha * delta - beta * gamma) / (alpha.conj() * gamma + beta.conj() * delta)
    return Direction(xi, other.fraction - point.fraction)
