"""Send several changes to the browser as one message."""

from contextlib import AbstractContextManager, nullcontext

import panel as pn


def batched() -> AbstractContextManager[None]:
    """Use this in place of `pn.io.hold`, which drops changes made before the browser reports ready.

    By then the browser has long had the document, so a result that came in between would never show.
    """
    return pn.io.hold() if pn.state.curdoc and pn.state.loaded else nullcontext()
