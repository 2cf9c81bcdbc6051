"""The project, its use cases and findings, worker threads and the commands."""
