"""A sweep's table on disk. It only grows, so whatever stops a run leaves the start of the full table."""

import csv
import os
from pathlib import Path

from elastica.atlas.grid import INPUTS, Grid
from elastica.atlas.sweeps import COLUMNS, Outcome, tabulated
from elastica.errors import ElasticaError, InputError
from elastica.io import table_to_csv

_HEADER = table_to_csv(dict.fromkeys(COLUMNS, ()))
_LONGEST_LINE = 10_000


class Journal:
    """The CSV file of a grid, with `converged[i]` for each of the rows that it holds already.

    A file that holds anything else is refused and left as it is.
    """

    def __init__(self, path: Path, grid: Grid) -> None:
        self.path, self.grid = path, grid
        self.converged: list[bool] = []
        self._whole_bytes = self._seen_bytes = 0
        if path.exists():
            if not path.is_file():
                raise InputError(f"{path} is not a file")
            self._read()

    def __len__(self) -> int:
        return len(self.converged)

    def append(self, outcomes: list[Outcome]) -> None:
        """Add the next rows, in place of a line that an interruption cut short."""
        table = tabulated(self.grid.points[len(self) : len(self) + len(outcomes)], outcomes)
        lines = table_to_csv(table)[len(_HEADER) if self._whole_bytes else 0 :]
        with self.path.open("ab") as file:
            if file.tell() != self._seen_bytes:
                raise ElasticaError(f"{self.path} changed during the sweep; is another one writing to it?")
            if self._seen_bytes > self._whole_bytes:
                file.truncate(self._whole_bytes)
            file.write(lines)
            file.flush()
            os.fsync(file.fileno())
        self._whole_bytes = self._seen_bytes = self._whole_bytes + len(lines)
        self.converged += table["converged"].tolist()

    def _read(self) -> None:
        with self.path.open("rb") as file:
            header = file.readline(_LONGEST_LINE)
            if header.rstrip() != _HEADER.rstrip() and not _HEADER.startswith(header):
                raise self._refusal("is not the table of a sweep")
            if header.endswith(b"\n"):
                self._whole_bytes = len(header)
                while (line := file.readline(_LONGEST_LINE)).endswith(b"\n"):
                    self.converged.append(self._checked(line))
                    self._whole_bytes += len(line)
                if line and (len(line) == _LONGEST_LINE or len(self) == len(self.grid)):
                    raise self._refusal(f"holds something else on line {len(self) + 2}")
            self._seen_bytes = file.tell()

    def _checked(self, line: bytes) -> bool:
        """Return whether the next row converged, having checked that it is this grid's."""
        if len(self) == len(self.grid):
            raise self._refusal(f"has more rows than this sweep's {len(self.grid):,}")
        try:
            row = dict(zip(COLUMNS, next(csv.reader([line.decode()])), strict=True))
            saved, converged = (
                [float(row[name]) for name in INPUTS],
                ("false", "true").index(row["converged"]),
            )
        except (ValueError, csv.Error):
            raise self._refusal(f"is damaged on line {len(self) + 2}") from None
        for name, value, wanted in zip(INPUTS, saved, self.grid.points[len(self)].tolist(), strict=True):
            if value != wanted:
                raise self._refusal(
                    f"is from another sweep: line {len(self) + 2} has {name} = {value}, not {wanted}"
                )
        return bool(converged)

    def _refusal(self, fault: str) -> InputError:
        return InputError(f"{self.path} {fault}; delete it, or choose another output")
