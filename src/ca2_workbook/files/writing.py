"""Writing output so that nothing of the user's is lost.

Workbooks and documents are zip files. Each is sealed with the SHA-256 of its own bytes, kept as
the zip comment. Any program that saves it again breaks the seal, and then it is the user's.
"""

import errno
import hashlib
import io
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from ca2_workbook.errors import InputError

_SEAL_PREFIX = b"ca2-workbook sha256:"
_SEAL_LENGTH = len(_SEAL_PREFIX) + 64


def zipped(parts: Iterable[tuple[str, bytes | str]], effort: int = 6) -> bytes:
    """A zip file of these named parts. It holds no time of day, so two builds give the same."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in parts:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, effort)
    return file.getvalue()


def parts_of(file: io.BytesIO) -> Iterator[tuple[str, bytes]]:
    """The parts of a zip file that one of our libraries has just written."""
    with zipfile.ZipFile(file) as archive:
        yield from ((name, archive.read(name)) for name in archive.namelist())


def sealed(archive: bytes) -> bytes:
    """The zip file, which has no comment yet, with its seal."""
    body = archive[:-2] + _SEAL_LENGTH.to_bytes(2, "little")  # a zip ends on its comment's length
    return body + _seal(body)


def _seal(body: bytes) -> bytes:
    return _SEAL_PREFIX + hashlib.sha256(body).hexdigest().encode()


def ensure_replaceable(targets: Iterable[Path], inputs: Iterable[Path], force: bool) -> None:
    """Refuse to go on if writing would destroy an input, or someone's work without `force`."""
    sources = [source for source in inputs if source.exists()]
    problems = []
    for target in targets:
        try:
            if not target.exists():
                continue
            if target.is_dir():
                problems.append(f"{target} is a folder: move it, or use another --output-dir.")
            elif any(target.samefile(source) for source in sources):
                problems.append(
                    f"{target} is this build's own input and is never overwritten: "
                    "use another --output-dir."
                )
            elif not force and (objection := _objection(target)):
                problems.append(objection)
        except OSError as error:
            raise _cannot_write(target, error) from None
    if problems:
        raise InputError(*problems)


def _objection(target: Path) -> str:
    data = target.read_bytes()
    if data[-_SEAL_LENGTH:] != _seal(data[:-_SEAL_LENGTH]):
        return (
            f"{target} was changed after it was built, or was not written by ca2-workbook: "
            "move it, use another --output-dir, or add --force to overwrite it."
        )
    # Outside Windows an open file can be replaced, and the open copy would be saved over ours.
    locks = (f"~${target.name}", f"~${target.name[2:]}", f".~lock.{target.name}#")
    if any(target.with_name(lock).exists() for lock in locks):
        return (
            f"{target} is open in Excel, Word or LibreOffice: close it and try again. "
            "If it is not open, add --force."
        )
    return ""


def write_together(files: Mapping[Path, bytes]) -> None:
    """Replace every file atomically, or leave them all as they were."""
    staged: dict[Path, Path] = {}
    spares: dict[Path, Path] = {}
    replaced: list[Path] = []
    target = Path()
    try:
        for target, data in files.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = _beside(target, "new")
            _write_to_disk(staged[target], data)
            if len(files) > 1 and target.exists():
                spares[target] = _beside(target, "old")
                _write_to_disk(spares[target], target.read_bytes())
        for target, new in staged.items():
            new.replace(target)
            replaced.append(target)
    except BaseException as error:
        for done in replaced:
            if done in spares:
                spares.pop(done).replace(done)
            else:
                done.unlink()
        if isinstance(error, OSError):
            raise _cannot_write(target, error) from None
        raise
    finally:
        for leftover in (*staged.values(), *spares.values()):
            with suppress(OSError):
                leftover.unlink()


def write_new(target: Path, data: bytes) -> None:
    if os.path.lexists(target):
        raise InputError(f"{target} already exists: choose another name, or delete it first.")
    write_together({target: data})


def _beside(target: Path, suffix: str) -> Path:
    return target.with_name(f".{target.name[:100]}.{os.getpid()}{target.suffix}.{suffix}")


def _write_to_disk(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _cannot_write(target: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "the disk is full. Free some space"
    elif error.errno in (errno.ENOTDIR, errno.EEXIST):
        remedy = "a file is where its folder should be. Move that file"
    elif error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        remedy = "it is open in Excel or Word, or its folder is read-only. Close it"
    else:
        remedy = f"{error.strerror or error}. Put that right"
    return InputError(f"{target} cannot be written: {remedy}, or write to another folder.")
