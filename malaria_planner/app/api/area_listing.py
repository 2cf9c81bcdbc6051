"""`areas`: every area's cases and stratum in one year, with the province's totals."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack, get_args

from malaria_planner.app.api.arguments import checked_choice, checked_number, checked_whole
from malaria_planner.app.api.result import Result, frame_of
from malaria_planner.app.api.sources import AnySource, SourceOptions, open_source
from malaria_planner.app.findings.map_file import map_warnings, match_sentence, unmatched_shapes_sentence
from malaria_planner.app.findings.province_map import colourings, province_map
from malaria_planner.app.findings.province_summary import (
    first_steps,
    province_figures,
    province_notes,
    province_warnings,
    so_far_sentence,
    trend_sentence,
    where_sentence,
    worse_sentence,
)
from malaria_planner.app.findings.province_tables import PRINTED, areas_table
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.province_settings import Colouring
from malaria_planner.app.reports.province_overview import area_fits, mapped_province, province_at, strata_blocks
from malaria_planner.app.tasks.atlas import Atlas, places_of
from malaria_planner.app.tasks.priorities import ProvinceYear, Standing, province_year
from malaria_planner.app.tasks.province import Figures
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.atomic import write_file
from malaria_planner.io.charts.render import PictureFormat, render_picture
from malaria_planner.io.document import Block, Text

if TYPE_CHECKING:
    from collections.abc import Sequence

    from pandas import DataFrame

_COUNTS = ("local", "imported", "unclassified", "total", "deaths", "population", "per_1000", "imported_per_1000")


@dataclass(frozen=True, eq=False, repr=False)
class AreasResult(Result):
    _found: ProvinceYear
    _shown: tuple[Standing, ...]
    _atlas: Atlas

    @property
    def year(self) -> int:
        return self._found.year

    @property
    def total(self) -> dict[str, Any]:
        """The whole province's figures, whichever area was asked for."""
        return self._figures(self._found.total) | {"moved_within": self._found.total.moved}

    def to_frame(self) -> DataFrame:
        """By area, in order of what is at stake."""
        return frame_of(self._areas(), ["area"])

    def save_map(self, path: str | PathLike[str], colouring: Colouring = "cases") -> Path:
        """As .png, .svg or .pdf. With no boundaries, it is a chart of ranked bars."""
        target = Path(path)
        kind = checked_choice("path", target.suffix.lower()[1:], get_args(PictureFormat))
        chosen = checked_choice("colouring", colouring, colourings(self._found.province))
        write_file(target, render_picture(province_map(self._found, self._atlas, chosen), kind))
        return target

    def _stratum(self, stratum: int | None) -> str:
        """An id that no language changes."""
        breaks = [f"{limit:g}" for limit in self._found.province.breaks]
        middle = (f"{low} to under {high}" for low, high in pairwise(breaks))
        return (
            "unknown" if stratum is None else ("none", f"under {breaks[0]}", *middle, f"{breaks[-1]} or more")[stratum]
        )

    def _figures(self, figures: Figures) -> dict[str, Any]:
        return {name: getattr(figures, name) for name in _COUNTS} | {
            "share_imported": figures.imported_share,
            "stratum": self._stratum(figures.stratum),
            "years_since_last_case": figures.quiet_years,
            "whole_year": figures.whole,
        }

    def _areas(self) -> list[dict[str, Any]]:
        found = self._found
        return [
            {
                "area": area.name,
                **self._figures(area.now),
                "share_of_local": area.share if found.province.basis == "local" else None,
                "year_before": area.last.cases,
                "stratum_before": self._stratum(area.last.stratum),
                "change": area.change,
                "aim": area.aim,
                "Rc": area.rc,
                "shape": self._atlas.shape_name(area.name) if not found.province.level else None,
            }
            for area in self._shown
        ]

    def _data(self) -> dict[str, Any]:
        found = self._found
        counts = Counter(area.now.stratum for area in found.areas)
        return {
            "year": self.year,
            "counted": found.province.basis,
            "total": self.total,
            "strata": {self._stratum(each): counts[each] for each in (*range(len(found.province.breaks) + 2), None)},
            "areas": self._areas(),
            "unmatched_shapes": self._atlas.unmatched_shapes,
            "unmatched_areas": self._atlas.unmatched_areas,
        }

    def _blocks(self) -> tuple[Block, ...]:
        found, atlas = self._found, self._atlas
        news = (where_sentence(found), trend_sentence(found), worse_sentence(found), so_far_sentence(found))
        about_map = (match_sentence(atlas), unmatched_shapes_sentence(atlas)) if atlas.found else ()
        return (
            province_figures(found),
            *(Text(text, "finding") for text in (*news, *first_steps(found)) if text),
            areas_table(found, PRINTED, self._shown),
            *strata_blocks(found),
            *(Text(text, "note") for text in (*province_notes(found), *about_map) if text),
            *warning_blocks(self._warnings()),
        )

    def _warnings(self) -> list[str]:
        return [*province_warnings(self._found), *map_warnings(self._atlas)]


def areas(
    source: AnySource,
    *,
    year: int | None = None,
    map: str | PathLike[str] | None = None,
    level: int | None = None,
    strata: Sequence[float] | None = None,
    fit: bool = False,
    **options: Unpack[SourceOptions],
) -> AreasResult:
    """`level` 1 adds the areas up to their parents, and 2 to theirs. `strata` are the limits between the strata.

    With `fit`, each area gets its Rc.
    """
    project, notes = open_source(source, options, one_area=False)
    if not project.cases.rows:
        raise PlannerError(_("This needs case data, and SOURCE has none."))
    project = with_province_options(project, year, map)
    settings = replace(project.province, level=0)
    if level is not None:
        settings = replace(settings, level=checked_whole("--level", level, 0, len(province_at(project, 0).levels) - 1))
    if strata is not None:
        settings = replace(settings, breaks=tuple(checked_number("--strata", limit) for limit in strata))
        settings.check()
    project = replace(project, province=settings)
    province, atlas = mapped_province(project)
    found = province_year(province, settings.year, area_fits(project).fitted if fit else ())
    shown = found.areas
    if options.get("area"):
        parts = {*project.cases.parts_of(project.area)}
        shown = tuple(area for area in shown if area.name == project.area or parts & {*province.members[area.name]})
        if not shown:
            text = _("{area} holds other areas of the data. Add --level 1 to see its figures.")
            raise PlannerError(text.format(area=project.area))
    if options.get("years") is not None and not fit:
        notes += (_("--years has no effect: it chooses the years of a fit. Use --year to choose the year shown."),)
    return AreasResult(found, shown, atlas, notes=notes)


def with_province_options(project: Project, year: int | None, map_file: str | PathLike[str] | None) -> Project:
    if year is not None:
        periods = province_at(project, 0).periods
        project = replace(
            project, province=replace(project.province, year=checked_whole("--year", year, min(periods), max(periods)))
        )
    if map_file is not None:
        from malaria_planner.io.boundaries.reading import read_boundaries

        boundaries = read_boundaries(Path(map_file), places_of(project.cases), project.boundaries.pairs)
        project = replace(project, boundaries=boundaries)
    return project
