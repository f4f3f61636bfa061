"""Life tables in files: the forms of text and XML, and tables that others published."""

import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import nenkin
from nenkin import NenkinError
from nenkin_workbooks import load_life_table, value_files

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ALIGNED = """Nowhere, Life tables (period 1x1), Females\tLast modified: 1 Jan 2024

   Year     Age        mx      qx        lx
   2019      90     0.3529  0.3000   100,000
   2019      91+    0.5000  1.0000    70,000
   2020      90     0.2222  0.2000   100,000
   2020      91+    0.5000  1.0000    80,000
"""
XML = """<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType>{content}</ContentType><TableName>Invented</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>{scaling}</ScalingFactor><AxisDef><AxisName>{axis}</AxisName></AxisDef></MetaData>
<Values><Axis><Y t="90">0.2</Y><Y t="91">1</Y></Axis></Values></Table></XTbML>"""


def xml(content="Annuitant Mortality", scaling=0, axis="Age"):
    return XML.format(content=content, scaling=scaling, axis=axis)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("text", "encoding", "choice"),
    [
        (ALIGNED, "utf-8", {"year": 2020, "sex": "female"}),
        ("年齢　死亡率\n90　0.2\n91　1\n", "cp932", {}),
        (
            "Age          Death rate   Lives\n90           0.2          1000\n91 and over  1            800\n",
            "ascii",
            {},
        ),
        ('Table Name:,"Société – “Invented”"\nTable # ,1\nRow\\Column,1\n90,0.2\n91,1\n', "cp1252", {}),
        (xml(), "utf-8-sig", {}),
        (xml().replace("utf-8", "utf-16"), "utf-16", {}),
        (xml("Claim Incidence"), "utf-8", {"kind": "qx"}),
    ],
)
def test_each_form_of_file_reads_alike(saved, text, encoding, choice):
    table = load_life_table(saved(text, encoding=encoding), **choice)
    assert (table.first_age, table.qx.tolist()) == (90, pytest.approx([0.2, 1]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ALIGNED.replace("0.2222", "      "), "line 6 has 4 cells"),
        (xml("Projection Scale"), '"Projection Scale", not mortality'),
        (xml(scaling=3), "scaling factor"),
        (xml(axis="Duration"), 'axes are "duration"'),
        (xml()[:-20], "XML is damaged"),
        (xml().replace('t="91"', 't="90"'), "a value twice"),
        (
            xml().replace("<XTbML>", '<!DOCTYPE XTbML [<!ENTITY a "0.2">]><XTbML>').replace(">0.2<", ">&a;<"),
            "document type",
        ),
        (xml().replace("<Values>", "<Values>" + "<a>" * 5000), "XML is damaged"),
        (xml() + " " * 20_000_000, "limit of 20 MB"),
    ],
    ids=lambda each: each[:30],
)
def test_a_file_that_is_no_sound_table_is_refused(saved, text, cause):
    with pytest.raises(NenkinError, match=cause):
        load_life_table(saved(text))


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from([ALIGNED, xml()]),
    st.lists(st.tuples(st.integers(0, 420), st.integers(0, 12), st.text('<>/"Yt=09 .\n&;é', max_size=6)), max_size=3),
)
def test_any_damage_gives_a_table_or_a_refusal(saved, text, edits):
    for start, length, typed in edits:
        text = text[:start] + typed + text[start + length :]
    with suppress(NenkinError):
        assert load_life_table(saved(text), **({"year": 2020} if "Year" in text else {})).lx[0] > 0


def test_a_doubt_is_a_warning(saved):
    with pytest.warns(UserWarning, match="table.txt: The table is closed at age 100"):
        assert len(load_life_table(saved("age,qx\n99,0.3\n100,0.35\n")).notes) == 1


def test_a_plan_takes_each_sex_from_its_own_sheet(tmp_path, saved):
    book = openpyxl.Workbook()
    book.active.append(["表紙"])
    for name, rate in (("男", 0.2), ("女", 0.1)):
        sheet = book.create_sheet(name)
        for row in (("年齢", "死亡率"), (65, rate), (66, 1)):
            sheet.append(row)
    book.save(tmp_path / "生命表.xlsx")
    census = saved("性別,年齢,区分,年金額\n男,65,受給者,1\n女,65,受給者,1\n", "census.csv")
    plan = saved('base = "final-salary"\n[table]\nfile = "生命表.xlsx"\nmultiplier = 2\n', "plan.toml")
    assert value_files(census, plan, interest=0).by_member("liability") == pytest.approx([1.6, 1.8])
    assert load_life_table(tmp_path / "生命表.xlsx", sheet="女").qx[0] == pytest.approx(0.1)


def printed_expectations(folder):
    """Each table that prints e(x), with its choice and those at 65 and 95, read here without nenkin."""
    book = pd.read_excel(folder / "ons-nationallifetables3yearuk.xlsx", sheet_name=None, header=None)
    for name in ("2017-2019", "1999-2001", "1980-1982"):
        by_age = book[name].set_index(0)
        for sex, column in (("male", 5), ("female", 11)):
            yield "ons-nationallifetables3yearuk.xlsx", {"sheet": name, "sex": sex}, by_age.loc[[65, 95], column]
    yield "ons-2017-2019-male.csv", {}, pd.read_csv(folder / "ons-2017-2019-male.csv").ex[[65, 95]]
    for sex, rows in pd.read_csv(folder / "ssa-death-probability.csv").groupby("Sex"):
        yield "ssa-death-probability.csv", {"sex": sex}, rows.set_index("Age").LifeExp[[65, 95]]
    yield "cdc-2011-males.xls", {}, pd.read_excel(folder / "cdc-2011-males.xls", header=2).ex[[65, 95]]
    yield "hmd-mltper_1x1-2021.txt", {}, pd.read_csv(folder / "hmd-mltper_1x1-2021.txt", sep=r"\s+").ex[[65, 95]]


def test_published_tables_give_the_expectations_that_they_print(reference):
    folder = reference / "life-tables"
    for name, choice, (at_65, at_95) in printed_expectations(folder):
        as_it_comes, extended = (load_life_table(folder / name, extend=extend, **choice) for extend in (None, True))
        assert nenkin.life_expectancy(65, as_it_comes) == pytest.approx(at_65, abs=0.02), (name, choice)
        assert nenkin.life_expectancy(95, extended) == pytest.approx(at_95, abs=0.1), (name, choice)


@pytest.fixture(scope="module")
def pymort():
    return pytest.importorskip("pymort", reason="pymort is not installed")


@pytest.mark.parametrize("number", [17, 428, 1152])
def test_the_services_csv_and_xml_give_one_table(reference, pymort, number):
    from_xml = load_life_table(Path(pymort.__file__).parent / "table_xml" / f"t{number}.xml")
    assert load_life_table(reference / "life-tables" / f"soa-t{number}.csv") == from_xml


def figures_in(part):
    """By age, the figure or, with two axes, those of each duration."""
    if rows := part.findall("Values/Axis[@t]"):
        by_age = {int(row.get("t")): [float(y.text or "nan") for y in row.iter("Y")] for row in rows}
    else:
        by_age = {int(y.get("t")): [float(y.text or "nan")] for y in part.iter("Y")}
    return {age: figures for age, figures in by_age.items() if not np.isnan(figures).all()}


def assert_agrees(table, root):
    """With the figures in the XML. Only the rate of the age that closes a table may differ."""
    *select_parts, ultimate_part = root.findall("Table")
    ultimate = {age: figure for age, (figure,) in figures_in(ultimate_part).items()}
    ages = table.ages[: -2 if table.is_closed else -1].astype(int).tolist()
    assert table.first_age == min(ultimate)
    assert table.end_age >= max(ultimate) or ultimate[table.end_age - 1] == 1 or ultimate[table.end_age] == 0
    read = table.lx if max(ultimate.values()) > 1 else table.qx
    assert np.allclose(read[: len(ages)], [ultimate[age] for age in ages], rtol=1e-7, atol=1e-12)
    assert bool(select_parts) == bool(table.selected)
    select = {age: row for part in select_parts for age, row in figures_in(part).items()}
    by_attained_age = "q[x-t]+t" in root.findtext("Table/MetaData/TableDescription")
    years = max(map(len, select.values()), default=0)
    for life in table.selected:
        age, known = life.first_age, len(life.qx) - life.is_closed
        expected = [select[age + year * by_attained_age][year] for year in range(min(years, known))]
        expected += [ultimate[age + year] for year in range(years, known)]
        assert np.allclose(life.qx[:known], expected, rtol=1e-7, atol=1e-12)


def test_no_table_of_the_service_is_misread(pymort):
    counts = Counter()
    for path in sorted((Path(pymort.__file__).parent / "table_xml").glob("*.xml")):
        try:
            table = load_life_table(path)
        except NenkinError as refusal:
            kinds = {"not mortality": "not mortality", "more than one table": "needs a choice"}
            counts[next((kind for words, kind in kinds.items() if words in str(refusal)), "other")] += 1
            continue
        root = ElementTree.parse(path).getroot()
        assert re.search("Mortality|Life|CSO", root.findtext("ContentClassification/ContentType")), path.name
        assert_agrees(table, root)
        counts["select" if table.selected else "by age"] += 1
    page = (Path(__file__).parents[3] / "docs" / "life-tables.md").read_text(encoding="utf-8")
    assert counts.total() == 3012
    assert {kind: count for kind, count in counts.items() if f"| {count:,} |" not in page} == {}
