"""Does a plain contract take longer to solve for the features that it does not use?

python -m benchmarks.plain_contracts
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import COMMAND, in_turn, meets, show
from tests.support import ROOT
from tests.topics.support import as_toml

BEFORE_THE_FEATURES = "3370a3d"
NOISE = 1.05


def main(folder):
    old = folder / "old"
    subprocess.run(["git", "clone", "--quiet", ROOT, old], check=True)
    subprocess.run(["git", "-C", old, "checkout", "--quiet", BEFORE_THE_FEATURES], check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", old / "src"], check=True)
    plain = ({"kind": "whole_life", "age": 20 + n // 2, "amount": 1000} for n in range(100))
    (file := folder / "plain.toml").write_text(as_toml(*plain, interest_rate=0.04))
    solving = [*COMMAND, "solve", file, "--output-dir"]
    commands = {
        "100 plain contracts": [*solving, folder],
        f"at {BEFORE_THE_FEATURES}": ["env", f"PYTHONPATH={old / 'src'}", *solving, old],
    }
    show(timings := in_turn(commands, rounds=5))
    now, before = timings.values()
    return meets("now / before", now.seconds / before.seconds, NOISE)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
