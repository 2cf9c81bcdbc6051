"""Which areas make up the province."""

from malaria_planner.io.cases.table import CaseTable


def own_areas(table: CaseTable) -> tuple[str, ...]:
    """Those that add up to the province."""
    return table.areas
