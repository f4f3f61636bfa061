"""Functions about the other functions."""

from typing import Annotated

from nenkin.grids.cells import CellError, Value
from nenkin.grids.values import tidy
from nenkin.language import Text
from nenkin_addin.arguments import text
from nenkin_addin.calling import call
from nenkin_addin.catalogue import Argument, Category, worksheet_function

AnyValue = Annotated[
    Value, Argument(lambda value: value, Text("That function's argument.", "調べる関数に渡す引数。"), raw=True)
]
_PASSED_ON = Text("An argument holds the error {code}.", "引数にエラー値 {code} が含まれています。")


@worksheet_function(
    Category.TOOLS,
    Text(
        "Why a call gives an error, in Japanese and English. Give the function's name, then its arguments.",
        "関数がエラーになる理由を日本語と英語で返します。関数名に続けて同じ引数を指定します。エラーがなければ空文字列です。",
    ),
    example=("ANNUITY_PV", 65.0, 2.0, "sult"),
)
def error_cause(
    name: Annotated[str, text("The function's name, such as ANNUITY_PV.", "関数名（例：ANNUITY_PV）。")],
    argument_1: AnyValue = None,
    argument_2: AnyValue = None,
    argument_3: AnyValue = None,
    argument_4: AnyValue = None,
    argument_5: AnyValue = None,
    argument_6: AnyValue = None,
    argument_7: AnyValue = None,
    argument_8: AnyValue = None,
    argument_9: AnyValue = None,
    argument_10: AnyValue = None,
    argument_11: AnyValue = None,
    argument_12: AnyValue = None,
    argument_13: AnyValue = None,
    argument_14: AnyValue = None,
    argument_15: AnyValue = None,
) -> str:
    given = (
        argument_1,
        argument_2,
        argument_3,
        argument_4,
        argument_5,
        argument_6,
        argument_7,
        argument_8,
        argument_9,
        argument_10,
        argument_11,
        argument_12,
        argument_13,
        argument_14,
        argument_15,
    )
    result = call(tidy(name).upper(), given)
    if not isinstance(result, CellError):
        return ""
    cause = result.cause or _PASSED_ON.format(code=result.code)
    return f"{cause.ja} / {cause.en}"
