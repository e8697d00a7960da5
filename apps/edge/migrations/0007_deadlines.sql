-- When a prediction that has not finished is canceled, by its Cancel-After header.
ALTER TABLE studies ADD COLUMN cancel_at INTEGER;
CREATE INDEX studies_with_deadline ON studies (cancel_at) WHERE cancel_at IS NOT NULL AND finished_at IS NULL;

-- For RESULT_DAYS.
CREATE INDEX studies_finished ON studies (finished_at) WHERE finished_at IS NOT NULL;
