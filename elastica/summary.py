"""A value's few facts as a small table, for notebooks."""

import html
from collections.abc import Mapping

import numpy as np


def summary_html(title: str, facts: Mapping[str, object]) -> str:
    rows = "".join(
        f'<tr><th style="text-align: left">{html.escape(name)}</th><td>{html.escape(_text(value))}</td></tr>'
        for name, value in facts.items()
    )
    return f"<div><b>{html.escape(title)}</b><table>{rows}</table></div>"


def _text(value: object) -> str:
    if isinstance(value, np.ndarray):
        # Round-off beside the largest part is shown as zero.
        parts = np.where(np.abs(value) > 1e-12 * np.abs(value).max(), value, 0)
        return f"({', '.join(f'{part:z.6g}' for part in parts)})"
    return f"{value:.6g}" if isinstance(value, float) else str(value)
