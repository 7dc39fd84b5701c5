-- A run store as release 1.0.0 leaves it. Every later release must open it, so this file never changes.
-- The table of work stays empty: only the build that wrote a row there reads it.
CREATE TABLE migrations (version integer PRIMARY KEY);
INSERT INTO migrations VALUES (1);
CREATE TABLE runs (
    id text PRIMARY KEY,
    options bytea NOT NULL,
    trace_parent text,
    input_hash text,
    state integer NOT NULL,
    submitted bigint NOT NULL,
    finished bigint,
    stage text NOT NULL,
    done integer NOT NULL DEFAULT 0,
    total integer NOT NULL DEFAULT 0,
    reused integer NOT NULL DEFAULT 0,
    coordinator text,
    build text NOT NULL,
    epoch integer NOT NULL DEFAULT 0,
    heartbeat bigint NOT NULL DEFAULT 0,
    fruitless_starts integer NOT NULL DEFAULT 0,
    swept integer NOT NULL DEFAULT 0,
    failure text,
    problems bytea);
CREATE INDEX runs_by_state ON runs (state, submitted);
CREATE TABLE files (
    run text NOT NULL REFERENCES runs ON DELETE CASCADE,
    epoch integer NOT NULL,
    name text NOT NULL,
    chunk integer NOT NULL,
    length integer NOT NULL,
    bytes bytea NOT NULL,
    PRIMARY KEY (run, epoch, name, chunk));
CREATE TABLE work (
    id text PRIMARY KEY,
    run text NOT NULL REFERENCES runs ON DELETE CASCADE,
    build text NOT NULL,
    unit text NOT NULL,
    silo text NOT NULL,
    bytes bytea NOT NULL);
CREATE INDEX work_by_run ON work (run);
ALTER TABLE work ALTER bytes SET STORAGE EXTERNAL;
ALTER TABLE files ALTER bytes SET STORAGE EXTERNAL;

-- Options: version, kind, subject, keep going, measures, sensitivities, Parquet, surface, report.
-- Numbers are little-endian. Text is its length, or -1 for none, and then UTF-8.
INSERT INTO runs (id, state, submitted, stage, build, options) VALUES
    ('receiving', 0, 1, '', 'old', '\x01 00000000 ffffffff 00 ffffffff 00 00 00 00'),
    ('running', 1, 2, '', 'old', '\x01 00000000 ffffffff 01 03000000766172 00 01 00 01'),
    ('completed', 2, 3, '', 'old', '\x01 01000000 070000006e65772e637376 00 ffffffff 01 01 00 00'),
    ('exceptions', 3, 4, '', 'old', '\x01 02000000 080000007075742e6a736f6e 00 ffffffff 00 00 01 01'),
    ('rejected', 4, 5, '', 'old', '\x01 00000000 ffffffff 00 ffffffff 00 00 00 00'),
    ('failed', 5, 6, '', 'old', '\x01 00000000 ffffffff 00 ffffffff 00 00 00 00'),
    ('cancelled', 6, 7, '', 'old', '\x01 00000000 ffffffff 00 ffffffff 00 00 00 00');

-- Problems: version, count, and for each its file, place, message and whether it is an error. Times are Unix milliseconds.
UPDATE runs SET finished = 1767225600000, stage = 'ended', done = 3, total = 4, reused = 1, epoch = 2,
    problems = '\x01 02000000 05000000612e637376 05000000726f772032 080000005ac3bc726963683f 01 00000000 00000000 040000004c617465 00'
WHERE id = 'completed';

-- Epoch 0 holds the inputs, and the run's own epoch its results. The frames were made by the zstd command.
INSERT INTO files VALUES
    ('completed', 0, 'new.csv', 0, 6, '\x28b52ffd240631000069640a54310a56fd68f1'),
    ('completed', 2, 'npv.csv', 0, 63, '\x28b52ffd243f9d00006869642c6e70760a54312c312e3501002b2a5f0af66ff3'),
    ('completed', 2, 'npv.csv', 1, 6, '\x28b52ffd240631000054322c2d320a98825596');
