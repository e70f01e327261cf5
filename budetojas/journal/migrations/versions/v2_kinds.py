"""Format 2: the same table, with entries that a reader of format 1 would take for damage."""

from alembic import op

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 2")
