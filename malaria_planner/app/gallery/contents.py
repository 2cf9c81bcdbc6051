"""The gallery's papers, and the experiment that a project has open."""

from dataclasses import replace

from malaria_planner.app.analysis.settings import AnalysisSettings, Comparison
from malaria_planner.app.gallery.experiment import Experiment, Paper
from malaria_planner.app.gallery.papers import climate, kwazulu_natal, measles, south_africa, susceptible_immigration
from malaria_planner.models.declaration import Model

PAPERS = (kwazulu_natal.PAPER, south_africa.PAPER, measles.PAPER, susceptible_immigration.PAPER, climate.PAPER)
EXPERIMENTS = {experiment.key: experiment for paper in PAPERS for experiment in paper.experiments}


def paper_of(experiment: Experiment) -> Paper:
    return next(paper for paper in PAPERS if experiment in paper.experiments)


def open_experiment(settings: AnalysisSettings, model: Model) -> Experiment:
    """The one chosen, or else the first for this model, or else the first of all."""
    every = list(EXPERIMENTS.values())
    return EXPERIMENTS.get(settings.experiment) or next((one for one in every if one.model is model), every[0])


def comparison_of(settings: AnalysisSettings, experiment: Experiment) -> Comparison:
    return settings.comparisons.get(experiment.key, experiment.comparison)


def with_comparison(settings: AnalysisSettings, experiment: Experiment, comparison: Comparison) -> AnalysisSettings:
    """The paper's own comparison is not stored."""
    others = {key: kept for key, kept in settings.comparisons.items() if key != experiment.key}
    changed = {} if comparison == experiment.comparison else {experiment.key: comparison}
    return replace(settings, comparisons=others | changed)
