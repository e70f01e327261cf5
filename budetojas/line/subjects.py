"""What the hub and the posts agree on: the names of streams and subjects, and the limits."""

from hashlib import sha256

from budetojas.basics.user_input import fold

HUB_NAME = "hub.budetojas.invalid"  # in its certificate, so that it may have any address
PULSES = "pulses"
ENTRY_LIMIT = 4_000_000  # bytes; a station book of the largest size fits
MESSAGE_LIMIT = ENTRY_LIMIT + 100_000
PULSE_LIMIT = 500_000
EVERY = "*"


def key_of(station: str) -> str:
    """The same for every spelling of a name, and fit for a subject or a file's name."""
    if station == EVERY:
        return EVERY
    key = fold(station)
    return key if key.isascii() else sha256(key.encode()).hexdigest()[:24]


def stream_of(station: str) -> str:
    return f"journal-{key_of(station)}"


def journal_subject(station: str) -> str:
    return f"journal.{key_of(station)}"


def wake_subject(station: str) -> str:
    """The hub repeats each message here, once it is stored."""
    return f"wake.{key_of(station)}"


def pulse_subject(station: str) -> str:
    return f"pulse.{key_of(station)}"


def reading_subject(stream: str) -> str:
    return f"$JS.API.DIRECT.GET.{stream}"


def latest_pulse_subject(station: str) -> str:
    return f"{reading_subject(PULSES)}.{pulse_subject(station)}"


def reply_prefix(user: str) -> str:
    return f"reply.{user}"
