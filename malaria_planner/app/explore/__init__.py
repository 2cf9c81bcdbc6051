"""What happens if a parameter changes: the live run beside its baseline."""
