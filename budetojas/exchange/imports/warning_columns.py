"""The columns of a file of warnings, and the names that they go by."""

from budetojas.exchange.tables.header import Column, Headings

_CONDITIONS = ("važiavimo", "kitos", "papildomos", "ypatingos", "ypatingos važiavimo")


def _joined(words: tuple[str, ...], others: tuple[str, ...]) -> tuple[str, ...]:
    """Each word with each of the others, in both orders."""
    return tuple(name for a in words for b in others for name in (f"{a} {b}", f"{b} {a}"))


def _kilometre(*ends: str) -> tuple[str, ...]:
    return _joined(ends, ("km", "kilometras", "kilometro", "kilometre"))


def _speed(*trains: str) -> tuple[str, ...]:
    trains += (f"{trains[0]} traukinių", f"{trains[0]} tr.", f"{trains[1]} traukiniams")
    return _joined(trains, ("greitis", "leistinas greitis", "speed", "v")) + trains


def _moment(end: str, of_end: str, *others: str) -> tuple[str, ...]:
    of_what = (f"{what} {end}" for what in ("galiojimo", "įspėjimo", "apribojimo"))
    when = ("data", "laikas", "data ir laikas", "date", "time")
    return (end, *of_what, *_joined((of_end, *others), when))


HEADINGS = Headings(
    Column("section", ("tarpstotis", "tarpstočio pavadinimas"), ("ruožas", "gretima stotis")),
    Column("track", ("kelias", "kelio nr.", "kelio numeris", "pagrindinis kelias")),
    Column("from_km", _kilometre("nuo", "pradžia", "pradžios", "from", "start")),
    Column("to_km", _kilometre("iki", "pabaiga", "pabaigos", "to", "end")),
    Column("speed_freight", _speed("prekinių", "prekiniams", "prek.", "krovininių", "freight")),
    Column("speed_passenger", _speed("keleivinių", "keleiviniams", "kel.", "keleiv.", "passenger")),
    Column(
        "starts",
        (*_moment("pradžia", "pradžios", "nuo", "start"), "galioja nuo", "start", "valid from"),
        ("nuo", "from"),
    ),
    Column(
        "ends",
        (*_moment("pabaiga", "pabaigos", "iki", "end"), "galioja iki", "end", "valid until"),
        ("iki", "to", "until"),
    ),
    Column(
        "conditions",
        ("sąlygos", *(f"{kind} sąlygos" for kind in _CONDITIONS)),
        ("pastabos", "pastaba", "turinys", "notes", "remarks"),
    ),
    Column("gauge", ("vėžė", "vėžės plotis"), required=False),
    Column("requester", ("prašytojas", "pareiškėjas", "užsakovas", "pateikė"), required=False),
    Column("cause", ("punktas", "clause"), ("priežastis",), required=False),
    Column(
        "red_sign",
        (
            "raudonas ženklas",
            "raudonasis ženklas",
            "raudonas signalinis ženklas",
            "raudonas signalas",
            "sustoti prie raudono ženklo",
            "sustoti",
        ),
        required=False,
    ),
)
