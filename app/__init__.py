"""The dashboard and the command line. The biology lives in `engine`."""

import os

# Our matrices are small, and under load OpenBLAS's own threads make them many times slower.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
