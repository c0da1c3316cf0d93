"""Follows a table of statuses as another program writes it."""

import secrets
import time
from pathlib import Path

from pmviz.errors import PmvizError
from pmviz.formats.statuses import read_statuses
from pmviz.messages import Listener, listening

_SECONDS_TO_SETTLE = 0.15  # A file that stays the same for this long is taken to be fully written.


class _Silent(Listener):
    def warn(self, text: str) -> None:
        """Drops warnings, since the file is read again every second and would repeat them."""


class StatusFile:
    """`statuses` is the last good state. `stale` says why it may be out of date.

    Each state has a `version` that no other has, so a page can go by it after the server has been started again.
    """

    def __init__(self, path: str) -> None:
        self.path = path
        self.statuses: dict[str, str] = {}
        self.stale: str | None = None
        self.version = secrets.token_hex(8)
        self._good = b""

    def refresh(self) -> None:
        try:
            data = Path(self.path).read_bytes()
            if not data or data != self._good:
                self._take(data)
            self.stale = None
        except OSError as error:
            self.stale = f"cannot read {self.path}: {error.strerror}"
        except PmvizError as error:
            self.stale = f"{self.path}: {str(error).splitlines()[0]}"

    def _take(self, data: bytes) -> None:
        time.sleep(_SECONDS_TO_SETTLE)
        if Path(self.path).read_bytes() != data:
            raise PmvizError("it is being written")
        with listening(_Silent()):
            statuses = read_statuses(data)
        # A table that is cut off can still be read. The cut shows by a last line with no end, or by missing last rows.
        if self._good.startswith(data) or (not _is_closed(data) and _is_closed(self._good)):
            raise PmvizError("it is cut off")
        if statuses != self.statuses:
            self.statuses, self.version = statuses, secrets.token_hex(8)
        self._good = data


def _is_closed(data: bytes) -> bool:
    return data.rstrip(b"\0").endswith((b"\n", b"\r", b"}", b"]"))
