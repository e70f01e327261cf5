"""The columns of a file of warnings, and the names that they go by."""

from functools import partial

from budetojas.exchange.tables.header import Column, Headings

_CONDITIONS = ("važiavimo", "kitos", "papildomos", "ypatingos", "ypatingos važiavimo")
_FROM = ("nuo", "pradžia", "pradžios", "from", "start")
_TO = ("iki", "pabaiga", "pabaigos", "to", "end")
_METRES = ("m", "metrai", "metras", "metro", "metrų", "metres", "meters")
_PICKETS = ("pk", "piketas", "piketo", "piketai", "picket")
_TIMES = ("laikas", "val.", "valanda", "time")
_PASSENGER = ("keleivinių", "keleiviniams", "kel.", "keleiv.", "keleiviniai", "passenger")
_FREIGHT = ("prekinių", "prekiniams", "prek.", "krovininių", "krov.", "prekiniai", "freight")
_NUMBER = r"(km ?)?\d"
_MOMENT = r"(nuo )?\d{1,4}([-./:]\d| m\b| [a-z]{3})"

_optional = partial(Column, required=False)


def _joined(words: tuple[str, ...], others: tuple[str, ...]) -> tuple[str, ...]:
    """Each word with each of the others, in both orders."""
    return tuple(name for a in words for b in others for name in (f"{a} {b}", f"{b} {a}"))


def _kilometre(ends: tuple[str, ...]) -> tuple[str, ...]:
    units = ("km", "kilometras", "kilometro", "kilometrai", "kilometre", "km pk", "km m", "vieta")
    return _joined(ends, units)


def _speed(trains: tuple[str, ...]) -> tuple[str, ...]:
    trains += (f"{trains[0]} traukinių", f"{trains[0]} tr.", f"{trains[1]} traukiniams")
    return _joined(trains, ("greitis", "leistinas greitis", "speed", "v")) + trains


def _moment(end: str, of_end: str, *others: str) -> tuple[str, ...]:
    of_what = (f"{what} {end}" for what in ("galiojimo", "įspėjimo", "apribojimo"))
    when = ("data", "diena", "data ir laikas", "date")
    return (end, *of_what, *_joined((of_end, end, *others), when))


_BOTH_SPEEDS = _joined(_PASSENGER, _FREIGHT)

HEADINGS = Headings(
    _optional(
        "section",
        ("tarpstotis", "tarpstočio pavadinimas", "tarpstotis, stotis", "section, station"),
        ("vieta", "ruožas", "gretima stotis", "place", "location"),
    ),
    _optional("station", ("stotis", "stoties pavadinimas")),
    _optional("from_station", ("nuo stoties", "pradžios stotis")),
    _optional("to_station", ("iki stoties", "pabaigos stotis")),
    _optional(
        "track",
        ("kelias", "kelio nr.", "kelio numeris", "pagrindinis kelias", "keliai", "kelias, iešmas"),
        shape=r"(\d+|[ivx]+)\b",
    ),
    _optional("station_track", ("stoties kelias", "stoties kelio nr.")),
    _optional("direction", ("kryptis", "eismo kryptis", "važiavimo kryptis")),
    _optional("points", ("iešmas", "iešmai", "iešmo nr.", "iešmų nr.")),
    _optional(
        "train", ("traukinys", "traukinio nr.", "traukinio numeris", "traukiniai", "tr. nr.")
    ),
    Column("from_km", _kilometre(_FROM), ("nuo", "from"), instead=("km",), shape=_NUMBER),
    Column("to_km", _kilometre(_TO), ("iki", "to"), instead=("km",), shape=_NUMBER),
    _optional("from_m", _joined(_FROM, _METRES), _METRES, after=("from_km", "from_pk")),
    _optional("to_m", _joined(_TO, _METRES), _METRES, after=("to_km", "to_pk")),
    _optional("from_pk", _joined(_FROM, _PICKETS), _PICKETS, after=("from_km",)),
    _optional("to_pk", _joined(_TO, _PICKETS), _PICKETS, after=("to_km",)),
    _optional(
        "km",
        ("kilometrai", "kilometras", "km", "km nuo–iki", "km, pk", "kilometres"),
        shape=_NUMBER,
    ),
    _optional("length", ("ilgis", "ilgis, m", "ruožo ilgis", "atkarpos ilgis")),
    _optional("picket_range", ("piketai nuo–iki",), _PICKETS, after=("km",)),
    Column("speed_freight", _speed(_FREIGHT), instead=("speed",), shape=_NUMBER),
    Column("speed_passenger", _speed(_PASSENGER), instead=("speed",), shape=_NUMBER),
    _optional(
        "speed",
        (
            *(
                "apribotas greitis",
                "sumažintas greitis",
                "ribojamas greitis",
                "greičio apribojimas",
            ),
            *("greitis darbų metu", "greitis pagal įspėjimą"),
            *_joined(_BOTH_SPEEDS, ("greitis", "speed", "v", "")),
        ),
        ("greitis",),
        shape=_NUMBER,
    ),
    Column(
        "starts",
        (
            *_moment("pradžia", "pradžios", "nuo", "start"),
            "galioja nuo",
            "įvedimo data",
            "start",
            "valid from",
        ),
        ("nuo", "from"),
        instead=("start_time", "date", "period"),
        shape=_MOMENT,
    ),
    Column(
        "ends",
        (*_moment("pabaiga", "pabaigos", "iki", "end"), "galioja iki", "end", "valid until"),
        ("iki", "to", "until"),
        instead=("end_time", "period"),
        shape=_MOMENT,
    ),
    _optional("start_time", _joined(_FROM, _TIMES), _TIMES, after=("starts",), shape=_MOMENT),
    _optional("end_time", _joined(_TO, _TIMES), _TIMES, after=("ends",), shape=_MOMENT),
    _optional("date", ("data", "diena")),
    _optional(
        "period",
        ("galiojimas", "galioja", "galiojimo laikas", "laikotarpis", "laikas nuo–iki", "validity"),
        ("laikas", "time"),
        shape=_MOMENT,
    ),
    _optional("conditions", ("sąlygos", *(f"{kind} sąlygos" for kind in _CONDITIONS))),
    _optional(
        "other_limit",
        ("kitas greitis",),
        pattern=r"greit|speed|km ?/ ?(h|val)|\bdienos\b|\bdays\b|valandos",
    ),
    _optional(
        "remarks",
        (
            *("pastabos", "pastaba", "turinys", "komentaras", "aprašymas", "darbai"),
            *("darbų pobūdis", "papildoma informacija", "notes", "comments"),
        ),
        pattern=r"pastab|koment|papildom(a|i|ai|os)\b|aprasym|turinys|salyg|nurodym|^darbai"
        r"|darbu (pobud|rus)|informac|\bnotes?\b|remark|comment|descri",
    ),
    _optional("gauge", ("vėžė", "vėžės plotis")),
    _optional("requester", ("prašytojas", "pareiškėjas", "užsakovas", "pateikė")),
    _optional("cause", ("punktas", "clause")),
    _optional("reason", ("priežastis",)),
    _optional(
        "red_sign",
        (
            "raudonas ženklas",
            "raudonasis ženklas",
            "raudonas signalinis ženklas",
            "raudonas signalas",
            "sustoti prie raudono ženklo",
            "sustoti",
        ),
    ),
    _optional("status", ("būsena", "statusas", "būklė", "aktyvus", "ar galioja", "state")),
    _optional(
        "cancelled", ("atšauktas", "atšaukta", "atšaukimas", "atšaukimo data", "panaikintas")
    ),
    fillers="galioja galiojimo įspėjimo įspėjimas apribojimo darbų vieta vietos leistinas "
    "leidžiamas didžiausias max apribotas sumažintas ribojamas ne didesnis kaip traukinių "
    "traukiniams ir ar arba or and",
    least_fit=5,
    lasting=(("gauge",),),
    narrowing=("status", "track"),
    suspect=r"\d+[.,+]\d+|[1-9]\d?[05]|\d+ ?/ ?\d+",
)
