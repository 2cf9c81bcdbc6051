"""The one kind of error that is meant for the user's eyes."""


class PlannerError(Exception):
    """Bad input, or a question with no answer. The message names the cause and the fix."""
