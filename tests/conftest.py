import os
import signal

# Small banded problems run fastest on one thread, and the test workers share the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# A run that was started in the background would ignore the Ctrl-C that some tests press.
signal.signal(signal.SIGINT, signal.default_int_handler)
