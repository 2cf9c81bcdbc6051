"""Sharing slow work between this process and worker processes on the other cores."""
