"""Excel's formulas in the engine's terms.

Defined names, tables and spill references become addresses, implicit intersection is written out, and our functions
become calls of `Calls`. What the engine would get wrong is corrected, or raises UnsupportedError.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from nenkin.grids.cells import Value
from nenkin.language import Text
from nenkin.words import suggestion
from nenkin_addin.catalogue import catalogue
from nenkin_workbooks.headless import engine
from nenkin_workbooks.headless.addresses import Area, Position, placed, shape_of, sheet_prefix, unquoted
from nenkin_workbooks.headless.book import Book, Formula, Kind, Place, Sheet, UnsupportedError
from nenkin_workbooks.headless.calls import Calls, Site
from nenkin_workbooks.headless.corrections import Extent, Written, cut, function_call, operation, refuse_unreliable
from nenkin_workbooks.headless.criteria import are_of_one_size
from nenkin_workbooks.headless.lookups import NEAREST, Lookups
from nenkin_workbooks.headless.ranges import EMPTY_CELL, Held, filled_extent, is_whole, with_edges, with_edges_agreed
from nenkin_workbooks.headless.signatures import CHECKED, Use, argument_use
from nenkin_workbooks.headless.syntax import LONGEST_FORMULA, Call, Expression, Operand, Span, Token, parse, too_complex
from nenkin_workbooks.headless.tables import table_address

ADDRESS = "NENKIN.ADDRESS"
_PREFIXES = re.compile(r"^(?:_xl(?:fn|ws|l|udf)\.)+", re.IGNORECASE)
_DIFFERS_BY_ROW = re.compile(r"\0r-?\d|@|ROW\(\)|COLUMN\(\)|RAND|_xlpm\.")
_EXACT = ("", "0", "FALSE", "FALSE()")
_MATCH_MODES = {"HLOOKUP": 3, "MATCH": 2, "VLOOKUP": 3, "XLOOKUP": 4, "XMATCH": 2}
_ACROSS_SHEETS = frozenset(("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "SUM"))
_MOST_OPERANDS, _MOST_CHARACTERS = 20_000, 200_000


@dataclass
class Rewritten:
    shape: str = ""
    functions: set[str] = field(default_factory=set)
    """Every function that it calls, through defined names too."""
    anchors: set[Place] = field(default_factory=set)
    """The spills that it names with "#"."""
    roams: bool = False
    """Whether it reads cells that it does not name, as OFFSET and INDIRECT do."""


class Rewriter:
    """Rewrites each shape once. `areas` says where the array formulas lie."""

    def __init__(self, book: Book, held: Held, calls: Calls, lookups: Lookups, areas: Mapping[Place, Area]) -> None:
        self.book, self.held, self.calls, self.lookups, self.areas = book, held, calls, lookups, areas
        self._extents: dict[Sheet, Position] = {}
        self._addresses: dict[tuple[str, str, bool], str] = {}
        self._done: dict[tuple[Sheet, Formula, int], Rewritten | UnsupportedError] = {}
        """By column, or under 0 if the column makes no difference."""

    def rewrite(self, place: Place, formula: Formula) -> Rewritten | UnsupportedError:
        sheet, (_, column) = place
        if rewritten := self._done.get((sheet, formula, 0)) or self._done.get((sheet, formula, column)):
            return rewritten
        walk = _Walk(self, place)
        try:
            rewritten = walk.formula(formula)
        except UnsupportedError as error:
            rewritten = error
        except RecursionError:  # A name that is defined by itself.
            rewritten = too_complex()
        if not walk.depends_on_position:
            self._done[sheet, formula, column if walk.depends_on_column else 0] = rewritten
        return rewritten

    def extent(self, sheet: Sheet) -> Position:
        if sheet not in self._extents:
            self._extents[sheet] = filled_extent(sheet, self.areas)
        return self._extents[sheet]

    def address(self, sheet: str, text: Value, is_uncut: bool) -> Value:
        """The text that INDIRECT is given on `sheet`, with a name or a table turned into the address it stands for."""
        if not isinstance(text, str) or "\0" in text:
            return text
        key = sheet, text, is_uncut
        if key not in self._addresses:
            try:
                walk = _Walk(self, Place(self.book.sheets[sheet.lower()], (1, 1)))
                self._addresses[key] = walk.address(text[:LONGEST_FORMULA], is_uncut=is_uncut)
            except (UnsupportedError, RecursionError):
                self._addresses[key] = text
        return self._addresses[key]


class _Walk:
    """One pass over one formula."""

    def __init__(self, rewriter: Rewriter, place: Place) -> None:
        self._rewriter, self._book, self._place = rewriter, rewriter.book, place
        self._result = Rewritten()
        self._variables: dict[str, Extent] = {}
        self._operands = 0
        self._home: Sheet | None = place.sheet
        """The sheet that references need not name."""
        self.depends_on_position = self.depends_on_column = False

    def formula(self, formula: Formula) -> Rewritten:
        if formula.kind is Kind.DATA_TABLE:
            raise UnsupportedError(
                "#N/A",
                "A what-if data table is calculated only by Excel.",
                "データテーブルは Excel でしか計算できません。",
            )
        use = Use.VALUE if formula.kind is Kind.PLAIN else Use.ARRAY
        written = self._expression(parse(formula.shape), use, is_whole_formula=True)
        self._result.shape = with_edges_agreed(cut(written, use).text)
        if not engine.can_parse(f"N({placed(self._result.shape, self._place.position)})"):
            raise too_complex()
        return self._result

    def address(self, text: str, *, is_uncut: bool) -> str:
        self._home = None
        written = self._expression(parse(shape_of(text, self._place.position)), Use.ARRAY)
        return placed(with_edges_agreed(written.reference if is_uncut else written.text), self._place.position)

    def _expression(self, expression: Expression, use: Use, *, is_whole_formula: bool = False) -> Written:
        if not expression:
            return Written("")
        if len(expression) > 1 and use is Use.RANGE:
            use = Use.VALUE
        row = [item if isinstance(item, str) else self._operand(item, use) for item in expression]
        written = operation(row, is_whole_formula=is_whole_formula)
        self._operands += len(row)
        if self._operands > _MOST_OPERANDS or len(written.text) > _MOST_CHARACTERS:
            raise too_complex()
        return written

    def _operand(self, operand: Operand, use: Use) -> Written:
        if isinstance(operand, Call):
            return self._call(operand, use)
        if isinstance(operand, Span):
            self._result.roams |= not any(isinstance(end, Call) and end.name == "INDEX" for end in operand)
            return cut(Written(":".join(self._operand(end, Use.RANGE).text for end in operand), Extent.MANY), use)
        match operand.kind:
            case "reference" if operand.prefix == "#REF":
                return Written("#REF!")
            case "reference":
                return self._reference(self._sheet(operand.prefix), operand.text, use)
            case "table":
                return self._table(operand, use)
            case "name":
                return self._name(operand, use)
        return Written(operand.text, Extent.MANY if operand.text.startswith("{") else Extent.ONE)

    def _reference(self, sheet: Sheet, address: str, use: Use) -> Written:
        prefix = "" if sheet is self._home else sheet_prefix(sheet.name)
        if is_whole(address):
            filled, uncut = with_edges(address, self._rewriter.extent(sheet)), with_edges_agreed(with_edges(address))
            return cut(Written(prefix + filled, Extent.MANY, prefix + uncut), use)
        return cut(Written(prefix + address, Extent.MANY), use) if ":" in address else Written(prefix + address)

    def _sheet(self, prefix: str) -> Sheet:
        name = unquoted(prefix).removeprefix("[0]")
        if sheet := self._book.sheets.get(name.lower()) if name else self._place.sheet:
            return sheet
        if "[" in name or re.search(r"\.xl\w+$", name):
            raise UnsupportedError(
                "#REF!",
                "The formula reads another workbook, which is not opened. Break the link or copy the values in.",
                "数式が別のブックを参照しています。リンクを解除するか、値をこのブックに貼り付けてください。",
            )
        raise UnsupportedError("#REF!", f"There is no sheet {name}.", f"シート {name} はありません。")

    def _name(self, token: Token, use: Use) -> Written:
        key = token.text.lower().removeprefix("_xlpm.")
        if key in self._variables and not token.prefix:
            return Written(f"_xlpm.{key}", self._variables[key])
        text = self._book.definition(token.text, self._sheet(token.prefix))
        if text is None:
            return self._table(token, use)
        definition, outer, self._variables = parse(shape_of(text, (1, 1))), self._variables, {}
        is_single = len(definition) == 1
        is_address = is_single and isinstance(definition[0], Token)
        written = self._expression(definition, use if is_address else Use.ARRAY)
        self._variables = outer
        written = written if is_single else written._replace(text=f"({written.text})")
        return cut(written, use) if written.extent and not is_address else written

    def _table(self, token: Token, use: Use) -> Written:
        self._sheet(token.prefix)
        name, bracket, rest = token.text.partition("[")
        table = self._book.tables.get(name.lower())
        if table is None:
            cause = Text(f"The name {token.text} is not defined.", f"名前 {token.text} は定義されていません。")
            cause += suggestion(name, [*self._book.names, *self._place.sheet.names, *self._book.tables])
            raise UnsupportedError("#NAME?", cause.en, cause.ja)
        address = table_address(table, bracket + rest)
        if address is None:
            raise UnsupportedError(
                "#REF!", f"The table has no cells {token.text}.", f"テーブルに {token.text} に当たるセルがありません。"
            )
        return self._reference(table.sheet, address, use)

    def _call(self, call: Call, use: Use) -> Written:
        name, arguments = _PREFIXES.sub("", call.name).upper(), call.arguments
        if name in catalogue():  # Whatever its prefix: Excel saves a call of an add-in as [1]!NAME(...).
            return self._our_call(name, arguments, use)
        is_array = use in (Use.FORCED, Use.ARRAY)
        match name, arguments:
            case "", (inside,):
                written = self._expression(inside, use)
                return written._replace(text=f"({written.text})")
            case "SINGLE", (inside,):
                return cut(self._expression(inside, Use.RANGE if use is Use.VALUE else use), Use.VALUE)
            case "ANCHORARRAY", (anchor,):
                return self._spill(anchor, use)
            case "LET", _:
                return self._let(arguments)
            case _, ((operand,),) if name in ("ROWS", "COLUMNS") or (name in ("ROW", "COLUMN") and is_array):
                extent = Extent.ONE if name.endswith("S") else Extent.MANY
                if address := self._address_of(operand, is_uncut=extent is Extent.ONE):
                    return Written(f'NENKIN.MEASURE("{name}",{address})', extent)
        if call.prefix or "_xludf." in call.name.lower() or not (name in CHECKED or engine.has_function(name)):
            cause = Text(
                f"The function {name} is not available without Excel; it may be a macro, an add-in's or misspelt.",
                f"関数 {name} は Excel なしでは計算できません（マクロ、他のアドイン、または綴りの誤り）。",
            ) + suggestion(name, [*catalogue(), *CHECKED])
            raise UnsupportedError("#NAME?", cause.en, cause.ja)
        return self._excel_call(name, arguments, use)

    def _excel_call(self, name: str, arguments: tuple[Expression, ...], use: Use) -> Written:
        self._result.functions.add(name)
        self._result.roams |= name in ("INDIRECT", "OFFSET")
        if name in _ACROSS_SHEETS:
            arguments = tuple(each for argument in arguments for each in self._on_each_sheet(argument))
        if name == "LOOKUP" or name in _MATCH_MODES:
            return self._look_up(name, arguments, use)
        written = self._arguments(name, arguments, use)
        if name in ("AVERAGEIF", "SUMIF") and len(written) in (2, 3):
            return function_call(f"{name}S", [self._values_beside(*written), *written[:2]], use)
        if name in ("AGGREGATE", "SUBTOTAL"):
            reaches_far = any("!" in each.text for each in written)
            if any(sheet.hides_rows for sheet in (self._book.sheets.values() if reaches_far else [self._place.sheet])):
                raise UnsupportedError(
                    "#N/A",
                    f"{name} depends on which rows are hidden or filtered out; show all rows, or use SUM.",
                    f"{name} の結果は非表示の行に左右されます。すべての行を表示するか、SUM を使ってください。",
                )
        if name == "INDIRECT" and written:
            filled, uncut = (
                function_call(
                    name, [written[0]._replace(text=self._resolved(written[0].text, each)), *written[1:]], use
                )
                for each in (False, True)
            )
            return uncut if use is Use.VALUE else filled._replace(uncut=uncut.text)
        return function_call(name, written, use)

    def _arguments(self, name: str, arguments: tuple[Expression, ...], use: Use) -> list[Written]:
        return [self._expression(each, argument_use(name, index, use)) for index, each in enumerate(arguments)]

    def _values_beside(self, tested: Written, _: Written, values: Written | None = None) -> Written:
        """SUMIF takes as many values as it tests. Given fewer, the engine would read the rest before they are ready."""
        if values is None or not values.text:
            return tested
        if are_of_one_size(tested.reference, values.reference, self._place.position):
            return values
        self._result.roams = True
        height, width = f"ROWS({tested.reference})", f"COLUMNS({tested.reference})"
        fits = f"AND({height}=ROWS({values.reference}),{width}=COLUMNS({values.reference}))"
        filled = f"OFFSET({values.reference},0,0,ROWS({tested.text}),COLUMNS({tested.text}))"
        return Written(f"IF({fits},{values.text},{filled})", Extent.MANY, tested.uncut)

    def _look_up(self, name: str, arguments: tuple[Expression, ...], use: Use) -> Written:
        """An exact match is left to the engine, and any other goes to `Lookups`."""
        written, at = self._arguments(name, arguments, use), _MATCH_MODES.get(name, 3)
        fewest, most = {"LOOKUP": (2, 3), "XLOOKUP": (3, 6), "XMATCH": (2, 4)}.get(name, (at, at + 1))
        if not fewest <= len(written) <= most or not (written[0].text and written[1].text):
            return Written("#VALUE!")
        mode = written[at] if len(written) > at else Written("0" if name.startswith("X") else "1")
        if mode.text.upper() in _EXACT:
            return function_call(name, [*written[:at], Written("0"), *written[at + 1 :]], use)
        wanted, among = written[0], self._held(arguments[1], argument_use(name, 1, use))
        if name.startswith("X"):
            nearest = Written(f"{NEAREST}({wanted.text},{among},{mode.text})", max(wanted.extent, mode.extent))
            mode = mode._replace(text=f"IF(ABS({mode.text})=1,0,{mode.text})")
            return function_call(name, [nearest, *written[1:at], mode, *written[at + 1 :]], use)
        if name == "LOOKUP":
            third = Written(self._held(arguments[-1], argument_use(name, len(arguments) - 1, use)))
        else:
            third = mode if name == "MATCH" else written[2]
            third = third._replace(text=f"0+({third.text or 0})")
        extent = max(wanted.extent, third.extent)
        refuse_unreliable(name, written, use, extent)
        nearest = Written(
            self._rewriter.lookups.written(self._place.sheet, name, [wanted.text, among, third.text]), extent
        )
        if mode.text.upper() in ("1", "-1", "TRUE", "TRUE()"):
            return nearest
        return function_call("IF", [mode, nearest, function_call(name, [*written[:at], Written("0")], use)], use)

    def _held(self, argument: Expression, use: Use) -> str:
        """An argument for a Python function. A range that is the same for a column of formulas is handed over once."""
        home, self._home = self._home, None
        written = self._expression(argument, use)
        self._home = home
        if written.extent is Extent.ONE or _DIFFERS_BY_ROW.search(written.text):
            return written.text or EMPTY_CELL  # The engine would pass a skipped argument as 0.
        self.depends_on_column |= "\0c" in written.text
        return self._rewriter.held.cell_for(placed(with_edges_agreed(written.text), self._place.position))

    def _resolved(self, address: str, is_uncut: bool) -> str:
        sheet = self._place.sheet.name.replace('"', '""')
        return f'{ADDRESS}("{sheet}",{address},{str(is_uncut).upper()})'

    def _address_of(self, operand: Operand | str, *, is_uncut: bool) -> str | None:
        """A formula for the address of a range that is written out or given to INDIRECT."""
        match operand:
            case Token("reference", address, "") if ":" in address:
                return f'"{address if is_uncut else with_edges(address)}"'
            case Call("INDIRECT", (text,)) if text:
                return self._resolved(self._expression(text, Use.VALUE).text, is_uncut=True)
        return None

    def _on_each_sheet(self, argument: Expression) -> Iterator[Expression]:
        """`First:Last!A1` as a reference to each sheet; any other argument as it is."""
        match argument:
            case (Token("reference", address, prefix),) if ":" in prefix and "[" not in prefix:
                sheets, (first, _, last) = list(self._book.sheets.values()), unquoted(prefix).partition(":")
                start, end = sorted(sheets.index(self._sheet(sheet_prefix(name)[:-1])) for name in (first, last))
                yield from ((Token("reference", address, sheet_prefix(s.name)[:-1]),) for s in sheets[start : end + 1])
            case _:
                yield argument

    def _our_call(self, name: str, arguments: tuple[Expression, ...], use: Use) -> Written:
        self._result.functions.add(name)
        written = [self._held(each, Use.RANGE if use is Use.VALUE else use) for each in arguments]
        text = self._rewriter.calls.written(Site(self._place.sheet, name, use is Use.VALUE), written)
        return Written(text, Extent.ONE if use is Use.VALUE else Extent.UNKNOWN)

    def _let(self, arguments: tuple[Expression, ...]) -> Written:
        if len(arguments) % 2 == 0:
            return Written("#VALUE!")
        outer, texts = self._variables, []
        for name, value in zip(arguments[::2], arguments[1::2], strict=False):
            if len(name) != 1 or not isinstance(name[0], Token) or name[0].kind != "name":
                return Written("#VALUE!")
            variable, written = name[0].text.lower().removeprefix("_xlpm."), self._expression(value, Use.ARRAY)
            self._variables = self._variables | {variable: written.extent}
            texts += [f"_xlpm.{variable}", written.text]
        result = self._expression(arguments[-1], Use.ARRAY)
        self._variables = outer
        return result._replace(text=f"LET({','.join([*texts, result.text])})")

    def _spill(self, anchor: Expression, use: Use) -> Written:
        self.depends_on_position = True
        sheet, _, address = placed(self._expression(anchor, Use.RANGE).text, self._place.position).rpartition("!")
        try:
            place = Place(self._sheet(sheet), Area.parse(address).corner)
        except ValueError:
            raise UnsupportedError(
                "#REF!", '"#" must follow the address of a cell.', "「#」の前にはセル番地を指定してください。"
            ) from None
        if place.position not in place.sheet.formulas:
            return Written("#REF!")
        self._result.anchors.add(place)
        area = self._rewriter.areas.get(place, Area.at(place.position))
        return self._reference(place.sheet, area.address("$"), use)
