from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import EXAMPLES


def example_project(key):
    example = next(example for example in EXAMPLES if example.key == key)
    return Project().with_cases(example.table()).with_assumed(example.assumed)
