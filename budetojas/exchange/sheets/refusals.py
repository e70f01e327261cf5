"""Why a file cannot be read as sheets. None advises CSV, which would keep only one sheet."""

from collections.abc import Iterator
from contextlib import contextmanager

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except BadInput:
        raise
    except Exception as error:  # a damaged file raises a dozen unrelated types
        raise BadInput(
            _(
                "{name} is damaged, or is not an XLSX, XLS or ODS workbook. "
                "Open it in a spreadsheet and save it as XLSX, or ask for a new copy.",
                name=name,
            )
        ) from error


def other_format(name: str) -> BadInput:
    return BadInput(
        _(
            "{name} is neither CSV nor XLSX, nor an XLS or ODS workbook. "
            "Open it in a spreadsheet and save it as XLSX.",
            name=name,
        )
    )


def too_old(name: str) -> BadInput:
    return BadInput(
        _(
            "{name} is in the format of Excel 95 or older. "
            "Open it in a spreadsheet and save it as XLSX.",
            name=name,
        )
    )


def has_password(name: str) -> BadInput:
    return BadInput(
        _(
            "{name} is protected with a password. "
            "Open it in a spreadsheet and save a copy with no password or protection.",
            name=name,
        )
    )


def text_document(name: str) -> BadInput:
    return BadInput(
        _(
            "{name} is a Word or Writer document. "
            "Copy its tables into a spreadsheet and save that as XLSX.",
            name=name,
        )
    )
