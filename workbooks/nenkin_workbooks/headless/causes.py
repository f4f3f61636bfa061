"""Why cells hold errors, and which cells cannot be known because they use one that could not be calculated."""

from collections.abc import Iterable, Iterator, Mapping

from nenkin.errors import InputError
from nenkin.grids.cells import Cell, CellError
from nenkin.language import Text
from nenkin_workbooks.headless.addresses import Position, address_of
from nenkin_workbooks.headless.book import Book, Place, Problem, Sheet
from nenkin_workbooks.headless.engine import CIRCULAR, NOT_IMPLEMENTED, Engine
from nenkin_workbooks.headless.ranges import SCRATCH

# A column of running totals has links by the square of its length.
_MOST_LINKS = 1_000_000
_ENGINE_FAILURES = {
    CIRCULAR: CellError(
        "#N/A",
        Text(
            "The formula is part of a circular reference, or uses one. Iterative calculation is not supported.",
            "数式が循環参照の一部であるか、循環参照を使っています。反復計算には対応していません。",
        ),
    ),
    NOT_IMPLEMENTED: CellError(
        "#N/A",
        Text(
            "The formula, or one that it uses, has a form that only Excel can calculate.",
            "この数式または参照先の数式は、Excel でしか計算できない形式です。",
        ),
    ),
}
_USUAL_CAUSES = {
    "#DIV/0!": Text("The formula divides by zero or by an empty cell.", "0 または空のセルで割っています。"),
    "#VALUE!": Text(
        "A value is of the wrong kind, such as text or a range where one number is needed.",
        "値の種類が正しくありません（数値1つが必要な箇所に文字列や範囲があるなど）。",
    ),
    "#REF!": Text("The formula refers to a cell that does not exist.", "存在しないセルを参照しています。"),
    "#NUM!": Text("A number is out of range, or there is no solution.", "数値が範囲外であるか、解がありません。"),
    "#N/A": Text("A value that was looked for is not available.", "該当する値が見つかりません。"),
}
_OTHER_CAUSE = Text("The formula gives this error.", "数式の結果がこのエラーになります。")
_TYPED = Text("The error is stored in the cell as a value.", "エラー値がセルに直接入力されています。")
_FOLLOWS = Text("It follows from {origin}.", "{origin} のエラーによるものです。")
_MAY_FOLLOW = Text(
    "A computed reference, such as OFFSET, may reach {origin}, which could not be calculated.",
    "OFFSET などで求める参照先が、計算できなかった {origin} を含む可能性があります。",
)


def label(place: Place) -> str:
    return f"{place.sheet.name}!{address_of(place.position)}"


class Causes:
    """Traces errors through the engine's dependencies. `spread_unknown` changes `values`."""

    def __init__(self, book: Book, engine: Engine, values: dict[Sheet, dict[Position, Cell]]) -> None:
        self._book, self._engine, self._values = book, engine, values
        self._own: dict[Place, Text] = {}
        self._inherited: dict[Place, Text] = {}
        self._links = 0

    def spread_unknown(self, unsupported: Mapping[Place, CellError], roaming: Iterable[Place]) -> set[Place]:
        """Put an error in every cell that uses an unknown value, even where IFERROR or COUNT would hide it.

        `roaming` cells choose what they read as they calculate, so they may use any cell.
        """
        failed = {place: _ENGINE_FAILURES[error] for place, error in self._errors() if error in _ENGINE_FAILURES}
        origins = {**unsupported, **failed}
        self._own = {place: error.cause or _OTHER_CAUSE for place, error in origins.items()}
        for place, error in origins.items():
            self._values[place.sheet][place.position] = CellError(error.code)
            self._spoil(self._readers(place), error.code, _FOLLOWS.format(origin=label(place)))
        if first := next(iter(origins), None):
            self._spoil(roaming, origins[first].code, _MAY_FOLLOW.format(origin=label(first)))
            if self._links > _MOST_LINKS:
                cause = Text(
                    "too many cells use {origin}, which cannot be calculated. ",
                    "計算できない {origin} を多数のセルが使っています。",
                )
                raise InputError.of(cause.format(origin=label(first)) + self._own[first])
        return {*self._own, *self._inherited}

    def problems(self, explained: Mapping[Place, CellError]) -> tuple[Problem, ...]:
        """Every cell with an error: first those in which one arises, then those that only pass it on."""
        errors = dict(self._errors())
        for place, error in errors.items():
            if place.position in place.sheet.values:
                self._own[place] = _TYPED
            elif place not in self._inherited and explained.get(place) == error:
                self._own.setdefault(place, explained[place].cause or _OTHER_CAUSE)
        heirs = {place: [r for r in self._readers(place) if errors.get(r) == errors[place]] for place in errors}
        followers = {reader for readers in heirs.values() for reader in readers}
        for place in sorted(errors, key=lambda place: place in followers and place not in self._own):
            if place not in self._inherited:
                self._own.setdefault(place, _USUAL_CAUSES.get(errors[place].code, _OTHER_CAUSE))
                cause, waiting = _FOLLOWS.format(origin=label(place)), [place]
                while waiting:
                    fresh = [r for r in heirs[waiting.pop()] if r not in self._own and r not in self._inherited]
                    self._inherited.update(dict.fromkeys(fresh, cause))
                    waiting += fresh
        causes = self._own | self._inherited
        ordered = sorted(errors, key=lambda place: place in self._inherited)
        return tuple(Problem(label(place), errors[place].code, causes[place]) for place in ordered)

    def _spoil(self, places: Iterable[Place], code: str, cause: Text) -> None:
        waiting = list(places)
        while waiting:
            place = waiting.pop()
            if place not in self._own and place not in self._inherited:
                self._inherited[place] = cause
                self._values[place.sheet][place.position] = CellError(code)
                waiting += self._readers(place)

    def _errors(self) -> Iterator[tuple[Place, CellError]]:
        for sheet, values in self._values.items():
            found = {at: v for cells in (sheet.values, values) for at, v in cells.items() if isinstance(v, CellError)}
            yield from ((Place(sheet, position), found[position]) for position in sorted(found))

    def _readers(self, place: Place) -> Iterator[Place]:
        """The cells that name `place`; none once too many links have been followed."""
        if self._links > _MOST_LINKS:
            return
        for name, position in self._engine.dependents(place.sheet.name, place.position):
            for sheet, at in self._engine.dependents(name, position) if name == SCRATCH else [(name, position)]:
                self._links += 1
                yield Place(self._book.sheets[sheet.lower()], at)
