"""Reads the files that people save."""

import tomllib
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import BaseModel, ValidationError

from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _
from budetojas.basics.shipped import shipped
from budetojas.basics.text_lines import NotText as NotText
from budetojas.basics.text_lines import TextLines
from budetojas.basics.user_input import shown

MEGABYTE = 1_000_000

Model = TypeVar("Model", bound=BaseModel)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise BadInput(
            _("Cannot read {path}: {cause}. Check the name.", path=path, cause=error.strerror)
        ) from None
    if len(data) > limit:
        size = limit // MEGABYTE
        raise BadInput(_("{path} is over the limit of {size} MB.", path=path, size=size))
    return data


def decode(data: bytes, name: str) -> str:
    return "".join(TextLines(data, name, longest=len(data) + 1))


def read_file(path: Path) -> str:
    return decode(read_bytes(path, MEGABYTE), path.name).replace("\xa0", " ")


def load(path: Path, model: type[Model]) -> Model:
    return parse(read_file(path), model, path.name)


def load_shipped(name: str, model: type[Model]) -> Model:
    """One of our own files, which is read only once."""
    return cast("Model", _load_once(name, model))


@cache
def _load_once(name: str, model: type[BaseModel]) -> BaseModel:
    return load(shipped(name), model)


def parse(text: str, model: type[Model], name: str) -> Model:
    """TOML text as a `model`, or an error that names the place and cause of each fault."""
    return cast("Model", _parse(text, model, name))


@lru_cache(maxsize=16)  # a command reads the book and the settings several times
def _parse(text: str, model: type[BaseModel], name: str) -> BaseModel:
    try:
        data = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise BadInput(
            _(
                '{name} is not valid TOML: {cause}. Write text in straight quotes, "like this", '
                "and numbers with a point.",
                name=name,
                cause=error,
            )
        ) from None
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = (
            ": ".join(filter(None, (name, _place(data, fault["loc"]), _cause(fault))))
            for fault in error.errors()
        )
        raise BadInput("\n".join(faults)) from None


def _place(data: Any, location: tuple[int | str, ...]) -> str:
    """`sections 3 (Eglynė), block` for pydantic's `("sections", 2, "block")`."""
    steps: list[str] = []
    for step in location:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list) and step < len(data) else None
            label = isinstance(data, dict) and (data.get("to") or data.get("name"))
            steps[-1] += f" {step + 1}" + (f" ({shown(str(label))})" if label else "")
        else:
            data = data.get(step) if isinstance(data, dict) else None
            steps.append(shown(step))
    return ", ".join(steps)


_CAUSES = {
    "missing": N_("is missing. Add it."),
    "extra_forbidden": N_("is not a known key. Check its spelling."),
    "literal_error": N_("is {value}, but must be {expected}."),
    "bool": N_("is {value}, but must be true or false."),
    "int": N_("is {value}, but must be a whole number."),
    "float": N_("is {value}, but must be a number."),
    "string": N_("is {value}, but must be text in quotes."),
    "tuple": N_("is {value}, but must be a list in square brackets."),
    "greater_than_equal": N_("is {value}, but must be at least {ge}."),
    "less_than_equal": N_("is {value}, but must be at most {le}."),
}


def _cause(fault: Mapping[str, Any]) -> str:
    context = fault.get("ctx", {})
    if "error" in context:
        return str(context["error"])
    wording = _CAUSES.get(fault["type"]) or _CAUSES.get(fault["type"].partition("_")[0])
    return _(wording, value=shown(repr(fault["input"])), **context) if wording else fault["msg"]
