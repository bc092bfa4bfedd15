"""A running LibreOffice, in which to make real edits."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from tests.engines import installed, soffice

SCRIPT = Path(__file__).with_name("office_script.py")


@contextmanager
def office(folder):
    """Gives a function that opens a file, makes edits such as ("insert", ...) and saves a copy."""
    python = installed("/usr/bin/python3")  # the system's, which has python3-uno
    command = [python, "-I", SCRIPT, soffice(), folder / "profile"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as script:

        def edit(source, edits, name="edited.xlsx"):
            source = shutil.copy(source, folder / f"opened{source.suffix}")  # opening locks it
            print(
                json.dumps([str(source), edits, str(folder / name)]), file=script.stdin, flush=True
            )
            assert script.stdout.readline() == "saved\n", "is python3-uno installed?"
            return folder / name

        yield edit
