"""Pages for the tests of sweeps and pins. They are in a module of their own, so that a worker can import them."""

import math
import time

import numpy as np
import param

import elastica as el
from dashboard.components.picture import Clock, Picture, Tube, View
from dashboard.models.base import Model, Partial
from dashboard.pages.base import Page, Readout, number


class Root(Model):
    """Has no result below zero. Each result takes `effort` seconds of the processor."""

    x = param.Number(4.0, bounds=(-4, 400), softbounds=(0, 4), step=0.5, label="Square x")
    effort = param.Number(0.0, bounds=(0, 60), label="Effort")
    sweep = param.Integer(0, bounds=(0, 9), label="A field that is named like a question")
    note = param.String("", label="Note")
    main = ("x",)

    @staticmethod
    def compute(inputs):
        end = time.thread_time() + inputs.effort
        while time.thread_time() < end:
            sum(range(1000))
        if inputs.x < 0:
            raise el.InputError("a negative number has no root")
        return math.sqrt(inputs.x)


class LongRoot(Root):
    @staticmethod
    def compute(inputs):
        for _ in range(100):
            yield Partial(None)
            root = Root.compute(inputs.replaced(effort=inputs.effort / 100))
        yield Partial(root)


class RootPage(Page):
    """A ring whose radius is the root, about (x, 0, 0). It grows to that in x + 1 frames, one to a unit of time."""

    model_class = Root

    def picture(self, root):
        angles, times = np.linspace(0, math.tau, 16, endpoint=False), np.arange(int(self.model.x) + 1.0)
        ring = np.column_stack((np.cos(angles), np.sin(angles), 0 * angles))
        frames = np.multiply.outer(np.sqrt(times), ring) + np.array([self.model.x, 0, 0])
        return Picture([View([Tube(frames, closed=True)])], Clock(times))

    def readouts(self, root):
        return [Readout("Root", number(root, 2)), Readout("Inverse", number(1 / root) if root else "none")]


class LongRootPage(RootPage):
    model_class = LongRoot
