"""The entries, and the triggers that let the table only grow."""

from alembic import op

revision = "1"
down_revision = None

_STATEMENTS = (
    """CREATE TABLE entry (
        id INTEGER PRIMARY KEY,
        kind TEXT NOT NULL,
        at TEXT NOT NULL,
        train TEXT,
        corrects INTEGER REFERENCES entry,
        refers INTEGER REFERENCES entry,
        series TEXT,
        number INTEGER,
        body TEXT NOT NULL,
        hash TEXT NOT NULL
    )""",
    "CREATE INDEX entry_at ON entry (at)",
    "CREATE INDEX entry_train ON entry (train) WHERE train IS NOT NULL",
    "CREATE INDEX entry_refers ON entry (refers) WHERE refers IS NOT NULL",
    "CREATE UNIQUE INDEX entry_corrects ON entry (corrects) WHERE corrects IS NOT NULL",
    "CREATE UNIQUE INDEX entry_number ON entry (series, number) WHERE series IS NOT NULL",
    """CREATE TRIGGER entry_is_never_changed BEFORE UPDATE ON entry
        BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END""",
    """CREATE TRIGGER entry_is_never_removed BEFORE DELETE ON entry
        BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END""",
    # INSERT OR REPLACE would delete a row without firing the trigger above.
    """CREATE TRIGGER entry_comes_last BEFORE INSERT ON entry
        WHEN NEW.id IS NOT (SELECT coalesce(max(id), 0) + 1 FROM entry)
          OR EXISTS (SELECT 1 FROM entry WHERE corrects = NEW.corrects)
          OR EXISTS (SELECT 1 FROM entry WHERE series = NEW.series AND number >= NEW.number)
        BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END""",
    "PRAGMA user_version = 1",
)


def upgrade() -> None:
    for statement in _STATEMENTS:
        op.execute(statement)
