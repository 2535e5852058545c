"""The CPU time of each preset of the Flows page, against the time for which it plays."""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from dashboard.models.base import steps
from dashboard.models.flows import FlowsModel


@threadpool_limits.wrap(1)
def main() -> None:
    """Playing starts with the first result, and stalls if it reaches the last frame before the next result."""
    print(
        "| Preset of the Flows page | First moving frames, s | Computing, s | Playing, s | Longest stall, s |"
    )
    print("|---|---|---|---|---|")
    model = FlowsModel()
    for name in model.presets:
        model.choose_preset(name)
        started = time.process_time()
        arrivals, reached = [], []
        for result in (step.result for step in steps(FlowsModel, model.inputs()) if step.result):
            arrivals.append(time.process_time() - started)
            reached.append(result.times[-1] / result.plan.duration * result.plan.seconds)
        stall = max(0, *(np.array(arrivals[2:]) - arrivals[1] - reached[1:-1]))
        print(f"| {name} | {arrivals[1]:.2f} | {arrivals[-1]:.1f} | {reached[-1]:.0f} | {stall:.1f} |")


if __name__ == "__main__":
    main()
