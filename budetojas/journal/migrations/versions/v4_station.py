"""Format 4: the same table, with the entries of the station's inside."""

from alembic import op

revision = "4"
down_revision = "3"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 4")
