"""The base of scenarios and plans: immutable, validated settings with "the same, except…"."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, ValidationInfo
from pydantic_core import ErrorDetails

from nenkin import checks
from nenkin.errors import InputError, NenkinError, OutOfRangeError, given_twice, quoted
from nenkin.language import Text
from nenkin.words import Choices, fold, suggestion

_BOUNDS = {
    "greater_than_equal": Text("{ge:.10g} or more", "{ge:.10g}以上の値"),
    "greater_than": Text("above {gt:.10g}", "{gt:.10g}より大きい値"),
    "less_than_equal": Text("{le:.10g} or less", "{le:.10g}以下の値"),
    "less_than": Text("below {lt:.10g}", "{lt:.10g}より小さい値"),
}
_KINDS = {
    "int": Text("a whole number", "整数"),
    "float": Text("a number", "数値"),
    "finite": Text("a finite number", "有限の数値"),
    "bool": Text("TRUE or FALSE", "TRUE または FALSE"),
    "date": Text("a date", "日付"),
    "string": Text("text", "文字列"),
}


def setting(default: Any, label: Text, **bounds: Any) -> Any:
    """A field whose Japanese label also works as its key. A default of `...` makes it required."""
    return Field(default, description=label.en, title=label.ja, **bounds)


def one_of(choices: Choices) -> BeforeValidator:
    """Marks a field as an option word: `Annotated[str, one_of(TIMING)]`."""
    return BeforeValidator(choices.parse)


def _not_a_truth_value(value: object, info: ValidationInfo) -> object:
    if isinstance(value, bool):
        checks.floats(str(info.field_name), value)
    return value


def _rate(value: float, info: ValidationInfo) -> float:
    return float(checks.rate(str(info.field_name), value))


Number = Annotated[float, BeforeValidator(_not_a_truth_value)]
Whole = Annotated[int, BeforeValidator(_not_a_truth_value)]
Rate = Annotated[Number, AfterValidator(_rate)]


class Settings(BaseModel):
    """Hashable by content, so that results can be cached on it. Make one with `of`, change it with `replace`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True)

    @classmethod
    def of(cls, values: Mapping[str, object]) -> Self:
        """Settings from keys in either language; what is wrong is refused by key."""
        try:
            return cls.model_validate(cls.by_key(values))
        except ValidationError as error:
            raise _refusal(error.errors()[0]) from None

    def replace(self, **changes: object) -> Self:
        """The same settings, except for `changes`."""
        return self.of({key: getattr(self, key) for key in self.model_fields_set} | self.by_key(changes))

    @classmethod
    def label(cls, key: str) -> Text:
        field = cls.model_fields[key]
        return Text(field.description or key, field.title or key)

    @classmethod
    def find_key(cls, spelling: str) -> str | None:
        """The English key that `spelling` stands for, in either language and in any case or width, or None."""
        return _keys_by_spelling(cls).get(spelling) or _keys_by_folded_spelling(cls).get(fold(spelling))

    @classmethod
    def by_key(cls, values: Mapping[str, object]) -> dict[str, object]:
        """`values` under their English keys. An unknown or repeated key is refused."""
        keyed: dict[str, object] = {}
        for given, value in values.items():
            key = cls.find_key(given)
            if key is None:
                cause = Text(f"There is no setting {quoted(given)}.", f"設定項目 {quoted(given)} はありません。")
                raise InputError.of(cause + suggestion(given, _keys_by_spelling(cls)))
            if key in keyed:
                raise given_twice(key)
            keyed[key] = value
        return keyed


@cache
def _keys_by_spelling(settings: type[Settings]) -> dict[str, str]:
    return {spelling: key for key in settings.model_fields for spelling in (settings.label(key).ja, key)}


@cache
def _keys_by_folded_spelling(settings: type[Settings]) -> dict[str, str]:
    return {fold(spelling): key for spelling, key in _keys_by_spelling(settings).items()}


def _refusal(details: ErrorDetails) -> NenkinError:
    context, kind = details.get("ctx", {}), details["type"]
    if isinstance(own := context.get("error"), NenkinError):
        return own
    key = str(details["loc"][0]) if details["loc"] else "settings"
    if kind == "missing":
        return InputError(f"The setting {key} is required.", f"設定項目 {key} は必須です。")
    if kind in _BOUNDS:
        refusal: type[NenkinError] = OutOfRangeError
        allowed = _BOUNDS[kind].format(**context)
    else:
        refusal = InputError
        allowed = _KINDS.get(kind.partition("_")[0], Text(f"valid ({details['msg']})", "正しい形式の値"))
    value = quoted(details["input"])
    return refusal(
        f"{key} is {value}; it must be {allowed.en}.",
        f"{key} が {value} です。{allowed.ja}を指定してください。",
        subject=key,
    )
