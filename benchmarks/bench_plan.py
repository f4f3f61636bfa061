"""Company plans: a million members, the member-by-member loop, and a workbook from file to report."""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import numpy as np
import xlsxwriter
from harness import Measurement, best_seconds

from nenkin.plan.inputs.census import Census
from nenkin.plan.inputs.presets import SETTINGS
from nenkin.plan.valuation import value_plan
from nenkin_workbooks.cli import main

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.slow_plan import SlowMember, flat

LOOPED = 200
VALUATION_DAY = 46_112  # 31 March 2026


def workforce(size: int) -> Census:
    """Ages and service spread evenly over all that is possible, so that members share as little work as can be."""
    draw = np.random.default_rng(1)
    age = draw.uniform(20, 60, size)
    sex = draw.choice(["male", "female"], size)
    return Census.of(age, draw.uniform(0, age - 18), draw.integers(3e6, 9e6, size), sex=sex)


def valued(census: Census) -> None:
    value_plan(census, "sample").totals()


def looped(census: Census) -> None:
    plan = SETTINGS["sample"]
    for female, age, service, salary in zip(census.female, census.age, census.service, census.salary, strict=True):
        member = SlowMember(plan, "female" if female else "male", age, service, salary)
        member.values(flat(plan["interest"]), "benefit_formula")
        member.values(flat(plan["discount_rate"]), "benefit_formula")
        member.pay_value(flat(plan["interest"]))


def file_to_report(census: Census) -> float:
    with tempfile.TemporaryDirectory() as folder:
        with xlsxwriter.Workbook(source := Path(folder, "census.xlsx")) as book:
            sheet, as_date = book.add_worksheet(), book.add_format({"num_format": "yyyy/m/d"})
            sheet.write_row(0, 0, ["社員番号", "性別", "生年月日", "入社年月日", "給与"])
            sheet.write_column(1, 0, [f"{number:07}" for number in census.ids])
            sheet.write_column(1, 1, np.where(census.female, "女", "男").tolist())
            for column, years in ((2, census.age), (3, census.service)):
                sheet.write_column(1, column, np.floor(VALUATION_DAY - 365.25 * years).tolist(), as_date)
            sheet.write_column(1, 4, census.salary.tolist())
        start = time.perf_counter()
        with redirect_stdout(StringIO()), redirect_stderr(said := StringIO()):
            code = main(["value", str(source), "--plan", "sample", "-o", str(Path(folder, "report.xlsx"))])
        if code:
            raise RuntimeError(said.getvalue())
        return time.perf_counter() - start


def measure() -> Iterator[Measurement]:
    large, small, few = workforce(1_000_000), workforce(100_000), workforce(LOOPED)
    report = file_to_report(small)
    million, tenth, loop = best_seconds(lambda: valued(large), lambda: valued(small), lambda: looped(few), repeats=2)
    tracemalloc.start()
    valued(workforce(1_000_000))
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    how = "Every funding and accounting total of the sample plan, with three causes of exit, from arrays"
    yield Measurement("Valuing 1,000,000 members", million, "s", how, at_most=5)
    yield Measurement("Its peak memory", peak, "MB", "Traced allocations, the census included", at_most=1000)
    yield Measurement("1,000,000 members over 100,000", million / tenth, "×", "The same valuation", at_most=10)
    yield Measurement(
        "The member-by-member loop over the valuation",
        loop / LOOPED * len(large) / million,
        "×",
        f"The tests' plain Python valuation, timed on {LOOPED} members and scaled to 1,000,000",
        at_least=100,
    )
    yield Measurement(
        "A 100,000-row workbook from file to report", report, "s", "`nenkin value` with -o, once", at_most=15
    )
