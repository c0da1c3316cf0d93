"""Zip files: workbooks, and archives of other inputs."""

import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.detect import syntax_of
from pmviz.formats.limits import WORKBOOK_GROWTH, check_whole
from pmviz.formats.source import Source, stream_of
from pmviz.messages import note

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_SYSTEM_FILE = re.compile(r"(^|/)(__MACOSX/|\.[^/]|_SUCCESS$|Thumbs\.db$)")
_PROSE = re.compile(r"(?i)(^|/)(readme|licen[cs]e|notice|citation)[^/]*$|\.(md|rst|docx?|pptx?|py|r|ipynb|bib)$")


class Archive:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._path = source.own_file() or source.saved(source.chunks())
        with _refusing_damage():
            self._zip = source.held.enter_context(zipfile.ZipFile(self._path))
        self._names = [entry.filename for entry in self._zip.infolist() if not entry.is_dir()]

    def is_workbook(self) -> bool:
        return not _WORKBOOK_PARTS.isdisjoint(self._names)

    def workbook(self) -> str:
        """Returns the workbook's path. Its sheets will be held whole, so their unzipped size is checked first."""
        check_whole(sum(entry.file_size for entry in self._zip.infolist()), WORKBOOK_GROWTH)
        return self._path

    def folder_of(self, file: str) -> list[str]:
        """Returns the folders that hold a file of this name, each with its closing slash."""
        return [name.removesuffix(file) for name in self._names if name.rpartition("/")[2] == file]

    def member(self, name: str) -> Source:
        if name not in self._names:
            raise PmvizError(f"the archive has no file {quoted(name)}")
        with _refusing_damage():
            stream = self._source.held.enter_context(self._zip.open(name))
        shown = f"{self._source.name} ({name})" if self._source.name else name
        member = Source(stream_of(_refusing_damage()(stream.read)), None, self._source.held, shown)
        member.encoding = self._source.encoding
        return member

    def data_files(self) -> list[Source]:
        """Returns the logs and models in the order of their names, without files such as a README."""
        names = sorted({name for name in self._names if not _SYSTEM_FILE.search(name)})
        if len(names) == 1:
            return [self.member(names[0])]
        members = {name: self.member(name) for name in names if not _PROSE.search(name)}
        members = {name: member for name, member in members.items() if _is_readable(member)}
        if not members:
            raise PmvizError("the archive has no log and no model", hint=f"It holds {listed(names) or 'nothing'}.")
        others = [name for name in names if name not in members]
        note(f"read {listed(members)} from the archive" + (f", and left out {listed(others)}" if others else ""))
        return list(members.values())


def _is_readable(member: Source) -> bool:
    try:
        syntax_of(member.head, member.encoding)
    except PmvizError:
        return False
    return True


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    # zipfile raises a RuntimeError for a missing password, and for a method of compression that it lacks.
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError) as error:
        reason = "it needs a password" if "encrypted" in str(error) else str(error)[:100] or "it is cut off"
        raise PmvizError(f"the zip archive or workbook cannot be read ({reason})") from None
