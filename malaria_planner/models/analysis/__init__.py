"""Analysis that works for any declared model."""
