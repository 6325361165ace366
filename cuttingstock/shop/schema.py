"""The tables of a shop file. A length is exact text in millimetres, and a time is UTC."""

APPLICATION_ID = 0x43757453  # "CutS"

_FIRST = (
    """CREATE TABLE shop (
        units TEXT,                     -- to show lengths in; the first rows or job choose them
        next_lot INTEGER NOT NULL,      -- a booking takes numbers ahead, for its offcuts
        revision INTEGER NOT NULL       -- counts the changes, so that a page can watch for them
    )""",
    "INSERT INTO shop VALUES (NULL, 1, 0)",
    """CREATE TABLE materials (
        name TEXT PRIMARY KEY,
        key TEXT NOT NULL UNIQUE,       -- equal for spellings of one material
        settings TEXT NOT NULL DEFAULT '{}',  -- as under `materials` in an order
        units TEXT NOT NULL DEFAULT 'mm',     -- of their bare numbers
        version INTEGER NOT NULL DEFAULT 0,
        offcuts INTEGER NOT NULL DEFAULT 0,   -- these three add up its lots that are free
        bars INTEGER NOT NULL DEFAULT 0,
        to_buy INTEGER NOT NULL DEFAULT 0
    )""",
    """CREATE TABLE lots (              -- equal bars, or a length to buy; never deleted
        id INTEGER PRIMARY KEY,
        material TEXT REFERENCES materials,
        name TEXT,
        length TEXT NOT NULL,
        cost TEXT,                      -- of one bar, or a rate
        trim TEXT,
        kind TEXT NOT NULL CHECK (kind IN ('offcuts', 'bars', 'to_buy')),
        size REAL NOT NULL,             -- the length, to sort by
        held INTEGER NOT NULL DEFAULT 0,      -- with those reserved; 1 for a length to buy
        reserved INTEGER NOT NULL DEFAULT 0 CHECK (reserved BETWEEN 0 AND held),
        plan INTEGER REFERENCES plans,  -- that left it over
        version INTEGER NOT NULL DEFAULT 0
    )""",
    "CREATE INDEX lots_by_number ON lots (id) WHERE held > 0",
    "CREATE INDEX lots_by_size ON lots (size) WHERE held > 0",
    "CREATE INDEX lots_by_material ON lots (material, kind, size) WHERE held > 0",
    """CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        key TEXT UNIQUE,                -- chosen by the sender, so that it is stored only once
        name TEXT,
        stored TEXT NOT NULL,
        version INTEGER NOT NULL DEFAULT 0,
        open INTEGER NOT NULL DEFAULT 0,      -- these three follow from shares and spoiled
        booked INTEGER NOT NULL DEFAULT 0,
        cut INTEGER NOT NULL DEFAULT 0,
        needs TEXT NOT NULL,            -- [shape, name, quantity, most] for each row of pieces
        content TEXT NOT NULL           -- the JSON order
    )""",
    "CREATE INDEX jobs_by_name ON jobs (name COLLATE NOCASE)",
    "CREATE INDEX unfinished_jobs ON jobs (id) WHERE open + booked > 0",
    """CREATE TABLE plans (
        number INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        name TEXT,
        booked TEXT NOT NULL,
        released TEXT,
        bars INTEGER NOT NULL,
        cut INTEGER NOT NULL DEFAULT 0
    )""",
    "CREATE INDEX plans_to_cut ON plans (number) WHERE released IS NULL AND cut < bars",
    """CREATE TABLE contents (          -- apart, so that a tick does not write them again
        plan INTEGER PRIMARY KEY REFERENCES plans,
        rack_rows TEXT NOT NULL,        -- the rows of its stock that came from the rack
        rates TEXT NOT NULL,            -- for each row, what its price came from, such as 1.35/kg
        content TEXT NOT NULL           -- the JSON plan
    )""",
    """CREATE TABLE patterns (
        plan INTEGER NOT NULL REFERENCES plans,
        number INTEGER NOT NULL,
        first_bar INTEGER NOT NULL,
        bars INTEGER NOT NULL,
        cut INTEGER NOT NULL DEFAULT 0,
        material TEXT REFERENCES materials,
        lot INTEGER REFERENCES lots,    -- that its bars come from, or else
        owner INTEGER REFERENCES jobs,  -- the job whose own bars they are; neither if bought
        bar TEXT NOT NULL,              -- what such a bar was when it was planned
        offcut TEXT,                    -- the length that each leaves
        first_offcut INTEGER,
        PRIMARY KEY (plan, number)
    ) WITHOUT ROWID""",
    "CREATE INDEX patterns_by_owner ON patterns (owner) WHERE owner IS NOT NULL",
    """CREATE TABLE shares (            -- what each bar of a pattern gives to a job
        plan INTEGER NOT NULL,
        pattern INTEGER NOT NULL,
        job INTEGER NOT NULL REFERENCES jobs,
        shape TEXT NOT NULL,
        name TEXT NOT NULL,
        splice INTEGER,                 -- with segment, where that is only part of a piece
        segment INTEGER,
        count INTEGER NOT NULL,
        FOREIGN KEY (plan, pattern) REFERENCES patterns
    )""",
    "CREATE INDEX shares_by_job ON shares (job, plan)",
    "CREATE INDEX shares_by_plan ON shares (plan, job)",
    """CREATE TABLE ticks (
        plan INTEGER NOT NULL REFERENCES plans,
        bar INTEGER NOT NULL,
        PRIMARY KEY (plan, bar)
    ) WITHOUT ROWID""",
    """CREATE TABLE movements (
        id INTEGER PRIMARY KEY,
        at TEXT NOT NULL,
        kind TEXT NOT NULL,
        says TEXT NOT NULL,
        plan INTEGER REFERENCES plans,
        bar INTEGER,
        taken_back_by INTEGER REFERENCES movements
    )""",
    """CREATE TABLE changes (           -- they add up to the lots
        movement INTEGER NOT NULL REFERENCES movements,
        lot INTEGER NOT NULL REFERENCES lots,
        held INTEGER NOT NULL,
        reserved INTEGER NOT NULL,
        was TEXT,                       -- its description before and after, if that changed
        became TEXT
    )""",
    "CREATE INDEX changes_by_movement ON changes (movement)",
    """CREATE TABLE spoiled (
        movement INTEGER PRIMARY KEY REFERENCES movements,
        job INTEGER NOT NULL REFERENCES jobs,
        shape TEXT NOT NULL,
        name TEXT NOT NULL,
        count INTEGER NOT NULL          -- below 0 if they were good after all
    )""",
    "CREATE INDEX spoiled_by_job ON spoiled (job)",
    f"PRAGMA application_id = {APPLICATION_ID}",
)

# A file whose `user_version` is n has had the first n of these. Add to them; never edit one.
MIGRATIONS: tuple[tuple[str, ...], ...] = (_FIRST,)
