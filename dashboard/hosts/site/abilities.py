"""What a site's engine can compute, found by running it."""

import hashlib
import math
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from tqdm import tqdm

from dashboard.components.packets import unpack
from dashboard.hosts.engine.packing import own_code, pack_engine, versions
from dashboard.hosts.engine.parts import Parts
from dashboard.hosts.engine.running import run_trial
from dashboard.hosts.site.folder import Files, SiteFolder, key_of
from dashboard.shell.stored import add_file

Readouts = Sequence[tuple[str, str]]
_NUMBER = re.compile(r"[-−]?\d[\d,]*\.?\d*(?:e[-−+]?\d+)?")
# A readout has up to five digits. Below the second number it is a residual, which is all round-off.
_RELATIVE, _ROUND_OFF = 2e-4, 1e-7


@dataclass
class Abilities:
    """The engine's files by role, and its readouts for each link that it computes; none if that is long work."""

    files: Files = field(default_factory=dict)
    readouts: dict[str, Readouts] = field(default_factory=dict)
    lacking_options: list[str] = field(default_factory=list)
    lacking_files: list[str] = field(default_factory=list)

    def computes(self, link: str) -> bool:
        return link in self.readouts


def try_engine(site: SiteFolder, parts: Parts, links: Sequence[str]) -> Abilities:
    """Pack the engine and have it try some links, unless the last build did the same."""
    wheels = {name: hashlib.sha256(data).hexdigest() for name, data in parts.wheels.items()}
    key, links = key_of(own_code(), versions(), wheels), list(dict.fromkeys(links))
    with tqdm(desc="Trying the engine", total=2, bar_format="{l_bar}{bar}| {elapsed}", delay=1) as progress:
        if not (packed := site.recall(key)):
            data: Files = {}
            packed = site.keep(
                key, {role: add_file(data, one) for role, one in pack_engine(parts).items()}, data
            )
        files = {role: packed[1][name] for role, name in sorted(packed[0].items())}
        progress.update()
        if not (tried := site.recall(key := key_of(key, links))):
            opened = {
                role: one if role.startswith("+") else zlib.decompress(one) for role, one in files.items()
            }
            tried = site.keep(key, unpack(run_trial(opened, "abilities", links)), {})
        progress.update()
    outcomes = zip(links, tried[0]["outcomes"], strict=True)
    readouts = {link: outcome for link, outcome in outcomes if not isinstance(outcome, str)}
    return Abilities(files, readouts, tried[0]["options"], tried[0]["files"])


def agrees(native: Readouts, computed: Readouts) -> bool:
    """Whether the engine's readouts, if it has any, are the native ones but for round-off."""
    values = dict(computed)
    return not computed or all(label in values and _is_same(value, values[label]) for label, value in native)


def _is_same(first: str, second: str) -> bool:
    def numbers(text: str) -> list[float]:
        return [float(one.replace("−", "-").replace(",", "")) for one in _NUMBER.findall(text)]

    if _NUMBER.sub("", first) != _NUMBER.sub("", second):
        return False
    pairs = zip(numbers(first), numbers(second), strict=False)
    return all(math.isclose(*pair, rel_tol=_RELATIVE, abs_tol=_ROUND_OFF) for pair in pairs)
