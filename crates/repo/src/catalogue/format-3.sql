-- What format 3 adds to format 2. Any change to it needs a new format number and a migration.

-- The date of publication as the number YYYYMMDD, with zeros for a month or day that is not known.
ALTER TABLE records ADD COLUMN date INTEGER;

-- The title as it is sorted.
ALTER TABLE records ADD COLUMN filing_title TEXT;

-- The authors, subjects, journals and funders of each record, under its key: as tokens to find it
-- by, and as JSON. FTS5 writes its index in sorted runs, where a B-tree of names would have most of
-- its pages rewritten by every commit of a large load.
CREATE VIRTUAL TABLE headings USING fts5 (
    tokens, json UNINDEXED,
    detail = none, columnsize = 0, tokenize = 'ascii'
);
