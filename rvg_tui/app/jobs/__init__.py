"""Background work: the worker that runs jobs, and each screen's runner of its own jobs."""
