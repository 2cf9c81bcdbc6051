from malaria_planner.app.data.examples import EXAMPLES
from malaria_planner.app.project import Project


def example_project(key):
    example = next(example for example in EXAMPLES if example.key == key)
    return Project().with_cases(example.table()).with_assumed(example.assumed)
