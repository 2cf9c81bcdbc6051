"""What the standalone program is started with to be a worker process of itself. It is not for users."""

WORKER_FLAG = "--worker-process"
