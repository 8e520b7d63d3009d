"""One file for each distribution, and nothing else."""
