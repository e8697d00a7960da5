-- A study goes only to a runner that knows all of its options.
ALTER TABLE studies ADD COLUMN job_version INTEGER NOT NULL DEFAULT 1;
