"""What a file gives for one question, and the basis that its questions have between them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ca2_workbook.basis import TABLE_READERS, Basis
from ca2_workbook.errors import InputError
from ca2_workbook.settings.values import shown
from ca2_workbook.tables.laws import Law
from ca2_workbook.tables.life_table import LifeTable
from ca2_workbook.tables.sources import flags_as_keys, load_table, table_file
from ca2_workbook.topics.question import Identity
from ca2_workbook.topics.shared.interest import Interest
from ca2_workbook.topics.shared.mortality import Mortality, law_table

_RATE = "interest_rate"


@dataclass
class SharedBasis:
    """It holds only what the questions have asked for."""

    exam: Basis  # whose table and interest serve where a file gives none
    folder: Path  # where a table's path starts from
    tables: dict[str, Mortality | None] = field(default_factory=dict)  # None if it was refused
    files: list[Path] = field(default_factory=list)  # that were read, and must not be overwritten
    interest: Interest | None = None  # the workbook's own, if a question follows it
    first_interest: Interest | None = None  # or else the rate for the life tables' factors


@dataclass
class Given:
    identity: Identity
    typed: Mapping[str, object]  # the block, as it is written
    own: Mapping[str, Any]  # the same, once read
    defaults: Mapping[str, Any]  # from the top of the file
    shared: SharedBasis
    passed_over: set[str] = field(default_factory=set)  # keys that cannot apply to it
    assumes_interest: bool = False

    @property
    def settings(self) -> dict[str, Any]:
        # The default sheet and column belong to the default table.
        replaced = TABLE_READERS if "table" in self.own else {}
        defaults = {key: setting for key, setting in self.defaults.items() if key not in replaced}
        return {
            k: setting
            for k, setting in {**defaults, **self.own}.items()
            if k not in self.passed_over
        }

    def pass_over(
        self, reasons: Mapping[str, str], is_harmless: Callable[[str, Any], bool]
    ) -> list[str]:
        """Drop these keys. Each that the block itself gives is a problem, unless it is harmless."""
        self.passed_over.update(reasons)
        return [
            f"{key} = {shown(self.typed[key])}, but {reason}."
            for key, reason in reasons.items()
            if key in self.own and not is_harmless(key, self.own[key])
        ]

    def interest(self) -> tuple[Interest, bool]:
        """Its interest, and whether that is its own. If not, it follows the workbook's cell."""
        shared, default = self.shared, self.defaults.get(_RATE)
        rate = self.settings.get(_RATE) or Interest(((1, shared.exam.interest_rate),))
        # The workbook has one ordinary rate. Any other default becomes each question's own.
        is_own = _RATE in self.own or rate != rate.first or not rate.is_ordinary
        first = (default or rate.effective).first
        if not is_own:
            shared.interest = first
        elif first.is_ordinary and not shared.first_interest:
            shared.first_interest = first
        self.assumes_interest |= not default and not is_own
        return (rate, True) if is_own else (rate.effective, False)

    def life_table(self) -> Mortality:
        """Raises InputError if it cannot be read, with the reason for its first user only."""
        settings, tables = {"table": self.shared.exam.table} | self.settings, self.shared.tables
        choice = [settings.get(key) for key in ("table", "sheet", "column", "holds")]
        if (key := repr(choice)) not in tables:
            tables[key] = None
            tables[key] = self._loaded(len(tables), *choice)
        if mortality := tables[key]:
            return mortality
        raise InputError

    def _loaded(self, number: int, source: Any, sheet: Any, column: Any, holds: Any) -> Mortality:
        if isinstance(source, LifeTable):
            return Mortality(number, source)
        if isinstance(source, Law):
            return Mortality(number, law_table(source), source)
        try:
            table = load_table(source, sheet, column, self.shared.folder, holds)
        except InputError as error:
            raise InputError(f"table: {flags_as_keys(str(error))}") from None
        self.shared.files += filter(None, [table_file(source, self.shared.folder)])
        return Mortality(number, table)
