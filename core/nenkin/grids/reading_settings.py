"""The settings by which a user settles doubts. Plans and flows share them."""

from typing import Annotated

from pydantic import BeforeValidator

from nenkin.grids.codes import to_names
from nenkin.grids.record import Record
from nenkin.language import Text
from nenkin.settings import Settings, setting

Names = Annotated[tuple[str, ...], BeforeValidator(to_names)]


class ReadingSettings(Settings):
    strict: bool = setting(False, Text("Refuse every doubt", "厳格モード"))
    unused_columns: Names = setting((), Text("Columns that do not bear on the result", "使用しない列"))
    confirmed: Names = setting((), Text("Doubts that are meant as they stand", "確認済み事項"))

    def accept(self, record: Record) -> Record:
        return record.accepted(self.confirmed, strict=self.strict)
