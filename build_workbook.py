"""Build the Project L3 deliverable from this checkout. The same as `ca2-workbook build`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent / "src"))
    from ca2_workbook.cli import program

    sys.argv.insert(1, "build")
    program()
