"""What every command shares: `--home`, `--json`, `--lang`, output and exit status."""

import inspect
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from budetojas.basics.errors import Fault, Problem, Refused
from budetojas.basics.language import Language, _, speak
from budetojas.cli.entry_json import entry_data
from budetojas.cli.help import GroupPage, Page

if TYPE_CHECKING:
    from budetojas.post.home import Home
    from budetojas.post.post import Post
    from budetojas.post.stages import Stages
    from budetojas.traffic.alarms import Alarm
    from budetojas.traffic.events import Entry

GROUPS = {
    "roster": "The officers who may be picked at a take-over, and their PINs.",
    "fault": "The inspection journal.",
    "works": "Works that take a track out of traffic.",
    "shunting": "Shunting inside the station.",
    "warnings": "The warnings register.",
    "timetable": "The timetable.",
    "printer": "The printer, its paper and the print queue.",
    "line": "The line of posts: its hub, and this post's link with it.",
}

HomeOption = Annotated[
    Path | None, typer.Option("--home", help="The post's folder (or set BUDETOJAS_HOME).")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
_LANGUAGE_HELP = "The language (or set BUDETOJAS_LANG)."
# Only the first reads the variable, or it would override a `--lang` before the command.
FirstLanguageOption = Annotated[
    Language | None, typer.Option("--lang", envvar="BUDETOJAS_LANG", help=_LANGUAGE_HELP)
]
LanguageOption = Annotated[Language | None, typer.Option("--lang", help=_LANGUAGE_HELP)]


@dataclass(frozen=True)
class Output:
    """What a command has to say, to a script and to a person."""

    data: Any
    text: str
    status: int = 0
    aside: str = ""  # what the JSON has no room for; with --json it goes to standard error
    tells_all: bool = False  # it has said what is wrong around the journal itself


@dataclass
class Invocation:
    """The shared options, which may stand before or after the command."""

    home: Path | None = None
    json: bool = False
    language: Language | None = None
    alarms: "Sequence[Alarm]" = ()  # those that stand after the command's entries
    used_home: "Home | None" = None
    entered: "list[Entry]" = field(default_factory=list)  # all that the command has committed
    warnings: list[str] = field(default_factory=list)  # of what is wrong around the journal

    def take(self, home: Path | None, as_json: bool, language: Language | None) -> None:
        self.home = home or self.home
        self.json = as_json or self.json
        self.language = language or self.language
        speak(self.language or "en")


invocation = Invocation()

_SHARED = [
    inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
    for name, default, annotation in (
        ("home", None, HomeOption),
        ("as_json", False, JsonOption),
        ("lang", None, LanguageOption),
    )
]

Command = Callable[..., Output | None]


_COMMANDS: dict[str, Command] = {}


def command(name: str) -> Callable[[Command], Command]:
    """Registers a command, as `verify` or `warnings list`. The nameless one is the desk."""

    def register(function: Command) -> Command:
        _COMMANDS[name] = function
        return function

    return register


def application(words: Sequence[str] | None = None) -> typer.Typer:
    """The commands. Typer takes 3 ms to read each one's parameters, so only those that `words`
    could name are given any; the rest are there to be listed."""
    settings: dict[str, Any] = {"cls": GroupPage, "rich_markup_mode": None, "add_completion": False}
    app = typer.Typer(
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        **settings,
    )
    groups = {"": app} | {name: typer.Typer(help=text, **settings) for name, text in GROUPS.items()}
    for name, function in _COMMANDS.items():
        group, _space, own = name.rpartition(" ")
        if not name:
            app.callback(invoke_without_command=True)(_with_shared_options(function, first=True))
        elif words is None or set(name.split()) <= set(words):
            groups[group].command(own, cls=Page)(_with_shared_options(function))
        else:
            groups[group].command(own, help=function.__doc__)(lambda: None)
    for name in GROUPS:
        if words is None or name in words:
            groups[name].callback()(_with_shared_options(lambda: None))
        app.add_typer(groups[name], name=name)
    return app


def _with_shared_options(function: Command, first: bool = False) -> Callable[..., None]:
    """Also prints what the command returns."""

    @wraps(function)
    def run(*, home: Path | None, as_json: bool, lang: Language | None, **own: Any) -> None:
        invocation.take(home, as_json, lang)
        if output := function(**own):
            _show(_with_warnings(_with_alarms(output, invocation.alarms)))
            raise typer.Exit(output.status)

    parameters = [*inspect.signature(function).parameters.values(), *_SHARED]
    if first:
        parameters[-1] = parameters[-1].replace(annotation=FirstLanguageOption)
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def find_home() -> "Home":
    from budetojas.post.home import Home

    invocation.used_home = Home.find(invocation.home)
    return invocation.used_home


def stages_line() -> "Stages | None":
    """Shows long work on a terminal, a line for each stage."""
    from budetojas.post.stages import stage_words

    def show(stage: str, done: int, total: int) -> None:
        end = "\n" if done == total else ""
        print(f"\r{stage_words(stage, done, total)}", end=end, file=sys.stderr, flush=True)

    return show if sys.stderr.isatty() else None


@contextmanager
def open_post() -> Iterator["Post"]:
    from budetojas.post.output.catching_up import catch_up
    from budetojas.post.post import Post

    with Post(find_home(), stages=stages_line()) as post:
        post.on_commit = invocation.entered.extend
        invocation.warnings = catch_up(post)
        yield post
        if invocation.entered:
            invocation.alarms = post.scene().alarms()


def alarm_data(alarm: "Alarm") -> dict[str, str]:
    return {"clause": alarm.clause, "message": alarm.message}


def alarm_line(alarm: "Alarm") -> str:
    return _("ALARM: {alarm}", alarm=alarm)


def _with_alarms(output: Output, alarms: "Sequence[Alarm]") -> Output:
    """Whoever enters anything is told of every alarm that then stands."""
    if not alarms:
        return output
    is_record = isinstance(output.data, dict)
    data = output.data | {"alarms": [*map(alarm_data, alarms)]} if is_record else output.data
    said = [line for line in output.text.split("\n") if not any(a.message in line for a in alarms)]
    return replace(output, data=data, text="\n".join([*said, *map(alarm_line, alarms)]))


def _with_warnings(output: Output) -> Output:
    """Every command tells of faulty settings, and of an outbox that is not right."""
    home = invocation.used_home
    said = "\n".join(filter(None, (home.settings_fault() if home else "", *invocation.warnings)))
    if not said or output.tells_all:
        return output
    line, data = _("Warning: {text}", text=said), output.data
    if isinstance(data, dict):
        data = data | {"warning": "\n".join(filter(None, (data.get("warning"), said)))}
    print(line, file=sys.stderr)
    return replace(output, data=data)


def run(arguments: Sequence[str]) -> int:
    """Runs one command line and returns its exit status."""
    invocation.home, invocation.json = None, "--json" in arguments
    invocation.language, invocation.alarms, invocation.used_home = None, (), None
    invocation.entered, invocation.warnings = [], []
    try:
        app = application(arguments)
        return app([*arguments], prog_name="budetojas", standalone_mode=False, obj=arguments) or 0
    except typer.TyperException as error:
        from budetojas.cli.usage import usage_error

        return _fail(usage_error(error, arguments))
    except Problem as problem:
        return _fail(problem)
    except BrokenPipeError:
        sys.stdout = None  # or Python would try to flush it again at exit
        return 0
    except (typer.Abort, KeyboardInterrupt):
        if invocation.entered:
            _fail(Problem(_("It was interrupted.")))
        return 130
    except Exception as error:
        _log_error()
        return _fail(Problem(f"{type(error).__name__}: {error}"))


def _log_error() -> None:
    from budetojas.basics.log import log_error, log_to

    with log_to(find_home().path):
        log_error()


def _show(output: Output) -> None:
    print(json.dumps(output.data, ensure_ascii=False) if invocation.json else output.text)
    if invocation.json and output.aside:
        print(output.aside, file=sys.stderr)


def show_now(output: Output) -> None:
    """For a command that goes on running."""
    _show(output)
    sys.stdout.flush()


def _fail_after_entering(problem: Problem) -> int:
    """Whatever failed, these entries stand. Whoever repeated the command would double them."""
    own = [
        entry for entry in invocation.entered if entry.event.kind not in ("book", "numbers-spent")
    ] or invocation.entered
    ids = [entry.id for entry in own]
    said = _(
        "Entered as {entries}, so do not repeat it. What followed failed: {cause}",
        entries=ids[0] if len(ids) == 1 else f"{ids[0]}–{ids[-1]}",
        cause=problem,
    )
    if invocation.json:
        _show(Output(entry_data(own[0]) | {"entries": ids, "error": said}, ""))
    print(said, file=sys.stderr)
    return Fault.exit_status


def _fail(problem: Problem) -> int:
    if invocation.entered:
        return _fail_after_entering(problem)
    if invocation.json:
        data: dict[str, Any] = {"error": str(problem)}
        if isinstance(problem, Refused):
            data = {
                "refused": [vars(objection) for objection in problem.objections],
                "missing_grounds": problem.missing_grounds,
            }
        _show(Output(data, ""))
    print(problem, file=sys.stderr)
    return problem.exit_status
