"""The database's tables, as the steps that build them.

A released step is never edited: a change is a new step at the end. The format version is the number of steps taken.
Times named `*_utc` are ISO 8601, and `t_s` is the trip's own clock.
"""

MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        # A survey keeps its own outline and camera: aerators move and lenses change, but its result must not.
        """CREATE TABLE surveys (
            id INTEGER PRIMARY KEY,
            created_utc TEXT NOT NULL,
            utc_offset_s INTEGER NOT NULL,
            pond_name TEXT NOT NULL,
            pond_geojson TEXT NOT NULL,
            plan_json TEXT NOT NULL,
            camera_json TEXT NOT NULL,
            borrowed_photos INTEGER NOT NULL,
            true_population INTEGER,
            true_contacts INTEGER
        )""",
        "CREATE INDEX surveys_by_pond ON surveys (pond_name, created_utc)",
        """CREATE TABLE trips (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            survey_id INTEGER NOT NULL REFERENCES surveys (id),
            started_utc TEXT NOT NULL,
            stations_json TEXT NOT NULL,
            predicted_s REAL NOT NULL,
            predicted_wh REAL NOT NULL,
            state TEXT NOT NULL,
            reason TEXT,  -- null until the trip ends
            duration_s REAL NOT NULL DEFAULT 0,
            used_wh REAL NOT NULL DEFAULT 0
        )""",
        "CREATE INDEX trips_by_survey ON trips (survey_id)",
        """CREATE TABLE track (
            trip_id INTEGER NOT NULL REFERENCES trips (id),
            t_s REAL NOT NULL,
            lat REAL NOT NULL,
            lon REAL NOT NULL,
            used_wh REAL,
            PRIMARY KEY (trip_id, t_s)
        ) WITHOUT ROWID""",
        """CREATE TABLE events (
            id INTEGER PRIMARY KEY,
            trip_id INTEGER NOT NULL REFERENCES trips (id),
            t_s REAL NOT NULL,
            code TEXT NOT NULL,
            text TEXT NOT NULL
        )""",
        "CREATE INDEX events_by_trip ON events (trip_id)",
        # The radio's word that a picture was taken.
        """CREATE TABLE proofs (
            trip_id INTEGER NOT NULL REFERENCES trips (id),
            station INTEGER NOT NULL,
            lat REAL,
            lon REAL,
            t_s REAL NOT NULL,
            PRIMARY KEY (trip_id, station)
        ) WITHOUT ROWID""",
        # An attempt at a station. `source` tells it from all others, so that importing twice adds nothing.
        """CREATE TABLE shots (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            survey_id INTEGER NOT NULL REFERENCES surveys (id),
            source TEXT NOT NULL,
            station INTEGER NOT NULL,
            lat REAL,
            lon REAL,
            taken_utc TEXT,
            depth_m REAL,
            status TEXT NOT NULL,
            file TEXT,  -- in the survey's folder; null without a picture
            digest TEXT,  -- SHA-256 of that file
            UNIQUE (survey_id, source)
        )""",
        "CREATE INDEX shots_by_digest ON shots (digest)",
        # A shot's newest count is the one in force.
        """CREATE TABLE counts (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            shot_id INTEGER NOT NULL REFERENCES shots (id),
            counter_version TEXT NOT NULL,
            status TEXT NOT NULL,
            count INTEGER,  -- null where the counter declined
            marks_json TEXT NOT NULL,
            visibility REAL,
            UNIQUE (shot_id, counter_version)
        )""",
        # A person's marks overrule every counter's, in any shot with this picture.
        """CREATE TABLE corrections (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            digest TEXT NOT NULL UNIQUE,
            file TEXT NOT NULL,  -- from the store's folder
            marks_json TEXT NOT NULL,
            corrected_utc TEXT NOT NULL
        )""",
        # The newest that is not undone is in force.
        """CREATE TABLE models (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            file TEXT NOT NULL,  -- from the store's folder
            adopted_utc TEXT NOT NULL,
            undone_utc TEXT
        )""",
    ),
    # What is needed to pick a trip up again. Null once the boat has nothing more to tell of it.
    ("ALTER TABLE trips ADD COLUMN memory_json TEXT",),
)
