"""The base of every value that is read from a data file or stored in the journal."""

from pydantic import BaseModel, ConfigDict

from budetojas.basics.language import language


class Value(BaseModel):
    """Frozen, and strict about unknown keys, so that a misspelt one cannot pass unseen."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Phrase(Value):
    """Text from a data file, in both languages. It prints in the one being spoken."""

    lt: str
    en: str

    def __str__(self) -> str:
        return self.lt if language() == "lt" else self.en
