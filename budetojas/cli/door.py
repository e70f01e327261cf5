"""What every command shares: `--home`, `--json`, `--lang`, output and exit status."""

import inspect
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from budetojas.basics.errors import BadInput, Problem, Refused
from budetojas.basics.language import Language, speak

if TYPE_CHECKING:
    from budetojas.post.home import Home
    from budetojas.post.post import Post

app = typer.Typer(
    name="budetojas",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

HomeOption = Annotated[
    Path | None, typer.Option("--home", help="The post's folder (or set BUDETOJAS_HOME).")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
LanguageOption = Annotated[
    Language | None, typer.Option("--lang", envvar="BUDETOJAS_LANG", help="The language.")
]


@dataclass(frozen=True)
class Output:
    """What a command has to say, to a script and to a person."""

    data: Any
    text: str
    status: int = 0


@dataclass
class Invocation:
    """The shared options, which may stand before or after the command."""

    home: Path | None = None
    json: bool = False
    language: Language | None = None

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


def command(name: str, group: typer.Typer = app) -> Callable[[Command], Command]:
    """Registers a command, gives it the shared options and prints what it returns."""

    def register(function: Command) -> Command:
        @wraps(function)
        def run(*, home: Path | None, as_json: bool, lang: Language | None, **own: Any) -> None:
            invocation.take(home, as_json, lang)
            if output := function(**own):
                _show(output)
                raise typer.Exit(output.status)

        own_parameters = inspect.signature(function).parameters.values()
        parameters = [*own_parameters, *_SHARED]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        group.command(name)(run)
        return function

    return register


def find_home() -> "Home":
    from budetojas.post.home import Home

    return Home.find(invocation.home)


@contextmanager
def open_post() -> Iterator["Post"]:
    from budetojas.post.post import Post

    with Post(find_home()) as post:
        yield post


def run(arguments: Sequence[str]) -> int:
    """Runs one command line and returns its exit status."""
    invocation.home, invocation.json = None, "--json" in arguments
    invocation.language = None
    try:
        return app(list(arguments), prog_name="budetojas", standalone_mode=False) or 0
    except typer.TyperException as error:
        return _fail(BadInput(f"{error.format_message()} See --help."))
    except Problem as problem:
        return _fail(problem)
    except BrokenPipeError:
        sys.stdout = None  # or Python would try to flush it again at exit
        return 0
    except (typer.Abort, KeyboardInterrupt):
        return 130
    except Exception as error:
        _log_error()
        return _fail(Problem(f"{type(error).__name__}: {error}"))


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    sys.exit(run(sys.argv[1:]))


def _log_error() -> None:
    from budetojas.basics.log import log_error, log_to

    with log_to(find_home().path):
        log_error()


def _show(output: Output) -> None:
    print(json.dumps(output.data, ensure_ascii=False) if invocation.json else output.text)


def _fail(problem: Problem) -> int:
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
