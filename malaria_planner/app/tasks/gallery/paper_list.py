"""The gallery's papers, and the experiment that a project has open."""

from dataclasses import replace

from malaria_planner.app.project.analysis_settings import AnalysisSettings, CurveSet
from malaria_planner.app.tasks.gallery.experiment import Experiment, Paper
from malaria_planner.app.tasks.gallery.papers import (
    kwazulu_natal,
    measles,
    south_africa,
    susceptible_immigration,
    temperature_and_rainfall,
)
from malaria_planner.models.declaration import Model

PAPERS = (
    kwazulu_natal.PAPER,
    south_africa.PAPER,
    measles.PAPER,
    susceptible_immigration.PAPER,
    temperature_and_rainfall.PAPER,
)
EXPERIMENTS = {experiment.key: experiment for paper in PAPERS for experiment in paper.experiments}


def paper_of(experiment: Experiment) -> Paper:
    return next(paper for paper in PAPERS if experiment in paper.experiments)


def open_experiment(settings: AnalysisSettings, model: Model) -> Experiment:
    """The one chosen, or else the first for this model, or else the first of all."""
    every = list(EXPERIMENTS.values())
    return EXPERIMENTS.get(settings.experiment) or next((one for one in every if one.model is model), every[0])


def curves_of(settings: AnalysisSettings, experiment: Experiment) -> CurveSet:
    return settings.comparisons.get(experiment.key, experiment.comparison)


def with_curves(settings: AnalysisSettings, experiment: Experiment, comparison: CurveSet) -> AnalysisSettings:
    """The paper's own comparison is not stored."""
    others = {key: kept for key, kept in settings.comparisons.items() if key != experiment.key}
    changed = {} if comparison == experiment.comparison else {experiment.key: comparison}
    return replace(settings, comparisons=others | changed)
