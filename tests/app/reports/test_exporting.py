import subprocess
import sys
from dataclasses import replace

import pytest

from malaria_planner.app.reports.exporting import export_charts, export_report
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.io import other_scripts
from malaria_planner.io.cases.reading import read_files
from tests.app.report_projects import QUICK, kwazulu_natal, made_up, with_sections
from tests.io.reports.readers import workbook


@pytest.mark.parametrize("project", [kwazulu_natal(), made_up(**{"=São Tomé": [(5, None), (0, 12.5), (3, 7)]})])
def test_the_workbook_imports_again_unchanged(project, tmp_path):
    export_report(with_sections(project, *QUICK), tmp_path / "report.xlsx")
    again = read_files([tmp_path / "report.xlsx"])
    assert [replace(row, sources={}) for row in again.rows] == [replace(row, sources={}) for row in project.cases.rows]


def test_the_workbook_has_parameters_yearly_results_and_series(tmp_path):
    export_report(with_sections(kwazulu_natal(), *QUICK, "scenarios"), tmp_path / "report.XLSX")
    book = workbook((tmp_path / "report.XLSX").read_bytes())
    fitted = {row[1]: row[2] for row in list(book["Values that plans start from"].values)[3:]}
    assert (fitted["a"], fitted["δ"]) == pytest.approx((1.0066e-8, 6.713e-5), rel=1e-3)
    assert ("σ", 180) in [row[1:3] for row in book["Parameters of the baseline"].values]
    usual = [row for row in book["Yearly results"].values if row[0] == "Business as usual"]
    assert [row[1] for row in usual] == [2018, 2019, 2020]
    assert all(row[3] < 74 < row[4] for row in usual)
    assert len(book["All compartments of the model"]._charts) == 7


def test_cancelling_keeps_the_old_file(tmp_path):
    (tmp_path / "report.xlsx").write_bytes(b"last year's")
    progress = Progress(lambda fraction, _text: fraction > 0.65 and progress.cancel())
    with pytest.raises(Cancelled):
        export_report(with_sections(kwazulu_natal(), *QUICK), tmp_path / "report.xlsx", progress)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"last year's"]


def test_being_killed_while_writing_keeps_the_old_file(tmp_path):
    path = tmp_path / "report.xlsx"
    path.write_bytes(b"last year's")
    code = (
        "import os, sys, time; from malaria_planner.app.commands.main import run_command;"
        "os.fsync = lambda file: (print('writing', flush=True), time.sleep(60));"
        "run_command('report', ['susceptible-immigration-scaled', '--out', sys.argv[1]])"
    )
    with subprocess.Popen([sys.executable, "-c", code, path], stdout=subprocess.PIPE, text=True) as program:
        said = program.stdout.readline()
        program.kill()
    assert said == "writing\n"
    assert path.read_bytes() == b"last year's"
    assert list(tmp_path.glob("*.xlsx")) == [path]


def test_charts_never_overwrite_those_saved_before(tmp_path):
    project = with_sections(made_up(North=[(5, 20), (6, 21)]), title="Plan 2026/27")
    folders = [export_charts(project, tmp_path, "svg", "slide").path for _time in range(2)]
    assert [folder.name for folder in folders] == ["Charts of Plan 2026 27", "Charts of Plan 2026 27 (2)"]
    assert [path.suffix for path in folders[1].iterdir()] == [".svg"]
    with pytest.raises(PlannerError, match="Choose another place"):
        export_charts(project, tmp_path / "absent", "svg", "slide")


def test_letters_that_no_font_has_are_named_wherever_they_would_be_boxes(tmp_path, monkeypatch):
    monkeypatch.setattr(other_scripts, "_installed_font", lambda _letter: None)
    project = with_sections(made_up(**{"Ŋɔ Ж 𐎀": [(5, 20), (6, 21)]}), author="δ 𐎁")
    warned = {ending: export_report(project, tmp_path / f"r{ending}").warnings for ending in (".pdf", ".docx", ".xlsx")}
    assert ": 𐎀 𐎁." in warned[".pdf"][0]
    assert ": 𐎀." in warned[".docx"][0]  # Word finds its own fonts for all but the charts
    assert not warned[".xlsx"]
