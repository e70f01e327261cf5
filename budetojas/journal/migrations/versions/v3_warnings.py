"""Format 3: the same table, with warnings that an older reader would take for damage."""

from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    op.execute("PRAGMA user_version = 3")
