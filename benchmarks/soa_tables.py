"""Read every XTbML file in pymort, and compare each reading with pymort's own.

python -m benchmarks.soa_tables [--list]
"""

import re
import sys
from collections import Counter

from pymort import MortXML

from ca2_workbook.errors import InputError
from ca2_workbook.tables.sources import load_table, soa_folder

REASONS = {
    "is not a life table": "not mortality (lapses, claims, improvement scales and the like)",
    "no ultimate rates": "two-dimensional, with no ultimate rates",
    "abridged": "abridged",
    "outside 0 to 1": "a rate outside 0 to 1",
    "lx rises": "lx rises",
    "is missing|has no value": "a missing age",
    "is repeated": "a repeated age",
}


def outcome(path):
    source = f"soa:{path.stem[1:]}"
    try:
        return ("read" if agrees(path, load_table(source)) else "MISREAD"), ""
    except InputError as refusal:
        message = str(refusal)
    if "Choose one with" not in message:
        reason = next((name for text, name in REASONS.items() if re.search(text, message)), None)
        return f"refused: {reason or 'OTHER'}", message
    for sheet, column in re.findall(
        r"^  (?:--sheet (\S+) ?)?(?:--column (\S+))? +\(", message, re.M
    ):
        try:
            table = load_table(source, sheet or None, column or None)
        except InputError as refusal:
            message = str(refusal)
            continue
        if not agrees(path, table, sheet, column):
            return "MISREAD", f"{sheet} {column}"
        message = ""
    return "several tables: asks which, and reads or refuses each", message


def agrees(path, table, sheet="", column=""):
    theirs = (
        MortXML(path.read_text(encoding="utf-8-sig")).Tables[int(sheet or 0) - 1].Values["vals"]
    )
    if column:
        theirs = theirs.xs(int(column), level=1)
    ages = range(table.first_age, table.first_age + len(table.values))
    return dict(zip(ages, table.values, strict=True)) == theirs.dropna().to_dict()


if __name__ == "__main__":
    outcomes = {path.name: outcome(path) for path in sorted(soa_folder().glob("*.xml"))}
    if "--list" in sys.argv:
        for name, (result, message) in outcomes.items():
            print(name, result, message, sep="\t")
    counts = Counter(result for result, _ in outcomes.values())
    for result, count in counts.most_common():
        print(f"{count:6} {result}")
    print(f"{counts.total():6} in all")
    sys.exit("MISREAD" in counts)
