"""The record of a reading (読込結果): each thing that a user gave is used, not used, or in doubt."""

import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from nenkin.errors import InputError
from nenkin.language import Text, system_language
from nenkin.results import Column, ResultTable
from nenkin.words import fold

Treatment = Literal["used", "not_used", "in_doubt"]
OUTCOMES: dict[Treatment, Text] = {
    "in_doubt": Text("In doubt", "要確認"),
    "used": Text("Used", "使用"),
    "not_used": Text("Not used", "不使用"),
}
CENSUS_INPUT, PLAN_INPUT = Text("census", "人員データ"), Text("plan", "制度の設定")
_NOTHING = Text("", "")


@dataclass(frozen=True)
class Entry:
    """What became of one column, setting or group of rows, which the user knows as `name`.

    A doubt has a `remedy`, which names the setting that settles it. It is `grave` if the result would almost surely
    be wrong. `source` is the input that it belongs to: census, plan, or the key of a table.
    """

    outcome: Treatment
    name: str
    text: Text
    remedy: Text = _NOTHING
    grave: bool = False
    source: Text = _NOTHING

    @property
    def finding(self) -> Text:
        return self.text + Text(" ", "") + self.remedy if self.remedy.en else self.text

    @property
    def note(self) -> Text:
        """The finding, for a list in which nothing else says which table it is about."""
        if self.source in (_NOTHING, CENSUS_INPUT, PLAN_INPUT):
            return self.finding
        return self.source + Text(": ", "：") + self.finding


def used(name: str, text: Text) -> Entry:
    return Entry("used", name, text)


def not_used(name: str, text: Text | None = None) -> Entry:
    return Entry("not_used", name, text or Text("It does not bear on the result.", "計算には使用していません。"))


def doubt(name: str, text: Text, remedy: Text | None = None, *, grave: bool = False) -> Entry:
    """Unless there is a better `remedy`, the user settles it by listing `name` in the setting `confirmed`."""
    confirm = Text(
        f'If this is meant, add "{name}" to the setting confirmed.',
        f"このままでよければ、設定項目 confirmed に「{name}」を加えてください。",
    )
    return Entry("in_doubt", name, text, remedy or confirm, grave)


@dataclass(frozen=True)
class Record:
    """Entries in the order in which they were found. Make one with `Record.of`, and join two with `+`."""

    entries: tuple[Entry, ...] = ()

    @classmethod
    def of(cls, entries: Iterable[Entry], source: Text | None = None) -> "Record":
        return cls(tuple(replace(entry, source=source) if source else entry for entry in entries))

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __add__(self, other: "Record") -> "Record":
        return Record(self.entries + other.entries)

    def having(self, outcome: Treatment) -> list[Entry]:
        return [entry for entry in self if entry.outcome == outcome]

    @property
    def notes(self) -> tuple[Text, ...]:
        """The doubts that are still open."""
        return tuple(entry.note for entry in self.having("in_doubt"))

    def settled(self, confirmed: Collection[str]) -> "Record":
        """The record without the doubts that the user has `confirmed` by name. They stay on it, marked so."""
        names = set(map(fold, confirmed))

        def settle(entry: Entry) -> Entry:
            if entry.outcome != "in_doubt" or not names & {fold(entry.name), fold(f"{entry.source.en}.{entry.name}")}:
                return entry
            return Entry("used", entry.name, Text("Confirmed: ", "確認済み：") + entry.text, source=entry.source)

        return Record.of(map(settle, self))

    def refuse_doubts(self, *, strict: bool) -> None:
        """Refuse the grave doubts or, if `strict`, all of them."""
        open_doubts = self.having("in_doubt")
        lines = [entry.note for entry in open_doubts if strict or entry.grave]
        if strict and not all(entry.grave for entry in open_doubts):
            count = len(lines)
            lines.insert(
                0,
                Text(
                    f"strict is set, and {count} {'doubt is' if count == 1 else 'doubts are'} open.",
                    f"strict（厳格モード）が指定されており、確認事項が{count}件残っています。",
                ),
            )
        if lines:
            raise InputError.of(Text.same("\n  ").join(lines))

    def accepted(self, confirmed: Collection[str], *, strict: bool = False) -> "Record":
        """The record with the `confirmed` doubts settled. A doubt that may not stay open is refused."""
        settled = self.settled(confirmed)
        settled.refuse_doubts(strict=strict)
        return settled

    def warn(self, place: str) -> None:
        """Give each open doubt to a Python program as a warning."""
        for note in self.notes:
            warnings.warn(f"{place}: {note(system_language())}", stacklevel=3)

    def in_order(self) -> list[Entry]:
        """Doubts first, then what was used, then what was not."""
        return [entry for outcome in OUTCOMES for entry in self.having(outcome)]

    def table(self) -> ResultTable:
        entries = self.in_order()
        return ResultTable(
            Column("outcome", Text("Outcome", "扱い"), [OUTCOMES[entry.outcome] for entry in entries]),
            Column("source", Text("Input", "入力"), [entry.source for entry in entries]),
            Column("name", Text("Column or setting", "列・設定項目"), [entry.name for entry in entries]),
            Column("finding", Text("Finding", "内容"), [entry.finding for entry in entries]),
        )
