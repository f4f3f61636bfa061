"""The sheet of a report that lists what was read."""

from nenkin.grids.record import Record, Treatment
from nenkin.language import Text
from nenkin_workbooks.layout import Block, Data, Heading, Paragraph, Sheet, Table

READING_TAB = Text("Reading", "読込結果")
_TITLES: dict[Treatment, Text] = {
    "used": Text("Used", "使用した入力"),
    "not_used": Text("Not used", "使用しなかった入力"),
}
_NO_DOUBTS = Text("Nothing is in doubt.", "確認事項はありません。")


def reading_sheet(record: Record) -> Sheet:
    doubts: list[Block] = [Paragraph(note, warning=True) for note in record.notes] or [Paragraph(_NO_DOUBTS)]
    blocks = [Heading(Text("In doubt", "確認事項")), *doubts]
    for name, title in _TITLES.items():
        if entries := record.having(name):
            _, source, column, finding = Record.of(entries).table().columns
            widths = ((source, 14), (column, 24), (finding, 64))
            blocks.append(Table(name, [Data(c.key, c.label, c.values, width=w) for c, w in widths], title))  # type: ignore[arg-type]
    subtitle = Text(
        "Each column, table and setting that was given is used, not used, or in doubt.",
        "入力された列、表、設定項目を、使用、不使用、要確認に分けて示します。",
    )
    return Sheet(READING_TAB, Text("What was read", "入力の読込結果"), blocks, subtitle=subtitle)


def caution(record: Record) -> list[Block]:
    """The line that stands beside a report's headline figures."""
    count = len(record.notes)
    text = Text(
        f"Points to check: {count}. See the sheet {READING_TAB.en}.",
        f"確認事項が{count}件あります。「{READING_TAB.ja}」シートをご覧ください。",
    )
    return [Paragraph(text, warning=True)] if count else []
