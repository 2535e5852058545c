"""Read a saved page as its script does."""

import base64
import json
import re
import zlib

from dashboard.components.packets import opened


def index_of(html):
    return json.loads(re.search(r'id="index">(.*?)</script>', html)[1])


def saved_file(html, name):
    return opened(zlib.decompress(base64.b64decode(index_of(html)["files"][name])))


def saved_views(html):
    return [saved_file(html, view["file"]) for view in index_of(html)["views"]]
