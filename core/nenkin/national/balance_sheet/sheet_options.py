"""Option words, kept apart so that the catalogue of worksheet functions loads without the settings."""

from nenkin.national.slide.flows import ACCOUNTS
from nenkin.words import Choices

_NUMERALS = ("I", "II", "III", "IV", "V")
CASES = Choices(
    "case",
    {
        case: (f"ケース{case}", f"case {case}", str(number), f"ケース{number}")
        for number, case in enumerate(_NUMERALS, 1)
    }
    | {"rising_premiums": ("保険料引上げ", "variant")},
)
SHEET_ACCOUNTS = Choices(
    "account", {"total": ("合計", "both", "all", "公的年金")} | {word: ACCOUNTS.spellings(word) for word in ACCOUNTS}
)
