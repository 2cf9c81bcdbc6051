from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import with_example
from malaria_planner.app.project.examples import EXAMPLES


def example_project(key):
    example = next(example for example in EXAMPLES if example.key == key)
    return with_example(Project(), example)
