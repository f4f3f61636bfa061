"""The option words of the model scheme, kept apart so that the catalogue loads without its settings."""

from nenkin.funding.methods import FUNDING_METHODS
from nenkin.words import Choices

# The paper's name and symbol for each, before the spellings that the funding methods have.
_IN_THE_PAPER = {
    "pay_as_you_go": ("賦課式保険料", "Pu"),
    "terminal": ("年金現価積立保険料", "PK"),
    "entry_age": ("数理的保険料", "加入年齢式平準保険料", "normal_cost", "Pd"),
    "attained_age": ("到達年齢式平準保険料", "Paa"),
    "open_aggregate": ("開放型総合保険料", "Pg"),
}
PREMIUMS = Choices("method", {word: (*own, *FUNDING_METHODS.spellings(word)) for word, own in _IN_THE_PAPER.items()})
SCHEME_ITEMS = Choices(
    "item",
    {
        "benefits": ("給付額", "B"),
        "members_reserve": ("拠出者の責任準備金", "V"),
        "pensioners_reserve": ("年金者の責任準備金", "a"),
        "liability": ("過去勤務債務", "U"),
        "maturity_ratio": ("成熟係数", "成熟度"),
    },
)
