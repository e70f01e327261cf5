"""Format 5: the same table, with entries that answer a neighbour's."""

from alembic import op

revision = "5"
down_revision = "4"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 5")
