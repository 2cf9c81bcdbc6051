"""A made-up document with every kind of block."""

import io

from PIL import Image

from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Column, Document, Format, KeyFigure, Section, Table, Text
from tests.io.charts.samples import AWKWARD, BARS, FIT, LONG_NAME, PICTURES

TABLE = Table(
    "Results by year",
    (
        Column("Year", Format.YEAR),
        Column("Area"),
        Column("Population at risk", Format.COUNT),
        Column("Local cases", Format.CASES),
        Column("Rc", Format.DECIMAL),
        Column("Biting", Format.NUMBER),
        Column("Imported", Format.PERCENT),
    ),
    (
        (2021, "São Tomé", 2630100, Band(25.2, 12.4, 40.1), 0.6423, 1.8147e-7, 0.861),
        (2022, AWKWARD, None, 8.71, Band(1.2, 0.9, 1.55), -0.5, float("nan")),
    ),
    "Made-up figures.",
)
WIDE = Table(
    "Many scenarios",
    (Column("Year", Format.YEAR), *(Column(f"{LONG_NAME} {n}", Format.CASES) for n in range(9))),
    tuple((2000 + year, *(Band(12000 + n, 1000 + year, 99000) for n in range(9))) for year in range(40)),
)


def logo(format="PNG", size=(300, 100)):
    output = io.BytesIO()
    Image.new("RGB", size, "seagreen").save(output, format)
    return output.getvalue()


def document(*blocks):
    return Document(
        "Malaria in Made-up Province",
        "Made-up Province, 2015 to 2022",
        (Text("Main findings", "heading"), Text("Each case causes 0.64 new local cases.", "finding")),
        (Section("Results", blocks),),
    )


FULL = Document(
    f"Malaria in {AWKWARD}",
    "Made-up Province, 2015 to 2022",
    (Text("Main findings", "heading"), *[Text(f"{LONG_NAME}: δ is 4.3×10⁻⁵. " * 2, "finding")] * 5, FIT),
    (
        Section("The data", (Text(AWKWARD, "finding"), Text(LONG_NAME * 3), Text(LONG_NAME, "warning"), TABLE, BARS)),
        Section("Scenarios", (Text("Side by side", "heading"), WIDE, *PICTURES[1:], Text("Small print.", "note"))),
    ),
    "The information officer",
    "Provincial Malaria Programme",
    "21 December 2026",
    logo(),
    (KeyFigure("214", "local cases in 2022"), KeyFigure("0.64", "new local cases from each case (0.41 to 0.93)")),
    Table("Data", TABLE.columns[:3], tuple(row[:3] for row in TABLE.rows)),
)
