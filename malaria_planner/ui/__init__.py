"""The window: shows state and passes on what the user does."""
