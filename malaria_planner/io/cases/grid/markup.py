"""Web pages and Excel 2003 XML, which information systems save under the name of a workbook."""

from __future__ import annotations

import datetime as dt
import re
from typing import Any

from lxml import etree

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.builder import SheetBuilder
from malaria_planner.io.cases.grid.sheet import NO_RESULT, Cell, Merge, Sheet, to_cell
from malaria_planner.io.cases.names import raised

_EXCEL_XML = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{_EXCEL_XML}}}"
_CAPTIONS = ("h1", "h2", "h3", "h4", "h5", "p", "caption")


def read_markup(file: str, text: str, progress: Progress) -> list[Sheet]:
    content = re.sub(r"^\s*<\?xml[^>]*>", "", text).encode()
    if re.search(r"<(\w+:)?Workbook\b", text[:4096]) and _EXCEL_XML in text[:4096]:
        limits.check_size(file, rows=content.count(b"Row>") // 2)
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
        builder = SheetBuilder(file)
        return [_worksheet(builder, element, progress) for element in root.iter(f"{_SS}Worksheet")]
    lowered = content.lower()
    if b"<table" not in lowered:
        message = _("{file} is a web page or XML with no table in it. Export the data again, as Excel or CSV.")
        raise PlannerError(message.format(file=file))
    if b"</table" not in lowered:
        raise limits.damaged(file)
    limits.check_size(file, lowered.count(b"<tr"), lowered.count(b"<td"))
    return [_page(file, etree.fromstring(content, etree.HTMLParser(encoding="utf-8", no_network=True)), progress)]


def _page(file: str, root: Any, progress: Progress) -> Sheet:
    """All tables one below the other, with their captions, as Excel shows them."""
    for element in root.iter("br", "sup"):
        element.text = raised(element.text or "") if element.tag == "sup" else " "
    etree.strip_elements(root, "script", "style", with_tail=False)
    builder = SheetBuilder(file)
    row = 0
    busy_until: dict[int, int] = {}
    for element in root.iter("table", "tr", *_CAPTIONS):
        progress.check()
        if element.tag == "table":
            busy_until.clear()
            row += bool(row)
        elif element.tag != "tr":
            if not any(parent.find(".//table") is None for parent in element.iterancestors("td", "th")):
                builder.put(row, 0, to_cell("".join(element.itertext())))
                row += 1
        elif element.find(".//table") is None:
            column = 0
            for cell in element.iterchildren("td", "th"):
                while busy_until.get(column, -1) >= row:
                    column += 1
                across, down = _span(cell.get("colspan")), _span(cell.get("rowspan"))
                limits.check_size(file, cells=column + across)
                builder.put(row, column, to_cell("".join(cell.itertext())))
                if across * down > 1:
                    builder.merges.append(Merge(row, column, row + down - 1, column + across - 1))
                    busy_until.update(dict.fromkeys(range(column, column + across), row + down - 1))
                column += across
            row += 1
    return builder.finish("")


def _span(text: str | None) -> int:
    return min(max(int(text), 1), 1000) if text and text.strip().isdecimal() else 1


def _worksheet(builder: SheetBuilder, worksheet: Any, progress: Progress) -> Sheet:
    row = -1
    for line in worksheet.iter(f"{_SS}Row"):
        progress.check()
        row, column = int(line.get(f"{_SS}Index", row + 2)) - 1, -1
        for cell in line.iterchildren(f"{_SS}Cell"):
            column = int(cell.get(f"{_SS}Index", column + 2)) - 1
            builder.put(row, column, _xml_value(cell))
            across, down = int(cell.get(f"{_SS}MergeAcross", 0)), int(cell.get(f"{_SS}MergeDown", 0))
            if across or down:
                builder.merges.append(Merge(row, column, row + down, column + across))
            column += across
    return builder.finish(worksheet.get(f"{_SS}Name", ""))


def _xml_value(cell: Any) -> Cell:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return NO_RESULT if cell.get(f"{_SS}Formula") else None
    text, kind = "".join(data.itertext()), data.get(f"{_SS}Type")
    try:
        return (
            float(text)
            if kind == "Number"
            else dt.date.fromisoformat(text[:10])
            if kind == "DateTime"
            else to_cell(text)
        )
    except ValueError:
        return to_cell(text)
