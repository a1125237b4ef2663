-- What format 2 adds to format 1. Any change to it needs a new format number and a migration.
--
-- A record that is `deleted` and still has `contents` was withdrawn at its source, and stored by a
-- version that did not know. Only its owner is given it.

-- A hash of which statements are private, or 0 if none is.
ALTER TABLE records ADD COLUMN private INTEGER NOT NULL DEFAULT 0;

-- The identifier under which a record arrives: in a harvest of `source` or, if that is empty, in
-- files. Files have a row only where that is not the identifier under which the record is stored.
CREATE TABLE origins (
    identifier TEXT NOT NULL,
    source     TEXT NOT NULL,
    key        INTEGER NOT NULL,
    prefix     TEXT NOT NULL DEFAULT '', -- the metadata format that is stored, if that is known
    datestamp  TEXT,                     -- as the source wrote it
    weight     INTEGER NOT NULL DEFAULT 0, -- how much the record says in that format
    PRIMARY KEY (identifier, source)
) STRICT, WITHOUT ROWID;

CREATE INDEX origins_of_records ON origins (key);
