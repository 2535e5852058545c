"""Models for the tests of jobs. They are in a module of their own, so that a worker can import them."""

import itertools
import os
import time
import warnings

import param

import elastica as el
from dashboard.models.base import Model, Partial


class Square(Model):
    x = param.Integer(2, bounds=(-9, 1000))

    @staticmethod
    def compute(inputs):
        if inputs.x < 0:
            raise el.InputError("x is negative")
        if inputs.x == 7:
            warnings.warn("seven is a guess", el.ElasticaWarning, stacklevel=1)
        return [inputs.x**2, 1 // inputs.x]


class Count(Model):
    """Counts to `to` in a worker. At −1 it never ends, at −2 it never even yields, and at −3 it crashes."""

    to = param.Integer(3, bounds=(-3, 1000))

    @classmethod
    def estimate_seconds(cls, inputs):
        return inputs.to / 10

    @staticmethod
    def compute(inputs):
        yield Partial((0, os.getpid()))
        if inputs.to == -2:
            time.sleep(600)
        if inputs.to == -3:
            os._exit(1)
        for count in itertools.count(1) if inputs.to < 0 else range(1, inputs.to + 1):
            time.sleep(0.01)
            yield Partial((count, os.getpid()))


class Wait(Model):
    """Takes a while in a worker: asleep, as on a busy machine, or on the processor."""

    seconds = param.Number(0.0, bounds=(0, 60))
    busy = param.Boolean(False)

    @staticmethod
    def compute(inputs):
        end = time.monotonic() + inputs.seconds
        while time.monotonic() < end:
            if inputs.busy:
                sum(range(10_000))
            else:
                time.sleep(0.1)
            yield Partial("waiting")
        yield Partial("done")
