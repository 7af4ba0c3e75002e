"""The manual is in step with the code: its notices, keys, commands, options, examples and links."""

import ast
import re
from functools import cache

import click
import pytest
from helpers import ROOT, write

import yieldcalc
from yieldcalc.case.schema import FIELDS, NAMES
from yieldcalc.cli import commands

PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])


@cache
def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def first_cells(page):
    """The names in backticks in the first column of the page's tables."""
    cells = re.findall(r"^\| (`[^|]*) \|", text(page), re.MULTILINE)
    return [name for cell in cells for name in re.findall(r"`([^`]+)`", cell)]


def all_commands(group=commands, path=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from all_commands(command, (*path, name))
        elif not command.hidden:
            yield " ".join((*path, name)), command


def notices_in_the_source():
    """Each code and level. A code is the first argument of `note`, `warning` or `findings.warn`."""
    for file in (ROOT / "yieldcalc").rglob("*.py"):
        for node in ast.walk(ast.parse(text(file))):
            if not isinstance(node, ast.Call) or len(node.args) < 2:
                continue
            name = node.func.attr if isinstance(node.func, ast.Attribute) else getattr(node.func, "id", "")
            if name in ("note", "warning", "warn"):
                assert isinstance(node.args[0], ast.Constant), f"{file}, line {node.lineno}: the code is no plain text"
                yield node.args[0].value, "note" if name == "note" else "warning"


def test_the_manual_lists_each_notice_once_with_its_level_and_what_to_do():
    pages = [page for page in PAGES if page.name.startswith("notices")]
    rows = [
        row for page in pages for row in re.findall(r"^\| `(.+?)` \| (.+?) \| .+ \| .+ \|$", text(page), re.MULTILINE)
    ]
    made, listed = set(notices_in_the_source()), dict(rows)
    assert sorted(code for code, _ in rows) == sorted({code for code, _ in made})
    assert [(code, level) for code, level in made if level not in listed[code]] == []
    assert all(re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", code) for code in listed)


def test_the_manual_has_every_key_and_no_other():
    keys = text("docs/reference/keys.md") + text("docs/tasks/datasheets.md")
    assert [key for key in NAMES if f"`{key}`" not in keys] == []
    listed = first_cells("docs/reference/keys.md")
    of_cases = listed[: listed.index("athens_25")]
    assert [key for key in of_cases if key not in FIELDS] == []


def test_the_manual_has_every_command_and_no_other():
    assert sorted(first_cells("docs/reference/commands.md")) == sorted(dict(all_commands()))


def test_the_manual_names_every_option_and_its_examples_use_only_real_ones():
    options = {
        name: {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)} | {"--help"}
        for name, command in all_commands()
    }
    manual = "".join(map(text, PAGES))
    # An option that stands for a key is explained with that key.
    unnamed = {
        flag
        for flags in options.values()
        for flag in flags - {"--output"}
        if flag.startswith("--") and flag not in manual and f"`{flag[2:].replace('-', '_')}`" not in manual
    }
    assert unnamed == set()
    examples = re.findall(
        r"^yieldcalc ((?:climate |lab )?[a-z-]+)([^#\n]*)", "\n".join(code_blocks("sh")), re.MULTILINE
    )
    wrong = [
        (name, flag)
        for name, rest in examples
        for flag in re.findall(r"--[a-z0-9-]+", rest)
        if flag not in options[name]
    ]
    assert len(examples) > 30 and wrong == []


def code_blocks(language, pages=PAGES):
    return [block for page in pages for block in re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)]


def test_every_link_leads_somewhere_and_every_page_is_linked():
    broken, linked = [], set()
    for page in PAGES:
        for path, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', text(page)):
            target = (page.parent / path).resolve() if path else page
            linked |= {target} - {page}
            headings = re.findall(r"^#+ (.*)", text(target), re.MULTILINE) if anchor and target.is_file() else []
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []
    assert [file.name for file in (*PAGES, *(ROOT / "docs" / "pictures").iterdir()) if file not in linked] == []


def test_the_readmes_python_runs(capsys):
    exec(code_blocks("python", ["README.md"])[0], {})
    assert "Stockholm" in capsys.readouterr().out


def test_the_manuals_case_file_is_the_example():
    case = write("mine.toml", code_blocks("toml", ["docs/tasks/first-result.md"])[0])
    assert yieldcalc.calculate(case).annual().equals(yieldcalc.calculate("flat-plate").annual())


def test_the_tutorial_promises_the_examples_figures(cli):
    watts, energy = map(int, re.search(r"(\d+) W at 0 K, and (\d+) kWh", text("docs/tutorial.md")).groups())
    document = cli.json("datasheet", "flat-plate")
    assert document["power"]["per_module"][0] == pytest.approx(watts, abs=0.5)
    assert document["results"][0]["yields"][1]["annual_per_module"] == pytest.approx(energy, abs=0.5)
