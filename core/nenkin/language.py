"""Text in the product's two languages."""

import locale
import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "ja"]
_WINDOWS_JAPANESE = 0x11


@dataclass(frozen=True, slots=True)
class Text:
    """One message or label in English and Japanese. `text(language)` picks one."""

    en: str
    ja: str

    def __call__(self, language: Language) -> str:
        return self.ja if language == "ja" else self.en

    def __add__(self, other: "Text") -> "Text":
        return Text(self.en + other.en, self.ja + other.ja)

    def join(self, parts: Iterable["Text"]) -> "Text":
        """The parts with this between them, as `str.join` gives."""
        listed = list(parts)
        return Text(self.en.join(part.en for part in listed), self.ja.join(part.ja for part in listed))

    def format(self, **values: object) -> "Text":
        """Fill `{name}` fields in both languages; a value that is a Text gives its own translation."""

        def filled(language: Language) -> str:
            return self(language).format(**{k: v(language) if isinstance(v, Text) else v for k, v in values.items()})

        return Text(filled("en"), filled("ja"))

    @classmethod
    def same(cls, text: str) -> "Text":
        """A symbol, name or address that reads alike in both languages."""
        return cls(text, text)


COMMA = Text(", ", "、")


def system_language() -> Language:
    """The language of NENKIN_LANG or, without it, of the operating system."""
    for variable in ("NENKIN_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "ja" if value.lower().startswith("ja") else "en"
    if sys.platform == "win32":
        import ctypes

        return "ja" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _WINDOWS_JAPANESE else "en"
    return "ja" if (locale.getlocale()[0] or "").lower().startswith("ja") else "en"
