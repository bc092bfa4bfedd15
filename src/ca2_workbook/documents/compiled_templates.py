"""Compiled templates, kept between runs in the user's temporary folder, as .pyc files are kept."""

from contextlib import suppress
from hashlib import sha256
from pickle import UnpicklingError

import jinja2
from jinja2.bccache import Bucket


class CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Jinja notices an edited template. `made_with` is whatever else affects the compiling."""

    def __init__(self, made_with: bytes) -> None:
        digest = sha256(jinja2.__version__.encode() + made_with).hexdigest()[:16]
        super().__init__(pattern=f"ca2_workbook_{digest}_%s.cache")

    # A damaged file or a full disk must not stop a build.

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, UnpicklingError, EOFError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)
