import os

# As `rvg` does, before NumPy loads: its idle threads would spin on the cores of the other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
