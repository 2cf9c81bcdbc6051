"""Reads and changes the sweep and the question about arrivals of the open baseline."""

from dataclasses import replace

from malaria_planner.app.project.analysis_settings import ImportsQuestion, SweepChoice
from malaria_planner.app.project.project import Project


def sweep_choice(project: Project) -> SweepChoice:
    return project.analysis.sweeps.get(project.basis, SweepChoice())


def with_sweep(project: Project, choice: SweepChoice) -> Project:
    sweeps = project.analysis.sweeps | {project.basis: choice}
    return replace(project, analysis=replace(project.analysis, sweeps=sweeps))


def imports_question(project: Project) -> ImportsQuestion:
    return project.analysis.questions.get(project.basis, ImportsQuestion())


def with_imports_question(project: Project, asked: ImportsQuestion) -> Project:
    questions = project.analysis.questions | {project.basis: asked}
    return replace(project, analysis=replace(project.analysis, questions=questions))
