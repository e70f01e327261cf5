"""Takes a post off the line. It needs neither the hub nor the `line` extra."""

from budetojas.basics.writing import remove
from budetojas.line.logbook import logbook_path
from budetojas.post.home import Home


def leave(home: Home) -> bool:
    """False if it was not joined. Its journal, and the hub's copy of it, stay as they are."""
    was_joined = home.require().is_joined
    remove(home.invitation)
    forget_hub(home)
    return was_joined


def forget_hub(home: Home) -> None:
    """Without its logbook, a post reads every neighbour's journal from the start."""
    path = logbook_path(home)
    for suffix in ("", "-wal", "-shm"):
        remove(path.with_name(path.name + suffix))
