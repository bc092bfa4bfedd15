"""Delimited and aligned text as cells."""

import csv
import io
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice, pairwise, takewhile

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import MOST_CELLS, damaged, too_large
from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.values import Entry, tidied
from ca2_workbook.tables.reading.ages import age_in
from ca2_workbook.tables.reading.grid import Grid, is_number
from ca2_workbook.tables.reading.headings import UNKNOWN, is_age_heading, is_symbol, meaning

Rows = dict[int, list[str]]  # by line number from 0

_WIDE_GAPS = re.compile(r"\S+(?:[ \u00a0\u202f\u2009]\S+)*")  # single spaces stay in a field
_ANY_GAP = re.compile(
    r'(?i:age x\b)|"[^"]*"(?!\S)|'
    r"[\S\u00a0\u202f\u2009]+(?: \([^()]{1,30}\)| [%‰](?!\S))?"  # a unit stays with its heading
)
# The same, but an age keeps the words round it, as in "under 1" or "80 ou mais".
_WORDED_AGES = re.compile(
    r"\A(?:[^\d\s]+ ){1,3}1(?: [^\d\s]+)?(?= +\d)|(?<!\S)\d{1,3}(?: [^\d\s]+){1,5}(?= +\d)|"
    + _ANY_GAP.pattern
)
_EUROSTAT = re.compile(r"(?:\w+,)+\w+\\\w+\t")
_GROUPED = re.compile(r"\S +\d{1,3} \d{3}(?!\d)")
# In order of preference.
_SPLITTERS: tuple[str | re.Pattern[str], ...] = ("\t", ";", "|", _WIDE_GAPS, _ANY_GAP, ",")
MOST_ROWS = 100_000
_AGES_ACROSS = 10  # so many on one line are a row of ages
_SAMPLE_LINES, _SAMPLE_WIDTH = 400, 5000


def text_grid(
    text: str, name: str, is_sound: Callable[[list[str]], bool] | None = None, ragged: bool = False
) -> Grid:
    """A file that holds no life table has no ages to show how it is split, so `is_sound` judges
    each line's fields. If its rows are `ragged`, they may stop short without lining up.
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\f", "")
    _require_within_limit(text.count("\n"), name)
    if _EUROSTAT.match(text[:200]):  # commas separate its labels, and letters flag its figures
        text = re.sub(r"(?m) [a-z]+$| [a-z]+(?=\t)", "", text).replace(",", "\t")
    lines = text.split("\n")
    if len(lines) - lines.count("") > MOST_ROWS:
        raise too_large(name, f"has more than {MOST_ROWS:,} rows")
    sample = [line[:_SAMPLE_WIDTH] for line in islice(filter(_has_digit, lines), _SAMPLE_LINES)]
    splitter = _first_sound(sample, is_sound) if is_sound else _best_for_ages(sample, lines)
    if isinstance(splitter, str):
        _require_within_limit(text.count(splitter) + len(lines), name)
        rows = _delimited(text, splitter, name)
    else:
        _require_within_limit(sum(1 for _ in islice(splitter.finditer(text), MOST_CELLS + 1)), name)
        rows = _aligned([line.expandtabs() for line in lines], splitter, name, ragged)
    if not is_sound:
        _mend_headings(rows, splitter == ",", name)
    cells: dict[Position, Entry] = {
        (row, column): field for row, fields in rows.items() for column, field in enumerate(fields)
    }
    return Grid(name, "", tidied(cells))


def _best_for_ages(sample: list[str], lines: list[str]) -> str | re.Pattern[str]:
    splitter = max(_SPLITTERS, key=lambda splitter: _split_quality(sample, splitter))
    if splitter is not _ANY_GAP:
        return splitter
    heads = [line[:_SAMPLE_WIDTH] for line in lines[:_SAMPLE_LINES]]
    return max(_ANY_GAP, _WORDED_AGES, key=lambda gaps: _lines_of_one_width(heads, gaps))


def _first_sound(sample: list[str], is_sound: Callable[[list[str]], bool]) -> str | re.Pattern[str]:
    """Not simply the soundest, since a title with a year in it splits well at its spaces."""
    in_order = sorted(_SPLITTERS, key=lambda splitter: not isinstance(splitter, str))
    sound = {one: sum(is_sound(_fields(line, one)) for line in sample) for one in in_order}
    return next((one for one in sound if 2 * sound[one] > max(sound.values())), in_order[0])


def _require_within_limit(cells: int, name: str) -> None:
    if cells > MOST_CELLS:
        raise too_large(name, f"has more than {MOST_CELLS:,} cells")


def _has_digit(text: str) -> bool:
    return re.search(r"\d", text) is not None


def _is_figure(field: str) -> bool:
    field = field.strip()
    return (is_number(field) or age_in(field) is not None) and not field.endswith(",")


def _is_data(fields: list[str]) -> bool:
    """Whether a line holds a number, and another or an age."""
    has_number = any(is_number(field.strip()) for field in fields)
    return has_number and len(list(islice(filter(_is_figure, fields), 2))) == 2


def _fields(line: str, splitter: str | re.Pattern[str]) -> list[str]:
    if isinstance(splitter, str):
        return next(csv.reader([line], delimiter=splitter, skipinitialspace=True))
    return [field.strip('"') for field in splitter.findall(line)]


def _split_quality(sample: list[str], splitter: str | re.Pattern[str]) -> tuple[int, int]:
    """How many lines it splits into valid numbers, and then how few it splits wrongly."""
    rows = [
        fields
        for line in sample
        if _is_data(fields := _fields(line, splitter))
        if isinstance(splitter, str) or not _is_note(fields)  # a title splits at spaces too
    ]
    mangled = sum(any(map(_is_mangled, fields)) for fields in rows)
    # Split at the space, "17,10 000.5" gives two numbers as well, but neither is an age.
    ages = [sum(map(_is_age, fields)) for fields in rows]
    # Where the ages run across the page, every line shares the one line of ages.
    has_ages = len(rows) if max(ages, default=0) >= _AGES_ACROSS else sum(map(bool, ages))
    return len(rows) + has_ages, -mangled


def _lines_of_one_width(lines: list[str], splitter: re.Pattern[str]) -> int:
    """How many lines, headings and all, it splits into the same number of fields."""
    widths = Counter(len(_fields(line, splitter)) for line in lines if line.strip())
    return max(widths.values(), default=0)


def _is_age(field: str) -> bool:
    return age_in(field.strip()) is not None and not _is_mangled(field)


def _is_mangled(field: str) -> bool:
    """Several numbers left together, the tail of a grouped one, or a cut through a quoted one."""
    is_cut = '"' in field or re.match(r"0\d\d", field) is not None
    return field[:1].isdigit() and (is_cut or not _is_figure(field))


def _delimited(text: str, separator: str, name: str) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows = {}
    try:
        for fields in filter(None, reader):
            rows[reader.line_num - 1] = fields
    except csv.Error as error:
        raise damaged(name, f"row {reader.line_num}: {error}") from None
    first = next((row for row, fields in rows.items() if _is_data(fields)), 0)
    above = max((row for row in rows if row < first), default=None)
    if above is not None and len(rows[above]) == 1:  # headings typed by hand over pasted figures
        rows[above] = _words_in_order(rows[above][0], len(rows[first]))
    if separator == "\t":  # people press Tab as often as it takes to line a column up
        used = {
            tuple(bool(field.strip()) for field in fields)
            for fields in rows.values()
            if _is_data(fields) or _is_heading(fields)
        }
        if len({sum(pattern) for pattern in used}) == 1 and len(used) > 1:
            return {row: [f for f in fields if f.strip()] for row, fields in rows.items()}
    return rows


def _is_heading(fields: list[str]) -> bool:
    return any(is_age_heading(text) or is_symbol(text) for text in map(str.strip, fields[:20]))


def _aligned(lines: list[str], splitter: re.Pattern[str], name: str, may_be_ragged: bool) -> Rows:
    """Fields go by their order where every row is full, and else by their place on the line."""
    words = {row: _fields(line, splitter) for row, line in enumerate(lines) if line.strip()}
    data = {
        row: list(splitter.finditer(lines[row]))
        for row, fields in words.items()
        if _is_data(fields) and not _is_note(fields)
    }
    spans = _merged(match.span() for found in data.values() for match in found)
    ends = [end for _, end in spans]
    width = max(map(len, data.values()), default=0)
    lined_up = bool(data) and all(
        len({bisect_right(ends, match.start()) for match in found}) == len(found)
        for found in data.values()
    )
    if splitter is not _WIDE_GAPS:
        _refuse_grouped_digits(lines, words, list(data), width, name)
    ragged = [row for row, found in data.items() if len(found) < width]
    if ragged and not lined_up and not may_be_ragged:
        raise InputError(
            f"{name}, row {ragged[0] + 1}: it has {len(data[ragged[0]])} values where other rows "
            f"have {width}, and the columns do not line up: separate them with tabs or semicolons."
        )
    if lined_up and (ragged or len(spans) == width):
        return {
            row: _placed(data[row], spans) if row in data else _words_over(lines[row], spans)
            for row in words
        }
    return {
        row: fields if row in data or fields[0].isdigit() else _words_in_order(lines[row], width)
        for row, fields in words.items()
    }


def _refuse_grouped_digits(
    lines: list[str], words: Rows, data: list[int], width: int, name: str
) -> None:
    """In "61 99 200", only a heading for each value shows that 99 200 is not one number."""
    grouped = [row for row in data if _GROUPED.search(lines[row])]
    headings = max((len(fields) for fields in words.values() if _is_heading(fields)), default=0)
    if 2 * len(grouped) > len(data) and headings < width:
        raise InputError(
            f"{name}, row {grouped[0] + 1}: spaces part both the columns and the digits of "
            f'"{lines[grouped[0]].strip()[:40]}": separate the columns with tabs or semicolons.'
        )


def _words_in_order(line: str, width: int) -> list[str]:
    """A line of headings as its fields; any other line whole."""
    phrases, words = _fields(line, _WIDE_GAPS), _fields(line, _ANY_GAP)
    if len(phrases) == width:
        return phrases
    functions = words[1 - width :]
    if width > 1 and len(functions) == width - 1 and all(map(is_symbol, functions)):
        return [" ".join(words[: 1 - width]), *functions]
    if len(words) == width and meaning((line,)) == UNKNOWN:
        return words
    return words if _is_heading(words) and len(words) <= width else [line]


def _words_over(line: str, spans: list[tuple[int, int]]) -> list[str]:
    """Headings, group labels or a title, over the columns that they belong to."""
    fields = _words_in_order(line, len(spans))
    if len(fields) == len(spans) or line.startswith('"'):
        return fields
    phrases = list(_WIDE_GAPS.finditer(line))
    if sum(start < phrases[0].end() for start, _ in spans) > 3 and len(phrases[0][0]) > 40:
        return [line]  # a title, whose later phrases label no column
    crowded = len(phrases) > 1 and _is_heading([phrase[0] for phrase in phrases])
    return _placed(list(_ANY_GAP.finditer(line)) if crowded else phrases, spans)


def _is_note(fields: list[str]) -> bool:
    return not _is_figure(fields[0]) and sum(f[:1].isalpha() and f != "NA" for f in fields) > 2


def _merged(spans: Iterator[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(set(spans)):
        if merged and start < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def _placed(found: list[re.Match[str]], spans: list[tuple[int, int]]) -> list[str]:
    """Each field in the first column that it overlaps, or else in the nearest."""
    fields = [""] * len(spans)
    ends = [end for _, end in spans]
    for match in found:
        after = min(bisect_right(ends, match.start()), len(spans) - 1)
        if after and spans[after][0] - match.end() > match.start() - ends[after - 1]:
            after -= 1
        fields[after] = f"{fields[after]} {match[0].strip(chr(34))}".strip()
    return fields


def _mend_headings(rows: Rows, commas: bool, name: str) -> None:
    """Deal with rows that have more fields than their headings."""
    top = takewhile(lambda row: _is_heading(rows[row]) or not _is_data(rows[row]), rows)
    headings = (row for row in top if _is_heading(rows[row]))
    heading = max(headings, key=lambda row: len(rows[row]), default=None)
    if heading is None or _is_data(rows[heading]) or len(rows[heading]) < 2:
        return
    width = len(rows[heading])
    if all(len(fields) <= width for fields in rows.values()):
        return
    body = {row: fields for row, fields in rows.items() if row > heading and _is_data(fields)}
    longer = [row for row, fields in body.items() if any(map(_is_figure, fields[width:]))]
    if not longer:
        return
    if _has_row_numbers(list(body.values()), width):
        rows[heading].insert(0, "")  # R writes no heading over its row numbers
    elif commas or len(longer) < len(body):
        raise InputError(
            f"{name}, row {longer[0] + 1}: {len(body[longer[0]])} values stand under {width} "
            "headings, so a number may have been split in two: give every column a heading, and "
            "put quotes round any number that holds the separator."
        )


def _has_row_numbers(body: list[list[str]], headings: int) -> bool:
    """Whether every row has one field too many, and starts with a count that is not its age."""
    if any(len(fields) != headings + 1 for fields in body):
        return False
    counters = [
        column
        for column in zip(*body, strict=True)
        if all(field.strip().isdigit() and len(field) < 9 for field in column)
        if {int(b) - int(a) for a, b in pairwise(column)} == {1}
    ]
    return len(counters) > 1 and counters[0][0] == body[0][0]
