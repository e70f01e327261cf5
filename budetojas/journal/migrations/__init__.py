"""Brings a journal's schema up to date. Alembic is imported only when a migration is due."""

from pathlib import Path

from sqlalchemy import Connection

VERSION = 5
"""The newest revision in `versions/`. Each one sets SQLite's `user_version` to its own number."""


def upgrade(connection: Connection) -> None:
    """Runs inside the caller's transaction, so a journal is migrated whole or not at all."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, "head")
