"""Lists the commands in `--help` by task."""

from typing import Any

from typer.core import TyperGroup

TASKS = {
    "Start": ("demo", "drill", "init", "shift", "roster"),
    "Record trains": (
        *("arrive", "depart", "pass", "neighbour", "reported"),
        *("train", "start", "complete", "renumber", "off-line", "route", "crossing"),
    ),
    "Inside the station": ("fault", "works", "secure", "unsecure", "shunting", "track"),
    "Work the line": ("working", "order", "phonogram", "read-back", "notice"),
    "Give authorities": ("advise", "issue", "receipt", "warn", "warnings"),
    "Put things right": ("cancel", "given-up", "strike", "settle"),
    "Look up": ("station", "journal", "register", "timetable", "lookup"),
    "Print": ("print", "blank", "printer"),
    "Join posts": ("line",),
    "Administer": ("doctor", "export", "verify", "backup", "restore", "prepare", "settings"),
}


class CommandsByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for task, names in TASKS.items():
            rows = [(n.ljust(width), self.commands[n].get_short_help_str(200)) for n in names]
            with formatter.section(task):
                formatter.write_dl(rows)
