"""What one server takes on. docs/page.md states those that a user can meet."""

MAX_ORDER_BYTES = 8 * 2**20  # 400 for each row of the largest order
MAX_UPLOAD_BYTES = 28 * 2**20  # the largest file that can be read, in Base64
MAX_PATH_LENGTH = 1_000  # no route is longer, and a longer number could not be converted

DEFAULT_TIME_LIMIT = 30  # seconds, as for the command
MAX_TIME_LIMIT = 600  # a plan holds its worker for so long

MAX_WORKERS = 4  # each takes about 200 MB, and a shop does not plan more jobs at once
MAX_WAITING = 32

MAX_KEPT_PLANS = 1_000
MAX_KEPT_BYTES = 200 * 2**20  # a day's job takes a few kB, and the largest order about 5 MB

JOBS_LISTED = 100  # by the interface, unless it is asked for more; each comes with its order
ROWS_SHOWN = 50  # of a list on the page, at a time
