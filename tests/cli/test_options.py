"""What the docs say of every command is true of each."""

import pytest
from typer.main import get_command

from budetojas.cli.help import TASKS
from budetojas.cli.runner import application, run

ROOT = get_command(application())


def commands(group):
    for command in group.commands.values():
        yield from commands(command) if hasattr(command, "commands") else [command]


@pytest.mark.parametrize(
    ("given", "promised"),
    [
        (None, {"--home", "--json", "--lang"}),
        ({"--section", "--from", "--to", "--now"}, {"--gauge"}),
        ({"--at"}, {"--note", "--reason"}),
    ],
)
def test_a_shared_option_is_on_every_command_that_it_fits(given, promised):
    flags = {c.name: {flag for each in c.params for flag in each.opts} for c in commands(ROOT)}
    fitting = [name for name in flags if given is None or given & flags[name]]
    fitting = [name for name in fitting if name != "told" or "--gauge" not in promised]  # a person
    assert len(fitting) > 8
    assert [name for name in fitting if not promised <= flags[name]] == []


def test_the_gauge_picks_between_two_sections_of_one_name(cli):
    cli("init jiesia")
    cli("shift Vardenis")
    route = cli("route 801 --section kaunas --gauge 1435 --track", "III EU")
    assert route.json["details"]["way"]["gauge"] == 1435
    assert cli("route 803 --section kaunas --gauge 1520 --track", "III EU").status == 2
    notice = cli("notice C --section kaunas --gauge 1435")
    assert "323/EV 10" in [objection["clause"] for objection in notice.json["refused"]]


def test_help_lists_every_command_once_under_its_task(capsys):
    assert sorted(name for names in TASKS.values() for name in names) == sorted(ROOT.commands)
    assert run(["--help"]) == 0
    assert "Give authorities:\n  advise " in capsys.readouterr().out
