"""Reads the files that people save."""

import codecs
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import BaseModel, ValidationError

from budetojas.basics.errors import BadInput
from budetojas.basics.language import N_, _
from budetojas.basics.shipped import shipped
from budetojas.basics.user_input import shown

MEGABYTE = 1_000_000

_SAMPLE = 4000
_DAMAGE = re.compile("[\x00-\x08\ufffd]")
_SURELY_UTF_8 = re.compile(rb"^\xef\xbb\xbf|[\xc4\xc5][\x80-\xbf]")  # its mark, or ą to ž

Model = TypeVar("Model", bound=BaseModel)


class NotText(BadInput):
    """The file is binary, rather than text with a flaw."""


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
    """UTF-8, UTF-16 or, failing those, the Baltic Windows code page."""
    text = data.decode(_encoding(data), "replace").replace("\r\n", "\n").replace("\r", "\n")
    if damage := _DAMAGE.search(text):
        start = text[:_SAMPLE]
        if len(_DAMAGE.findall(start)) > max(1, len(start) // 50):
            raise NotText(_("{name} is not a text file. Save it as UTF-8.", name=name))
        raise BadInput(
            _(
                "{name}, line {line} holds a damaged character. Retype it, and save as UTF-8.",
                name=name,
                line=text.count("\n", 0, damage.start()) + 1,
            )
        )
    return unicodedata.normalize("NFC", text.rstrip("\x1a"))


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.count(0) > len(data) // 5:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        if not _SURELY_UTF_8.search(data):
            return "cp1257"
    return "utf-8-sig"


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
