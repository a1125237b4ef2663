-- Format 1 of the catalogue. Any change to it needs a new format number and a migration.

-- Every record that was ever stored. A removed one stays as a tombstone.
CREATE TABLE records (
    key         INTEGER PRIMARY KEY,     -- in the order of first loading
    id          TEXT NOT NULL,
    slug        TEXT NOT NULL UNIQUE,    -- a hash of the id
    sequence    INTEGER NOT NULL UNIQUE, -- the number of its last change
    datestamp   INTEGER NOT NULL,        -- the time of that change, in Unix seconds
    deleted     INTEGER NOT NULL DEFAULT 0,
    fingerprint INTEGER,                 -- a hash of the metadata and the sets
    digest      INTEGER,                 -- a hash of all that is stored, findings included
    swap        INTEGER NOT NULL DEFAULT 0,
    profile     TEXT,
    title       TEXT,
    byline      TEXT,                    -- the first few authors
    genre       TEXT,
    year        INTEGER,
    language    TEXT,
    access      TEXT,
    embargo_end TEXT,                    -- the first day on which a held-back copy is public
    fields      TEXT NOT NULL DEFAULT '[]', -- the fields that it fills, as a JSON array
    errors      INTEGER NOT NULL DEFAULT 0,
    warnings    INTEGER NOT NULL DEFAULT 0,
    notes       INTEGER NOT NULL DEFAULT 0,
    file        TEXT,                    -- where it was last read from
    line        INTEGER,
    col         INTEGER
) STRICT;

CREATE INDEX facets ON records (year, genre, language, access, embargo_end, deleted)
    WHERE NOT deleted;

-- The records themselves, apart from the table above so that it stays quick to scan.
CREATE TABLE contents (key INTEGER PRIMARY KEY, json TEXT NOT NULL) STRICT;

CREATE TABLE sets (
    key  INTEGER NOT NULL,
    spec TEXT NOT NULL,
    PRIMARY KEY (key, spec)
) STRICT, WITHOUT ROWID;

CREATE TABLE findings (
    key      INTEGER NOT NULL,
    position INTEGER NOT NULL,
    rule     TEXT NOT NULL,
    severity TEXT NOT NULL,
    json     TEXT NOT NULL,
    PRIMARY KEY (key, position)
) STRICT;

CREATE INDEX rules ON findings (rule, key, severity);

CREATE VIRTUAL TABLE search USING fts5 (
    title, authors, text,
    content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
);

-- A random mark for the last change of each commit. By it an index sees whether it followed this
-- catalogue, or one that has since been replaced or restored from a backup.
CREATE TABLE commits (sequence INTEGER PRIMARY KEY, mark INTEGER NOT NULL) STRICT;

-- How far each harvest and each remote store has come.
CREATE TABLE cursors (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
