"""Finds the sheets of an .xlsx or .xlsb workbook among the members of its archive."""

from __future__ import annotations

import posixpath
import zipfile
from typing import NamedTuple

from defusedxml import ElementTree


class WorkbookPart(NamedTuple):
    kind: str  # such as "worksheet", "styles" or "sharedStrings"
    member: str


def linked_parts(archive: zipfile.ZipFile, workbook: str) -> dict[str, WorkbookPart]:
    """The parts that a workbook links to, by the id of the link. A sheet that is not there raises KeyError."""
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    parts = {}
    for link in ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels")):
        kind = link.get("Type").rpartition("/")[2]
        target = posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/").lower()
        if target in members or kind == "worksheet":
            parts[link.get("Id")] = WorkbookPart(kind, members[target])
    return parts
