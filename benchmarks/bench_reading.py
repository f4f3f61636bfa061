"""Reading: a large HR export in Shift_JIS, and a published life table."""

import csv
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from harness import Measurement, best_seconds

from nenkin.plan.inputs.presets import as_plan
from nenkin_workbooks.files.life_table import load_life_table
from nenkin_workbooks.files.plan import load_census

HEADER = ["社員番号", "氏名", "所属", "性別", "生年月日", "入社年月日", "給与(年額)", "雇用形態", "賞与"]
LIFE_TABLE = Path(__file__).parents[1] / "examples" / "life-table.csv"


def write_export(path: Path, size: int) -> Path:
    """Five columns are read, two only listed, and two judged by what they hold."""
    draw, today = np.random.default_rng(1), date(2026, 3, 31)
    ages = draw.integers(23 * 365, 59 * 365, size)
    services, pays = draw.integers(0, ages - 20 * 365), draw.integers(3e6, 9e6, size)
    with path.open("w", encoding="cp932", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(HEADER)
        for number, (age, service, pay) in enumerate(zip(ages.tolist(), services.tolist(), pays.tolist(), strict=True)):
            born, hired = today - timedelta(age), today - timedelta(service)
            person = [f"{number:07}", f"見本{number}", f"第{number % 40}部", "男女"[number % 2]]
            rows.writerow([*person, born, hired, pay, "正社員" if number % 50 else "嘱託", pay // 5])
    return path


def split_only(path: Path) -> None:
    with path.open(encoding="cp932", newline="") as file:
        list(csv.reader(file))


def measure() -> Iterator[Measurement]:
    plan = as_plan("sample")
    with tempfile.TemporaryDirectory() as folder:
        large, small = write_export(Path(folder, "large.csv"), 500_000), write_export(Path(folder, "small.csv"), 50_000)
        whole, tenth, split = best_seconds(
            lambda: load_census(large, plan), lambda: load_census(small, plan), lambda: split_only(large), repeats=3
        )
    (table,) = best_seconds(lambda: load_life_table(LIFE_TABLE, sex="female", extend=True))
    yield Measurement(
        "Reading 500,000 rows of nine columns", whole, "s", "From the file to a checked census and its record"
    )
    yield Measurement("500,000 rows over 50,000", whole / tenth, "×", "The same export", at_most=12)
    yield Measurement("Reading over splitting alone", whole / split, "×", "Python's csv module on the same file")
    yield Measurement("Choosing and extending a life table", 1000 * table, "ms", "One sex of examples/life-table.csv")
