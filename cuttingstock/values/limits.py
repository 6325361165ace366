"""Bounds on input: far above real use, and low enough to refuse a hostile file in seconds."""

MAX_FILE_BYTES = 20 * 2**20  # for a workbook, unpacked too
MAX_LINKED_FILES = 20  # lists, folders and zips; a DSTV file is only one part, so is not counted
MAX_JOB_FILES = 50_000  # in a folder or a zip, where each part may come with its drawings
MAX_JOB_BYTES = 50 * 2**20  # of the trade files among them, unpacked
MAX_JOB_LINES = 3_000_000
MAX_JOB_PARTS = 50_000  # with those that are left out
MAX_PIECE_ROWS = 20_000
MAX_STOCK_ROWS = 1_000
MAX_QUANTITY = 10**9
MAX_NAME_LENGTH = 1_000  # a note too
MAX_NOTES = 200
MAX_MITRED_PER_BAR = 1_000
MAX_JOINTS = 100  # in one piece
MAX_STRETCHES = 1_000  # of one piece, in which no joint may lie

MAX_DIGITS = 30  # above and below the line, with the number written as a fraction
MAX_NUMBER_LENGTH = 100  # characters, units included
MAX_STEPS = 10**18  # the engine counts lengths and costs in 64-bit integers

MAX_DEPTH = 20  # an order needs 3 levels
MAX_VALUES = 300_000  # keys and values, aliases expanded; the largest order needs 233,000

MAX_TABLE_ROWS = 50_000  # leaves room for an empty or subtotal row after each piece
MAX_TABLE_COLUMNS = 1_000
MAX_TABLE_CELLS = 2_000_000  # empty ones too
# The most rows of 15 columns, with titles and a sheet of stock. These cells are slow to read.
MAX_WORKBOOK_CELLS = 320_000
