"""The model scheme again, from the worksheet functions."""

from nenkin.financing.equations import reserve_schedule
from nenkin.financing.scheme_settings import SchemeSettings
from nenkin.language import Text
from nenkin.life.tables import LifeTable
from nenkin_workbooks.layout import Calc, Data, Formula, Sheet, Spill, Table, decimals, percent
from nenkin_workbooks.templates.financing.model import ENTRY_AGE, HORIZON, INPUTS, LAST_AGE, PREMIUM_FORMULAS

_SCHEME = "[settings.key..value:all],[career.age..death:all],[career:table]"


def sheets() -> list[Sheet]:
    return [_compared(), _equations()]


def _compared() -> Sheet:
    given = {"entry_age": ENTRY_AGE, "timing": "arrears", "years": HORIZON}
    settings = given | {each.name: Formula(f"={each.name}") for each in INPUTS}
    premiums = PREMIUM_FORMULAS.items()
    rows = [(label, f"{key}_rate", f'SCHEME_PREMIUM("{key}",{_SCHEME})') for key, (label, _) in premiums]
    rows += [
        (Text("Liability U", "過去勤務債務 U"), "liability", f'SCHEME_ITEM("liability",{_SCHEME})'),
        (Text("Maturity ratio", "成熟係数"), "maturity_ratio", f'SCHEME_ITEM("maturity_ratio",{_SCHEME})'),
        (
            Text("Level payment Q", "修正積立の整理資源 Q"),
            "[treatments.level_payment:first]",
            'PSL_PAYMENT(owed,interest,"level",amortisation_years,,"arrears")',
        ),
        (
            Text("Level rate, men (‰)", "平準保険料率・男子（‰）"),
            "[levels.men:first]",
            "EQUIVALENT_LEVEL_RATE([steps.men:all],[steps.start:all],step_interest,step_growth)",
        ),
    ]
    labels, plain, functions = zip(*rows, strict=True)
    formats = [percent(3)] * len(premiums) + [decimals(4)] * (len(rows) - len(premiums))
    compared: list[Data | Calc] = [
        Data("figure", Text("Figure", "項目"), labels),
        Data("function", Text("By function", "関数"), [Formula(f"={each}") for each in functions], formats),
        Data("plain", Text("By the sheets", "各シートの計算"), [Formula(f"={each}") for each in plain], formats),
        Calc("difference", Text("Difference", "差"), "=ROUND([function]-[plain],9)", decimals(6)),
    ]
    keys = [Data("key", Text("Key", "キー"), settings), Data("value", Text("Value", "値"), settings.values())]
    return Sheet(
        Text("Functions", "関数"),
        Text("The same figures from the worksheet functions", "ワークシート関数による計算"),
        [Table("compared", compared), Table("settings", keys, Text("The settings passed", "関数に渡す設定"))],
        addin=True,
    )


def _equations() -> Sheet:
    # Only the shape of this result is used.
    table = LifeTable.from_qx(ENTRY_AGE, [0] * (LAST_AGE - ENTRY_AGE) + [1])
    like = reserve_schedule(SchemeSettings(entry_age=ENTRY_AGE, retirement_age=LAST_AGE, interest=0), table)
    formats = {column.key: decimals(6) for column in like.columns[1:]}
    return Sheet(
        Text("Equations", "微分方程式"),
        Text("Reserves by the differential equations (7) and (10)", "微分方程式(7)(10)による責任準備金率と年金現価"),
        [Spill("equations", f"=SCHEME_RESERVE_SCHEDULE({_SCHEME},[language])", like, formats=formats)],
        subtitle=Text(
            "With continuous payments, beside the prospective values.", "連続払の場合。将来法の値と比較します。"
        ),
        addin=True,
    )
