"""The values of all of a book's formulas."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, CellError, Value
from nenkin.language import Text
from nenkin_addin.catalogue import catalogue
from nenkin_workbooks.headless.addresses import Area, Position, address_of, placed, with_corners_in_order
from nenkin_workbooks.headless.book import Book, Place, Problem, Sheet, UnsupportedError
from nenkin_workbooks.headless.calls import CALL, Calls
from nenkin_workbooks.headless.causes import Causes, label
from nenkin_workbooks.headless.engine import Engine
from nenkin_workbooks.headless.lookups import LOOK_UP, NEAREST, Lookups
from nenkin_workbooks.headless.ranges import HOLD, SCRATCH, Held
from nenkin_workbooks.headless.rewriting import ADDRESS, Rewriter, Rewritten
from nenkin_workbooks.headless.signatures import CHECKED
from nenkin_workbooks.headless.spills import ITEM, KEEP, Arrays, saved_areas
from nenkin_workbooks.headless.substitutes import SUBSTITUTES

_MOST_CELLS_SPANNED = 100_000_000
_MOST_ROUNDS = 30
_FEWEST_TO_REHEARSE = 500


@dataclass(frozen=True)
class Calculated:
    book: Book
    values: dict[Sheet, dict[Position, Cell]]
    """The result in every cell that has a formula or lies under one."""
    areas: dict[Place, Area]
    """The cells that each array formula fills."""
    need_addin: set[Place]
    """The formulas that call our functions, or name the spill of one that does."""
    unknown: set[Place]
    """The cells whose values only Excel can find."""
    problems: tuple[Problem, ...]
    warnings: tuple[Text, ...]

    def read(self, sheet: Sheet, area: Area) -> Value:
        """One cell, or rows of them."""
        values, columns = self.values[sheet], range(area.left, area.right + 1)
        rows = tuple(
            tuple(values.get((row, column), sheet.values.get((row, column))) for column in columns)
            for row in range(area.top, area.bottom + 1)
        )
        return rows if area.size > 1 else rows[0][0]


def calculate(book: Book) -> Calculated:
    held, wanted = Held(), saved_areas(book)
    calls = Calls(held)
    for _ in range(_MOST_ROUNDS):
        attempt = _Round(book, held, calls, Arrays(book, wanted))
        found = attempt.run()
        if found == wanted:
            return attempt.outcome()
        wanted = found
    raise InputError(
        f"the sizes of spilled ranges still change after {_MOST_ROUNDS} calculations.",
        f"{_MOST_ROUNDS}回計算してもスピル範囲の大きさが確定しません。",
    )


class _Round:
    """One calculation, on an assumption about the size of each spill."""

    def __init__(self, book: Book, held: Held, calls: Calls, arrays: Arrays) -> None:
        self._book, self._calls, self._arrays = book, calls, arrays
        self._held, self._lookups = held, Lookups(held)
        held.rows.clear()
        self._rewriter = Rewriter(book, held, calls, self._lookups, arrays.areas)
        self._engine = Engine(
            SUBSTITUTES
            | {
                CALL: calls.call,
                HOLD: held.hold,
                LOOK_UP: self._lookups.look_up,
                NEAREST: self._lookups.nearest,
                KEEP: arrays.keep,
                ITEM: arrays.item,
                ADDRESS: self._rewriter.address,
            }
        )
        self._rewritten: dict[Place, Rewritten] = {}
        self._unsupported: dict[Place, CellError] = {}
        self._formulas = {sheet: dict(self._engine_formulas(sheet)) for sheet in book.sheets.values()}
        ours = catalogue().keys()
        self._need_addin = {place for place, each in self._rewritten.items() if not ours.isdisjoint(each.functions)}

    def run(self) -> dict[Place, Area]:
        """Calculate, and return the areas that the array formulas turn out to need."""
        engine, calls = self._engine, self._calls
        _check_extent([*sheet.values, *formulas] for sheet, formulas in self._formulas.items())
        for name in (*(sheet.name for sheet in self._formulas), SCRATCH):
            engine.add_sheet(name)
        for sheet, formulas in self._formulas.items():
            engine.set_values(sheet.name, sheet.values)
            engine.set_formulas(sheet.name, formulas)
        engine.set_formulas(
            SCRATCH, {(row, 1): f"{HOLD}({with_corners_in_order(area)})" for area, row in self._held.rows.items()}
        )
        if len(self._need_addin) >= _FEWEST_TO_REHEARSE:
            calls.rehearsing = True
            engine.calculate()
            calls.answer_noted()
        calls.rehearsing = False
        calls.errors.clear()
        calls.cut_short.clear()
        self._lookups.unknown.clear()
        engine.calculate()
        return self._arrays.found() | {p: a for p, a in self._arrays.areas.items() if p in self._unsupported}

    def outcome(self) -> Calculated:
        values = {sheet: self._engine.values(sheet.name, formulas) for sheet, formulas in self._formulas.items()}
        for cells in values.values():
            cells.update(
                {at: CellError("#NUM!") for at, v in cells.items() if type(v) is float and not math.isfinite(v)}
            )
        causes = Causes(self._book, self._engine, values)
        roaming = [place for place, each in self._rewritten.items() if each.roams]
        unknown = causes.spread_unknown(self._unsupported | self._lookups.unknown, roaming)
        blocked = {place: CellError("#SPILL!", cause) for place, cause in self._arrays.blocked.items()}
        problems = causes.problems(self._calls.errors | blocked)
        readers = {place for place, each in self._rewritten.items() if not self._need_addin.isdisjoint(each.anchors)}
        return Calculated(
            self._book,
            values,
            self._arrays.areas,
            self._need_addin | readers,
            unknown,
            problems,
            tuple(self._warnings()),
        )

    def _engine_formulas(self, sheet: Sheet) -> Iterator[tuple[Position, str]]:
        for position, formula in sheet.formulas.items():
            place = Place(sheet, position)
            rewritten = self._rewriter.rewrite(place, formula)
            if isinstance(rewritten, UnsupportedError):
                self._unsupported[place] = CellError(rewritten.code, rewritten.cause)
                text = rewritten.code
            else:
                self._rewritten[place] = rewritten
                text = with_corners_in_order(placed(rewritten.shape, position))
            if formula.area:
                yield from self._arrays.formulas(place, text)
            else:
                yield position, text

    def _warnings(self) -> Iterator[Text]:
        known = CHECKED.keys() | catalogue().keys()
        unchecked = [(name, place) for place, each in self._rewritten.items() for name in each.functions - known]
        for name, where in _summary(sorted(unchecked, key=lambda use: use[0])):
            yield Text(
                "{name} ({where}) is not among the Excel functions that nenkin has tested; check its results.",
                "{name}（{where}）は nenkin で動作を検証していない関数です。結果を確認してください。",
            ).format(name=name, where=where)
        for name, where in _summary([(name, place) for place, name in self._calls.cut_short.items()]):
            yield Text(
                "{name} ({where}) gives several values, but was not saved as an array formula. "
                "As in Excel, only the first is used.",
                "{name}（{where}）は複数の値を返しますが、配列数式として保存されていないため、"
                "Excel と同様に先頭の値だけを使います。",
            ).format(name=name, where=where)


def _check_extent(sheets: Iterable[list[Position]]) -> None:
    """The engine's memory follows the rectangle from A1 to a sheet's last filled cell, however few cells are in it."""
    corners = [(max(cells)[0], max(map(itemgetter(1), cells))) for cells in sheets if cells]
    if sum(map(math.prod, corners)) > _MOST_CELLS_SPANNED:
        farthest = address_of(max(corners, key=math.prod))
        raise InputError(
            f"the sheets span more than the limit of {_MOST_CELLS_SPANNED:,} cells; one reaches {farthest}.",
            f"シートの使用範囲が上限の{_MOST_CELLS_SPANNED:,}セルを超えています（{farthest} まで使用）。",
        )


def _summary(uses: list[tuple[str, Place]]) -> Iterator[tuple[str, Text]]:
    """Each function once, with the first cell that uses it and the number of others."""
    first = dict(reversed(uses))
    for name, count in Counter(name for name, _ in uses).items():
        others = Text(f" and {count - 1:,} more", f" ほか{count - 1:,}セル") if count > 1 else Text("", "")
        yield name, Text.same(label(first[name])) + others
