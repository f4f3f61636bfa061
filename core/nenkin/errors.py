"""The refusals that users can meet, each with its cause in English and Japanese."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from nenkin.language import Text


class NenkinError(ValueError):
    """Base of every refusal. `str(error)` is the English cause; `error.cause` has both languages."""

    cause: Text
    subject: str | None
    """The argument or setting that the cause opens by naming, so that a caller need not name it again."""

    def __init__(self, en: str, ja: str, *, subject: str | None = None) -> None:
        super().__init__(en, ja)
        self.cause, self.subject = Text(en, ja), subject

    def __str__(self) -> str:
        return self.cause.en

    @classmethod
    def of(cls, cause: Text, *, subject: str | None = None) -> Self:
        return cls(cause.en, cause.ja, subject=subject)


class InputError(NenkinError):
    """Input of the wrong kind or shape: text for a number, an unknown word, a damaged file."""


class OutOfRangeError(NenkinError):
    """A number outside what is allowed."""


class NoAnswerError(NenkinError):
    """Valid input that has no answer: a scheme that cannot balance, a sum that does not converge."""


@contextmanager
def located(place: Text) -> Iterator[None]:
    """Put `place` (a file, row or argument) in front of the cause of any refusal raised inside."""
    try:
        yield
    except NenkinError as error:
        raise at(place, error) from None


def at(place: Text, error: NenkinError) -> NenkinError:
    """The same refusal with `place` in front of its cause."""
    return type(error).of(place + Text(": ", "：") + error.cause)


def quoted(value: object) -> str:
    """A user's value as a message shows it: short, and text in quotes."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.12g}"
    shown = str(value)
    shown = shown if len(shown) <= 40 else shown[:39] + "…"
    return f'"{shown}"' if isinstance(value, str) else shown


def given_twice(key: str) -> InputError:
    return InputError(f"The setting {key} is given twice.", f"設定項目 {key} が重複しています。")
