"""Every example in the manual runs, page by page and in order, in a folder that holds only the example files."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from nenkin import project
from nenkin_workbooks.manual import pages

CHECKOUT = Path(__file__).parent.parent
PAGES = sorted([*CHECKOUT.glob("README*.md"), *CHECKOUT.glob("docs/**/*.md")])
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(CHECKOUT).as_posix())


def check_formula(line, run):
    formula, _, shown = (part.strip() for part in line.partition("→"))
    ran = run("eval", formula)
    if shown.startswith("#"):
        assert shown.split()[0] in ran.out + ran.err, line
        return
    assert ran.code == 0, (line, ran.err)
    if number := re.match(r"(-?[\d,]+(?:\.(\d+))?)(%?)", shown):
        value = float(ran.out) * (100 if number[3] else 1)
        assert value == pytest.approx(float(number[1].replace(",", "")), abs=0.5001 * 10 ** -len(number[2] or "")), line


@each_page
def test_examples(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(CHECKOUT / "examples", "examples")
    names = {}
    for kind, file_name, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file_name:
            Path(file_name).parent.mkdir(exist_ok=True)
            Path(file_name).write_text(text, encoding="utf-8")
        elif kind == "pycon":
            report = []
            example = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(example, out=report.append, clear_globs=False).failed, "".join(report)
            names = example.globs
        elif kind == "console":
            for command in re.findall(r"^\$ nenkin (.*)", text, re.MULTILINE):
                ran = run(*shlex.split(command, comments=True))
                assert ran.code == 0, (command, ran.err)
        elif kind == "excel":
            for line in filter(None, text.splitlines()):
                check_formula(line, run)
        elif kind == "python":
            sources = CHECKOUT.glob("*/nenkin*/**/*.py")
            assert any(text in source.read_text(encoding="utf-8") for source in sources), "it is not in the source"
        else:
            assert kind in ("text", "sh"), f"a {kind or 'plain'} block is neither run nor marked as text"


@each_page
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)[^)]*\)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_generated_pages_are_up_to_date():
    stale = [name for name, text in pages().items() if (CHECKOUT / "docs" / name).read_text(encoding="utf-8") != text]
    assert not stale, "run: python -m nenkin_workbooks.manual docs"


@pytest.mark.parametrize("page", ["README.md", "README.ja.md"])
def test_the_headline_figures_are_todays(page):
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    shown = re.findall(r"% \| ([\d.]+%) \| \d{4} \| (\d{4}) \|", text)
    cases = ["2024-past30", "2024-high-growth", "2024-growth", {"base": "2024-past30", "fertility": "low"}]
    assert shown == [(f"{each.replacement_rate():.2%}", str(each.end_year())) for each in map(project, cases)]
