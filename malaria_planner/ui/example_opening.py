"""Opens an example from any page."""

from malaria_planner.app.project.data_edits import example_in, with_example
from malaria_planner.app.project.examples import EXAMPLES, Example
from malaria_planner.base.language import _
from malaria_planner.ui.context import Context


def open_example(context: Context, example: Example) -> None:
    project = context.project
    context.edit(with_example(project, example), _("opening of the example"))
    if project.cases.rows and not example_in(project):
        text = _("The example has taken the place of your data.")
        context.notify(text, actions={_("Undo"): context.session.undo})


def open_made_up_province(context: Context) -> None:
    open_example(context, next(example for example in EXAMPLES if example.key == "province"))
