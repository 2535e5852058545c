"""The lab's limits, which keep one visitor from taking the server from the others."""

MAX_VERTICES = 2048
MAX_SECONDS = 30.0
MAX_UPLOAD_BYTES = 10_000_000
MAX_UPLOAD_VERTICES = 100_000
MAX_LINK_CHARACTERS = 8000
# The rest of a link is left for the address, the page's other values and the camera.
MAX_CURVE_CHARACTERS = 6800

# A link that carries its result, and that result unpacked. web/site/fragment.js has the same two.
MAX_FRAGMENT_CHARACTERS, MAX_FRAGMENT_BYTES = 64_000, 2_000_000
# web/questions/tour.js has the same.
MAX_TOUR_VIEWS = 40

MAX_PINS = 3
MAX_SWEEP_VALUES = 501
# A sweep's views, for its animation.
MAX_FILM_BYTES = 12_000_000

SECONDS_TO_CONNECT = 45
WORKERS = 4
MAX_WAITING_JOBS = 64
CACHE_BYTES = 64_000_000
CACHE_ENTRIES = 2000
CACHED_SNAPSHOTS = 8000

# Results sent ahead of a drag: what one answer may take, and what one visitor may in a minute.
AHEAD_SECONDS, AHEAD_BYTES = 0.25, 400_000
AHEAD_SECONDS_A_MINUTE, AHEAD_BYTES_A_MINUTE = 20.0, 24_000_000
