"""Finding the model again, after sheets were renamed and rows and columns inserted or deleted.

Nothing in a file says that a line was inserted. So each cell gives clues that survive a move: a
label's words, a formula's form, who refers to it. Columns are matched on those, and then rows.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from itertools import product

from ca2_workbook.audit.alignment import Clues, LineMap, align, between
from ca2_workbook.audit.model import BuiltModel, ModelSheet, Paste, content_at, filled
from ca2_workbook.layout.record import ANY_WORDS, Record, SheetRecord, checksum
from ca2_workbook.spreadsheets.addresses import Position, Reference
from ca2_workbook.spreadsheets.formulas import mentioning, parse
from ca2_workbook.spreadsheets.values import Expression, Value
from ca2_workbook.spreadsheets.worksheet import Worksheet

# The weights of clues. A faint one only chooses between lines that are otherwise alike, so that
# other figures pasted over a table are not taken for a move.
_PLAIN, _READER, _FAINT = 1000, 200, 1
_LIKENESS_NEEDED = 0.8  # the share of its labels by which a renamed sheet is known
_ROWS, _COLUMNS = 0, 1

_Clue = tuple[int, Hashable]
_Formulas = Iterable[tuple[str, Position | None, str]]  # sheet, cell (none for a name), formula


def follow(
    record: Record, sheets: Sequence[Worksheet], names: Mapping[str, str], pastes: Sequence[Paste]
) -> BuiltModel:
    """Cells that were cut and pasted are no guide to their rows and columns, so are left out."""
    present = _by_built_name(record, sheets, names)
    model = BuiltModel(
        record,
        {name.upper(): ModelSheet(name, s, present.get(name)) for name, s in record.sheets.items()},
    )
    for paste, sheet in product(pastes, model):
        if sheet.name == paste.source:
            sheet.pasted |= dict.fromkeys(paste.places, paste)
        if sheet.present is paste.host:
            sheet.arrived |= dict.fromkeys(paste.places.values(), paste)
    disturbed = [(s, s.present) for s in model if s.present and not _placed_by_shape(s, s.present)]
    if not disturbed:
        return model
    built = (
        (sheet.built_name, at, cell.content)
        for sheet in model
        for at, cell in sheet.built.items()
        if isinstance(cell.content, Expression)
    )
    found = ((s.name, at, f) for s in present.values() for at, f in s.formulas.items())
    was = _Readers(built, record.names, {sheet.built_name for sheet, _ in disturbed})
    now = _Readers(found, names, {sheet.name for sheet, _ in disturbed})
    finders = [_Finder(sheet, worksheet, model, was, now) for sheet, worksheet in disturbed]
    for finder in finders:
        finder.find_columns_and_rows()
    # Rows that are all alike are told apart by their links, which needs the other sheets found.
    for finder in finders:
        if len(finders) > 1 and finder.could_be_misled:
            finder.find_rows_again()
    return model


def _by_built_name(
    record: Record, sheets: Sequence[Worksheet], names: Mapping[str, str]
) -> dict[str, Worksheet]:
    others = {sheet.name.upper(): sheet for sheet in sheets}
    present = {name: others.pop(name.upper()) for name in record.sheets if name.upper() in others}
    missing = [name for name in record.sheets if name not in present]
    if not missing or not others:
        return present
    # A library may rename a sheet but leave the formulas, which is then a real break.
    formulas = [*names.values(), *(f for s in sheets for f in s.formulas.values())]
    formulas = list(filter(mentioning(missing), formulas))
    still_named = {cells.sheet for formula in formulas for cells in parse(formula, "").references}
    words = {
        name: Counter(checksum(text) for text in sheet.values.values() if isinstance(text, str))
        for name, sheet in others.items()
    }
    likeness = [
        (_share_of_labels(record.sheets[built], words[other]), built, other)
        for built in missing
        if built.upper() not in still_named
        for other in others
    ]
    for share, built, other in sorted(likeness, key=lambda match: -match[0]):
        if share >= _LIKENESS_NEEDED and built not in present and other in others:
            present[built] = others.pop(other)
    return present


def _share_of_labels(built: SheetRecord, words: Counter[int]) -> float:
    known = Counter(total for total in built.labels.values() if total != ANY_WORDS)
    return (known & words).total() / max(1, known.total())


def _placed_by_shape(sheet: ModelSheet, present: Worksheet) -> bool:
    """The quick case: but for blank lines, just the same cells are filled, with the same labels."""
    was, now = sheet.in_use, filled(present) - sheet.arrived.keys()
    sheet.is_reshaped = was != now
    if len(was) != len(now):
        return False
    if was != now:
        axes = [[sorted({at[axis] for at in cells}) for cells in (was, now)] for axis in (0, 1)]
        if any(len(old) != len(new) for old, new in axes):
            return False
        sheet.rows, sheet.columns = (
            between(list(zip(old, new, strict=True)), old, new) for old, new in axes
        )
        if set(map(sheet.place, was)) != now:
            return False
    record = sheet.record
    places = ((at, sheet.place(at)) for at in record.labels if at in was)
    return all(place and record.has_label(at, present.values.get(place)) for at, place in places)


class _Readers:
    """The formulas and defined names that refer to some sheets."""

    def __init__(self, formulas: _Formulas, names: Mapping[str, str], sheets: set[str]) -> None:
        self.of: dict[str, set[tuple[Reference, Hashable]]] = {s.upper(): set() for s in sheets}
        self.spans: dict[str, set[range]] = {s: set() for s in self.of}  # rows read from afar
        self._reads: list[tuple[str, Position | None, Sequence[Reference]]] = []
        self.have_lost_cells = False
        mentions = mentioning(sheets)
        for sheet, at, formula in (*formulas, *(("", None, t) for t in names.values())):
            self.have_lost_cells |= "#REF!" in formula
            if sheet in sheets or mentions(formula):
                self._add(sheet, at, formula)

    @cached_property
    def lines(self) -> set[tuple[str, int, int]]:
        """The sheet, axis and number of each line at which a reference from another line ends."""
        return {
            (cells.sheet, axis, end)
            for sheet, at, references in self._reads
            for cells in references
            for axis, ends in enumerate(((cells.top, cells.bottom), (cells.left, cells.right)))
            for end in ends
            if not (at and cells.sheet == sheet and end == at[axis])
        }

    def _add(self, sheet: str, at: Position | None, formula: str) -> None:
        form, references = parse(formula, sheet)
        self._reads.append((own := sheet.upper(), at, references))
        for number, cells in enumerate(references):
            if cells.sheet in self.of:
                self.of[cells.sheet].add((cells, (form, number)))
                if cells.bottom > cells.top and cells.sheet != own:
                    self.spans[cells.sheet].add(range(cells.top, cells.bottom + 1))


class _Finder:
    def __init__(
        self, sheet: ModelSheet, present: Worksheet, model: BuiltModel, was: _Readers, now: _Readers
    ) -> None:
        self._sheet, self._model, self._was, self._now = sheet, model, was, now
        cells, sheet.is_reshaped = filled(present) - sheet.arrived.keys(), True
        self._contents = {at: content_at(present, at) for at in cells}

    @property
    def could_be_misled(self) -> bool:
        """Blank rows are inserted just where they are. Other changes may leave some doubt."""
        rows, used = self._sheet.rows, {row for row, _ in self._contents}
        return bool(rows.deleted) or any(row in block for block in rows.inserted for row in used)

    def find_columns_and_rows(self) -> None:
        clues = self._built_clues()
        self._find_columns(clues)
        self._find_rows(clues)

    def find_rows_again(self) -> None:
        self._find_rows(self._built_clues())

    def _find_columns(self, as_built: Mapping[Position, list[_Clue]]) -> None:
        built: dict[int, Counter[_Clue]] = defaultdict(Counter)
        present: dict[int, Counter[_Clue]] = defaultdict(Counter)
        for columns, cells, readers in (
            (built, as_built, self._was.of[self._sheet.built_name.upper()]),
            (present, self._present_clues, self._now.of[self._sheet.name.upper()]),
        ):
            listed: dict[int, list[_Clue]] = defaultdict(list)
            for (_, column), clues in cells.items():
                listed[column] += clues
            columns.update((column, Counter(clues)) for column, clues in listed.items())
            for read, reader in readers:
                if read.left == read.right and not read.is_one_cell and read.left in columns:
                    columns[read.left][_READER, reader] = 1
        self._sheet.columns = self._lines(built, present, _COLUMNS)

    def _find_rows(self, as_built: Mapping[Position, list[_Clue]]) -> None:
        columns = self._sheet.columns.places
        built = _by_row(as_built, columns, self._was.spans[self._sheet.built_name.upper()])
        same = {now: now for now in columns.values()}
        present = _by_row(self._present_clues, same, self._now.spans[self._sheet.name.upper()])
        self._sheet.rows = self._lines(built, present, _ROWS)

    def _lines(self, built: Clues, present: Clues, axis: int) -> LineMap:
        """A line of which nothing is recognised was cleared, unless references to it went too."""
        used = {at[axis] for at in self._contents}
        lines, recognised = align(built, present, used)
        working = {at[axis] for at in self._sheet.built}
        old, new = self._sheet.built_name.upper(), self._sheet.name.upper()

        def was_deleted(line: int, place: int) -> bool:
            if (new, axis, place) in self._now.lines:
                return False
            if self._now.have_lost_cells and (old, axis, line) in self._was.lines:
                return True
            return line > max(recognised, default=-1) and line in working and place not in used

        unknown = (built.keys() - recognised) & lines.places.keys()
        return lines.without({line for line in unknown if was_deleted(line, lines.places[line])})

    def _built_clues(self) -> dict[Position, list[_Clue]]:
        sheet = self._sheet
        contents = {at: c.content for at, c in sheet.built.items() if at in sheet.in_use}
        clues = _clues(
            contents, sheet.built_name, self._was, cache(lambda r: self._model.follow(r)[1])
        )
        labels = sheet.record.labels.items()
        return clues | {at: _label_clues(total) for at, total in labels if at in sheet.in_use}

    @cached_property
    def _present_clues(self) -> dict[Position, list[_Clue]]:
        return _clues(self._contents, self._sheet.name, self._now, lambda reference: reference)


def _clues(
    contents: Mapping[Position, Value],
    sheet: str,
    readers: _Readers,
    as_now: Callable[[Reference], Reference],
) -> dict[Position, list[_Clue]]:
    own, clues = sheet.upper(), {}
    for at, content in contents.items():
        given: list[_Clue]
        if isinstance(content, Expression):
            form, references = parse(content, sheet)
            links = [
                (_FAINT, as_now(r)) for r in references if r.sheet != own and r.top == r.bottom
            ]
            given = [(_PLAIN, form), *links]
        elif isinstance(content, str):
            given = _label_clues(checksum(content))
        else:
            given = [(_PLAIN, "a number"), (_FAINT, f"{content:.12g}")]
        clues[at] = given
    for read, reader in readers.of[own]:
        if read.is_one_cell and (read.top, read.left) in clues:
            clues[read.top, read.left].append((_READER, reader))
    return clues


def _label_clues(total: int) -> list[_Clue]:
    return [(_READER, ANY_WORDS)] if total == ANY_WORDS else [(_PLAIN, total), (_READER, ANY_WORDS)]


def _by_row(
    cells: Mapping[Position, list[_Clue]], columns: Mapping[int, int], spans: set[range]
) -> Clues:
    """Each row's clues, with today's column for each."""
    rows: dict[int, list[_Clue]] = {}
    for (row, column), clues in cells.items():
        held = rows.setdefault(row, [])
        if column in columns:
            held += [(weight, (columns[column], clue)) for weight, clue in clues]
    for row, held in rows.items():  # this tells a table from a copy of it
        if held and any(row in span for span in spans):
            held.append((_FAINT, "read from another sheet"))
    return {row: Counter(clues) for row, clues in rows.items()}
