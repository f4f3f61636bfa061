import io
import re
import zipfile
from contextlib import suppress
from datetime import date

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from nenkin.errors import InputError
from nenkin.grids.cells import CellError
from nenkin.grids.key_values import read_settings
from nenkin_workbooks.files.reading import read_grid, read_settings_file

ROWS = (("社員番号", "氏名", "給与"), ("007", "髙橋", "1,000,000円"))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def saved(content, name="input.csv"):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return folder / name

    return saved


def xlsx(epoch=None, **sheets):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for address, value in cells.items():
            sheet[address] = value
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("名簿")
    sheet.write(1, 0, "男")
    sheet.write(1, 1, date(1986, 4, 1), xlwt.easyxf(num_format_str="yyyy/m/d"))
    sheet.row(1).set_cell_error(2, "#DIV/0!")
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def rewritten(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return buffer.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(("delimiter", "quote", "newline"), [(",", '"', "\r\n"), ("\t", "", "\n"), (";", "", "\r")])
def test_each_encoding_and_delimiter_gives_the_same_grid(saved, encoding, delimiter, quote, newline):
    text = newline.join(delimiter.join(quote + cell + quote for cell in row) for row in ROWS)
    assert read_grid(saved(text.encode(encoding))) == ROWS


def test_rows_keep_their_numbers_and_errors_stay_errors(saved):
    grid = read_grid(saved('Staff, 2026\n\nid;pay\n="007";#N/A\n8;\n'))
    assert grid == (("Staff, 2026", None), (None, None), ("id", "pay"), ("007", CellError("#N/A")), ("8", None))


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_a_sheet_is_read_from_a1_with_dates_as_serial_numbers(saved, epoch):
    content = xlsx(epoch, Data={"B2": date(1986, 4, 1), "C2": 3, "D2": True})
    assert read_grid(saved(content, "misnamed.csv")) == ((None,) * 4, (None, 31503.0, 3.0, True))


def test_error_cells_and_formulas_never_calculated_are_not_blanks(saved):
    ((number, error, formula),) = read_grid(saved(xlsx(Data={"A1": 1, "B1": "#REF!", "C1": "=A1*2"})))
    assert (number, error) == (1, CellError("#REF!"))
    assert "no saved value" in formula.cause.en


def test_cells_without_addresses_are_counted(saved):
    content = rewritten(xlsx(Data={"A1": 1, "B1": "#N/A"}), lambda xml: re.sub(rb' r="\w+"', b"", xml))
    assert read_grid(saved(content)) == ((1, CellError("#N/A")),)


def test_xls(saved):
    assert read_grid(saved(xls())) == ((None,) * 3, ("男", 31503.0, CellError("#DIV/0!")))


def test_of_several_sheets_one_must_be_named_or_recognised(saved):
    path = saved(xlsx(Notes={"A1": "note"}, Data={"A1": 1}), "book.xlsx")
    assert read_grid(path, "data") == read_grid(f"{path}#Data") == read_grid(path, holds=lambda g: g[0][0] == 1)
    with pytest.raises(InputError, match="any of the sheets Notes, Data"):
        read_grid(path)
    with pytest.raises(InputError, match='no sheet "Other"'):
        read_grid(path, "Other")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no data"),
        ("id,pay\n1,1,000,000\n", "row 2 has more cells"),
        ('id,name\n1,"open\n2,b\n', "row 2: a quotation mark"),
        (b"id\n\x81\n", "line 2 is not in UTF-8"),
        (b"\x01\x02\x03", "neither a text file"),
        ("name,value\n" * 9 + "a\x00b,1", "neither a text file"),
        ("<html><table>", "web page"),
        ("," * 20_000, "limits"),
        ("," * 10_000 + "\n" * 2_000, "limits"),
        (xlsx(Data={"A1": 1, "XFD1048576": 1}), "row 1,048,576 and column 16,384"),
        (xlsx(Data={"A1": 1, "XFD1048576": "#N/A"}), "limits"),
        (xlsx(Data={"A1": 1})[:900], "damaged"),
        (xls()[:900], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_bad_file_is_refused_by_name_and_cause(saved, content, cause):
    with pytest.raises(InputError, match=f"input.csv: .*{cause}"):
        read_grid(saved(content))


def test_settings_are_alike_in_toml_csv_and_a_sheet(saved):
    files = [
        saved('"予定利率" = "2%"\r\nbase = "過去30年"\r\n'.encode("cp932"), "settings.toml"),
        saved("予定利率　＝　０．０２\nbase = “過去30年”", "typed.toml"),
        saved("項目,値\n予定利率,２％\nbase,過去30年\n"),
        saved(xlsx(Data={"A1": "予定利率", "B1": 0.02, "A2": "base", "B2": "過去30年"}), "settings.xlsx"),
    ]
    contents = [read_settings_file(path) for path in files]
    assert [each if isinstance(each, dict) else read_settings(each) for each in contents] == [
        {"予定利率": 0.02, "base": "過去30年"}
    ] * 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = b", "not valid TOML.*line 1"),
        ("a = " + "9" * 5000, "not valid TOML"),
        ("a = " + "[" * 5000, "nested"),
        ("a = " + "[" * 20 + "]" * 20, "nested"),
        ("a." * 100_000 + "a = 1", "nested"),
        ("a = {" + '"=".' * 100_000 + "a = 1}", "nested"),
        ("#" * 1_000_001, "limit"),
    ],
    ids=range(7),
)
def test_bad_toml_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_settings_file(saved(text, "bad.toml"))


@settings(max_examples=200)
@given(st.binary(max_size=60) | st.text(',;\t"\r\n=1a年 ', max_size=40))
def test_any_bytes_give_a_rectangle_or_a_refusal(saved, content):
    with suppress(InputError):
        assert len(set(map(len, read_grid(saved(content))))) == 1


@pytest.mark.parametrize("encoding", ["gbk", "euc_jp"])
def test_another_code_page_is_not_taken_for_shift_jis(saved, encoding):
    with pytest.raises(InputError, match="UTF-8"):
        read_grid(saved("id,年金,生年月日\n1,男,1986/4/1\n".encode(encoding)))


def test_half_width_kana_are_shift_jis(saved):
    assert read_grid(saved("id,kana\n1,ﾔﾏﾀﾞ ｼﾞｭﾝ\n".encode("cp932")))[1] == ("1", "ﾔﾏﾀﾞ ｼﾞｭﾝ")


def test_fields_filled_with_zero_bytes(saved):
    assert read_grid(saved("id,name\0\0\0\0\n1\0\0\0,見本\0\0\n")) == (("id", "name"), ("1", "見本"))
