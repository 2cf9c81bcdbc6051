"""Reads the source for texts that could not be translated well."""

import ast
import re
import string
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import pytest

import malaria_planner

PACKAGE = Path(malaria_planner.__file__).parent
SHOWS_TEXT = {
    "Axis", "Chart", "Column", "KeyFigure", "Label", "PlannerError", "Problem", "QAction", "QCheckBox", "QLabel",
    "QPushButton", "Series", "Table", "Text", "addAction", "addMenu", "setPlaceholderText", "setText", "setToolTip",
    "setWindowTitle", "setAccessibleName",
}  # fmt: skip
CHANGES_CASE = {"lower", "upper", "capitalize", "title", "swapcase"}
# A count before one of these needs a singular too.
COUNTED = re.compile(r"\{count\} (more |other |whole )?(areas|years|months|weeks|cells|problems|totals|parts)\b")


def called(node: ast.AST) -> str:
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def is_translated(node: ast.AST) -> bool:
    return called(node) in ("_", "ngettext", "pgettext") and isinstance(node.func, ast.Name)


def text_arguments(node: ast.AST) -> list[ast.expr]:
    part = {"_": slice(1), "ngettext": slice(2), "pgettext": slice(1, 2)}[called(node)] if is_translated(node) else None
    return node.args[part] if part else []


def messages(node: ast.AST) -> list[str]:
    return [each.value for each in text_arguments(node) if isinstance(each, ast.Constant)]


def placeholders(node: ast.AST) -> list[tuple[str, str, str | None]]:
    return [field[1:] for text in messages(node) for field in string.Formatter().parse(text) if field[1] is not None]


def hides_a_message_from_extraction(node: ast.AST) -> bool:
    """Babel does not look inside f-strings."""
    return isinstance(node, ast.JoinedStr) and any(map(is_translated, ast.walk(node)))


def has_an_unnamed_placeholder(node: ast.AST) -> bool:
    return any(not name.isidentifier() for name, _spec, _conversion in placeholders(node))


def formats_a_number_without_the_region(node: ast.AST) -> bool:
    return any(spec or conversion for _name, spec, conversion in placeholders(node))


def is_a_joint_between_words(node: ast.AST) -> bool:
    return any(re.search(r"^[ ,;]|[ ,;]$", text) for text in messages(node))


def counts_without_a_plural(node: ast.AST) -> bool:
    return called(node) == "_" and any(map(COUNTED.search, messages(node)))


def puts_a_phrase_inside_a_sentence(node: ast.AST) -> bool:
    values = [keyword.value for keyword in node.keywords] if called(node) == "format" else []
    return any(text[0].islower() for value in values for part in ast.walk(value) for text in messages(part))


def changes_the_case_of_a_text(node: ast.AST) -> bool:
    if called(node) not in CHANGES_CASE or node.args or not isinstance(node.func, ast.Attribute):
        return False
    return bool(re.search(r"\b_\(|gettext\(|_NAMES\[|label|^text\[:1\]", ast.unparse(node.func.value)))


def shows_untranslated_words(node: ast.AST) -> bool:
    if called(node) not in SHOWS_TEXT or not node.args:
        return False
    parts = node.args[0].values if isinstance(node.args[0], ast.JoinedStr) else node.args[:1]
    texts = (part.value for part in parts if isinstance(part, ast.Constant) and isinstance(part.value, str))
    return any(re.search(r"[A-Z][a-z]{2}|[a-z] [a-z]", re.sub(r"<[^>]*>?|Malaria Planner", "", text)) for text in texts)


FAULTS: dict[Callable[[ast.AST], bool], str] = {
    hides_a_message_from_extraction: """f"{note} {_('It is cut.')}" """,
    has_an_unnamed_placeholder: '_("From {0} to {1}")',
    formats_a_number_without_the_region: '_("{count:,} in all")',
    is_a_joint_between_words: '_(" and at ").join(values)',
    counts_without_a_plural: '_("All {count} areas agree.")',
    puts_a_phrase_inside_a_sentence: 'text.format(side=_("darker"))',
    changes_the_case_of_a_text: "MEASURE_NAMES[measure].lower()",
    shows_untranslated_words: 'Column(f"Cases in {year}")',
}


@cache
def source_nodes() -> list[tuple[str, ast.AST]]:
    def found() -> Iterator[tuple[str, ast.AST]]:
        for path in sorted(PACKAGE.rglob("*.py")):
            file = path.relative_to(PACKAGE).as_posix()
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Call | ast.JoinedStr):
                    yield file, node

    return list(found())


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.__name__)
def test_no_source_file(fault):
    assert any(map(fault, ast.walk(ast.parse(FAULTS[fault])))), "the check misses its own example"
    assert [f"{file}:{node.lineno}" for file, node in source_nodes() if fault(node)] == []
