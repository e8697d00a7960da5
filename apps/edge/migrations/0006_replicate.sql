-- Of a file's bytes as they were sent. Null for those that came before this migration.
ALTER TABLE files ADD COLUMN sha256 TEXT;
ALTER TABLE files ADD COLUMN md5 TEXT;

-- A prediction can owe two webhooks. SQLite cannot change a key, so the table is made anew.
CREATE TABLE earlier_deliveries AS SELECT * FROM deliveries;
DROP TABLE deliveries;
CREATE TABLE deliveries (
  study_id TEXT NOT NULL,
  event TEXT NOT NULL DEFAULT 'completed',
  due_at INTEGER NOT NULL,
  failures INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (study_id, event)
) STRICT;
CREATE INDEX deliveries_due ON deliveries (due_at);
INSERT INTO deliveries (study_id, due_at, failures) SELECT study_id, due_at, failures FROM earlier_deliveries;
DROP TABLE earlier_deliveries;
