"""Use a visitor's sweep and pins."""

import numpy as np

SWEEP = "labFrame().questions.sweep"
IS_DRAWN = f"""() => {{
  const {{ news, chart }} = {SWEEP};
  return news && !news.settings.working && !labFrame().busy && chart.figure && !chart.drawing && !chart.wanted;
}}"""


def swept(lab):
    """Wait until the sweep is done and drawn, and return the x and y of its first line, as Bokeh holds them."""
    lab.page.get_by_role("region", name="Sweep").scroll_into_view_if_needed()
    lab.wait(IS_DRAWN)
    columns = f"Object.values({SWEEP}.chart.figure.source(0).data_source.data).map((column) => [...column])"
    return np.array(lab.page.evaluate(columns), float)


def pinned(lab):
    """The first readout of each row of the comparison, by its caption."""
    cells = "(row) => [row.querySelector('.caption').textContent, row.children[1].textContent]"
    return dict(lab.page.evaluate(f"deepAll('.pins tbody tr').map({cells})"))


def saved(lab, button):
    """Press a button, and return the bytes of the file that it saves."""
    with lab.page.expect_download() as download:
        lab.page.get_by_role("button", name=button, exact=True).click()
    return download.value.path().read_bytes()
