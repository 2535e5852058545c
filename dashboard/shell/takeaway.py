"""What a visitor can take away: a QR code of the link, and files."""

import asyncio
import base64
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import urlsplit

import panel as pn
import segno

from dashboard.components.frame import Frame
from dashboard.limits import MAX_LINK_CHARACTERS
from dashboard.shell.display import Display
from dashboard.shell.webpage import web_page
from dashboard.work.outcomes import explain, sentence
from elastica import InputError
from elastica.io import encode, table_to_csv

# A denser code than this cannot be read from a projector.
_MOST_QR_CHARACTERS = 1200
_WEB_PAGE = "page.html"
# A web page can take seconds, which other files should not wait for.
_file_writer, _page_writer = ThreadPoolExecutor(1, "download"), ThreadPoolExecutor(1, "web-page")


def sharing(url: str) -> dict[str, Any]:
    """Return the link as others can open it, and its QR code as rows of 0 and 1, or None if it is too long."""
    try:
        parts = urlsplit(url[: 2 * MAX_LINK_CHARACTERS])
    except ValueError:
        return {"url": "", "rows": None, "local": False}
    local = parts.hostname in ("localhost", "127.0.0.1", "::1")
    if local and (host := pn.state.cache.get("lan-host")):
        url, local = parts._replace(netloc=host).geturl(), False
    if len(url.encode(errors="replace")) > _MOST_QR_CHARACTERS:
        return {"url": url, "rows": None, "local": local}
    code = segno.make_qr(url.encode(errors="replace"), error="l", mask=2)
    return {"url": url, "rows": ["".join(map(str, row)) for row in code.matrix], "local": local}


def send_file(frame: Frame, display: Display, file: str, page_name: str, camera: Any) -> None:
    """Write a file in a thread, one at a time for each visitor, and send it to the browser."""
    if display.download is not None and not display.download.done():
        frame.reply("file", error="The last file is still being written.")
        return
    if file == _WEB_PAGE and not display.update.done:
        frame.reply("file", error="This view is still being computed. Save it when it is complete.")
        return
    write, pool = _writer(display, file, camera), _page_writer if file == _WEB_PAGE else _file_writer

    async def deliver() -> None:
        try:
            data, notes = await asyncio.get_running_loop().run_in_executor(pool, write)
        except Exception as error:
            frame.reply("file", error=explain(error))
            return
        content = base64.b64encode(data).decode()
        frame.reply(
            "file", name=f"{page_name}-{file}", content=content, notes=[sentence(note) for note in notes]
        )

    display.download = asyncio.create_task(deliver())


def _writer(display: Display, file: str, camera: Any) -> Callable[[], tuple[bytes, list[str]]]:
    page, result = display.page, display.result
    shown = {name: list(value) if isinstance(value, tuple) else value for name, value in page.inputs.items()}
    values = {name: getattr(page.model, name) for name in page.model.view_settings} | shown

    def is_wanted() -> bool:
        return display.download is None or not display.download.cancelled()

    def write() -> tuple[bytes, list[str]]:
        if file == "numbers.csv":
            return table_to_csv(page.table(result)), []
        if file == _WEB_PAGE:
            viewpoint = camera if isinstance(camera, list) else None
            html, notes = web_page(type(page), values, viewpoint, result, is_wanted)
            return html.encode(), notes
        for download in page.downloads(result):
            if (suffix := file.removeprefix(download.stem)) in download.suffixes:
                return encode(download.value() if callable(download.value) else download.value, suffix)
        raise InputError("that file is no longer on offer")

    return write
