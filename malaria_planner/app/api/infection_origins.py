"""`origins`: where the imported cases were infected."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Unpack

from malaria_planner.app.api.arguments import checked_whole, checked_years
from malaria_planner.app.api.result import Result, frame_of, warnings_in
from malaria_planner.app.api.sources import AnySource, SourceOptions, open_source
from malaria_planner.app.findings.import_sources import origin_warnings
from malaria_planner.app.project import Project
from malaria_planner.app.reports.import_origins import origin_blocks
from malaria_planner.app.tasks.origins import Origins
from malaria_planner.app.tasks.origins import origins as find_origins
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.document import Block

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class OriginsResult(Result):
    _project: Project
    _origins: Origins

    @property
    def within(self) -> float:
        """The cases that moved between the areas."""
        return self._origins.within

    @property
    def unknown(self) -> float:
        """The imported cases with no stated origin."""
        return self._origins.unknown

    def to_frame(self) -> DataFrame:
        """The cases from each source, the largest first, and whether it lies inside the province."""
        return frame_of(self._sources(), ["source"])

    def _sources(self) -> list[dict[str, Any]]:
        return [{"source": each.name, "cases": each.cases, "inside": each.inside} for each in self._origins.sources]

    def _data(self) -> dict[str, Any]:
        seen = self._origins
        return {
            "years": [year.year for year in seen.chosen],
            "imported": seen.imported,
            "within": seen.within,
            "outside": seen.outside,
            "unknown": seen.unknown,
            "sources": self._sources(),
            "flows": [asdict(flow) for flow in seen.flows],
            "areas": [asdict(exchange) for exchange in seen.exchanges],
            "by_year": [
                {key: getattr(y, key) for key in ("year", "within", "outside", "unknown")} for y in seen.chosen
            ],
        }

    def _blocks(self) -> tuple[Block, ...]:
        return origin_blocks(self._origins, self._project)

    def _warnings(self) -> list[str]:
        return warnings_in(origin_warnings(self._origins))


def origins(source: AnySource, *, year: int | None = None, **options: Unpack[SourceOptions]) -> OriginsResult:
    """Covers all areas and all years with origins, unless `area`, and `year` or `years`, are given."""
    years = options.pop("years", None)
    if year is not None and years is not None:
        raise PlannerError(_("Give --year or --years, not both."))
    project, notes = open_source(source, options, one_area=False)
    chosen = None if years is None else checked_years(years)
    chosen = chosen if year is None else frozenset([checked_whole("--year", year, 1, 9999)])
    area = project.area if options.get("area") and len(project.cases.areas) > 1 else ""
    return OriginsResult(project, find_origins(project.cases, chosen, area), notes=notes)
