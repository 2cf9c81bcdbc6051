"""Relapsing malaria and the choice of species, from a file to the findings."""

import re
from dataclasses import replace

import pytest

import malaria_planner as mp
from malaria_planner.app.api.case_tables import read
from malaria_planner.app.api.sources import open_source
from malaria_planner.app.project.report_settings import ReportSettings
from malaria_planner.app.project.storage import open_project
from malaria_planner.app.reports.compose import compose
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.reports.text import blocks_text

SPECIES = "District,Year,Local,Imported,Pf,Pv,Mixed,Population\nHill,2019,900,100,200,750,50,1000000"


@pytest.fixture
def file(tmp_path):
    def written(content=SPECIES):
        (tmp_path / "cases.csv").write_text(content)
        return tmp_path / "cases.csv"

    return written


def counts(local, imported):
    return f"District,Year,Local,Imported,Population\nHill,2019,{local},{imported},100000000"


def said(result):
    return " ".join(result.summary().split())


def test_the_share_of_relapses_and_its_ends_follow_the_chance_that_a_case_relapses(file):
    def expected(alpha, beta):
        return ((1 - alpha) * 223 / (223 + 60) + alpha * (1 - beta)) * 223 / (223 + 72) / 0.9

    fit = mp.calibrate(file(counts(900, 100)), model="vivax")
    found = fit.to_dict()["relapses"]
    shares = found["of_local"]["median"], found["untreated"], found["best_treated"]
    assert shares == pytest.approx((expected(0.4, 0.7), expected(0, 0), expected(0.8, 0.9)), rel=1e-3)
    assert "About 50% of local cases are relapses" in said(fit)
    assert "66% if nobody were treated promptly today, and 20% with the best" in said(fit)


def test_where_relapses_of_imported_cases_are_enough_no_transmission_is_given(file):
    fit = mp.calibrate(file(counts(20, 80)), model="vivax")
    assert (fit.parameters["lam"], fit.Rc, fit.to_dict()["relapses"]["explain_all"]) == (0, 0, True)
    assert "Relapses of imported cases alone explain the local cases in Hill" in said(fit)
    assert "If they are all new infections, Rc is about 0.20" in " ".join(fit.warnings)


def test_reported_relapses_are_local_cases_only_to_a_model_that_has_them(file):
    path = file("District,Year,Local,Imported,Relapsing,Population\nHill,2019,50,20,30,100000")
    local = [mp.calibrate(path, model=name).to_dict()["observed"]["local"] for name in ("vivax", "imported-malaria")]
    assert local == [80, 50]


def test_the_chosen_species_is_fitted_and_saved_and_its_assumption_is_stated(file, tmp_path):
    fit = mp.calibrate(file(), model="vivax", species="vivax", save=tmp_path / "hill.mplan")
    assert [fit.to_dict()["observed"][name] for name in ("local", "imported")] == pytest.approx([720, 80])
    assert "taken to have the same mix" in " ".join(fit.warnings)
    (saved,) = tmp_path.glob("hill*")
    assert open_project(saved).fit_inputs.cases.rows[0].local == pytest.approx(720)
    assert read(saved).to_dict()["rows"][0]["species"] == {"falciparum": 200, "vivax": 750, "mixed": 50}


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({}, "Choose the model “Relapsing (vivax) malaria”"),
        ({"model": "vivax"}, "Only 80% of recent cases are vivax"),
        ({"model": "vivax", "species": "falciparum"}, "which do not relapse"),
    ],
)
def test_a_model_that_does_not_suit_the_species_is_pointed_out(file, options, warning):
    assert warning in " ".join(mp.calibrate(file(), **options).warnings)


def test_a_species_that_the_data_lack_is_refused(file):
    with pytest.raises(PlannerError, match="chosen species"):
        mp.calibrate(file(counts(900, 100)), species="vivax")


def test_the_budget_buys_treatment_and_keeps_vector_control_where_its_worth_is_unknown(file):
    path = file(counts(900, 100).replace("100000000", "100000") + "\nTown,2019,20,80,100000")
    prices = {"prompt-treatment": 20, "radical-cure": 12}
    found = mp.budget(
        path, model="vivax", amount=240_000, today={"spraying": 0.2}, price=prices, allow=["spraying", *prices]
    ).to_dict()
    hill, town = (area["package"] for area in found["areas"])
    assert (hill["prompt-treatment"], hill["radical-cure"], town["spraying"]) == (0.8, 0.9, 0.2)


def test_no_sentence_of_the_report_is_about_another_model(file):
    project = open_source(file(counts(900, 100)), {"model": "vivax"}).project
    document = compose(replace(project, plan=replace(project.plan, horizon=3), report=ReportSettings(annex=True)))
    text = " ".join(blocks_text(block for section in document.sections for block in section.blocks).split())
    assert "Relapse" in text
    others = r"biting rate|death rate|papers|Witbooi|latent|no relapses|person to person|square root|came back faster"
    assert re.findall(others + "|relapses and long|imported-malaria", text) == []
