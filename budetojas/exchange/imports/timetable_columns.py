"""The columns of a timetable's table, and the names that they go by."""

from functools import partial

from budetojas.basics.user_input import fold
from budetojas.exchange.imports.timetable_cells import weekday_named
from budetojas.exchange.tables.header import Column, Headings

DAY_KEYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

_DAY_NAMES = (
    ("pirmadienis", "pirmadieniais", "pr.", "pirm.", "mon"),
    ("antradienis", "antradieniais", "an.", "antr.", "tue"),
    ("trečiadienis", "trečiadieniais", "treč.", "wed"),
    ("ketvirtadienis", "ketvirtadieniais", "kt.", "ketv.", "thu"),
    ("penktadienis", "penktadieniais", "pn.", "penkt.", "fri"),
    ("šeštadienis", "šeštadieniais", "šešt.", "sat"),
    ("sekmadienis", "sekmadieniais", "sk.", "sekm.", "sun"),
)
_INITIALS = ("patkpss", "mtwtfss")
_DAY = r"([1-7]|[iv]{1,3}|pr|an|tr|kt|pn|st|sk)"
_TIME = r"\d\d?([:.,]| ?val)"

_optional = partial(Column, required=False)


def _with_weekdays_named(cells: list[str]) -> list[str]:
    """`Tr`, `III`, `3` or `T` is Wednesday only in a run of the week's days."""
    named = [weekday_named(cell) if 0 < len(cell) < 20 else 0 for cell in cells]
    initials = [fold(cell) if len(cell) < 3 else "?" for cell in cells]
    numbers_all = all(cell.strip(" .()").isdigit() for cell in cells if cell)
    for start in range(len(cells) - 4):
        days = next((n for n in (7, 6, 5) if named[start : start + n] == [*range(1, n + 1)]), 0)
        if initials[start : start + 7] in map(list, _INITIALS):
            days = 7
        if days and not (numbers_all and cells[0]):
            cells[start : start + days] = [names[0].capitalize() for names in _DAY_NAMES[:days]]
    return cells


HEADINGS = Headings(
    Column(
        "train",
        (
            *("traukinys", "traukinio nr.", "traukinio numeris", "tr. nr.", "trauk. nr."),
            *("traukinys nr.", "reisas", "reiso nr.", "train no.", "train number"),
        ),
        ("nr.", "numeris", "number", "no.", "tr."),
        shape=r"\d",
    ),
    Column(
        "arrives",
        ("atvyksta", "atvykimas", "atvykimo laikas", "atv.", "arrival", "arrival time", "arr."),
        shape=_TIME,
    ),
    Column(
        "departs",
        ("išvyksta", "išvykimas", "išvykimo laikas", "išv.", "departure", "departure time", "dep."),
        shape=_TIME,
    ),
    _optional("dwell", ("stovi", "stovėjimas", "stovėjimo trukmė")),
    _optional("from", ("iš", "iš kur", "iš stoties", "atvyksta iš", "comes from")),
    _optional("to", ("į", "į kur", "į stotį", "išvyksta į", "vyksta į", "goes to")),
    _optional("track", ("kelias", "kelio nr.", "kelio numeris", "stoties kelias")),
    _optional(
        "station", ("stotis", "stoties pavadinimas", "stotelė", "skiriamasis punktas", "stop")
    ),
    _optional(
        "days",
        ("dienos", "savaitės dienos", "kursavimo dienos", "kursuoja", "weekdays", "runs"),
        (
            *("periodiškumas", "kursavimas", "running days", "days of week", "reguliarumas"),
            *("važiavimo dienos", "vykimo dienos", "eismo dienos", "važiuoja", "vyksta", "diena"),
            *("kursavimo periodiškumas", "kada kursuoja", "kada važiuoja", "savaitės diena"),
        ),
    ),
    *(_optional(key, names) for key, names in zip(DAY_KEYS, _DAY_NAMES, strict=True)),
    _optional("workdays", ("darbo dienomis",)),
    _optional("weekends", ("savaitgaliais", "poilsio dienomis")),
    _optional("holidays", ("švenčių dienomis", "šventėmis", "šventės", "šventinėmis dienomis")),
    _optional("date", ("data", "datos", "dates")),
    _optional("not_on", ("nekursuoja", "išskyrus", "nevažiuoja", "except")),
    _optional(
        "valid_from",
        ("galioja nuo", "galiojimo pradžia", "kursuoja nuo", "start date"),
        ("nuo", "pradžia", "starts"),
    ),
    _optional(
        "valid_until",
        ("galioja iki", "galiojimo pabaiga", "kursuoja iki", "valid to", "end date"),
        ("iki", "pabaiga", "until", "ends"),
    ),
    _optional("status", ("būsena", "statusas")),
    _optional("remarks", ("pastabos",), pattern=r"pastab|koment|\bnotes?\b|remark|comment"),
    fillers="laikas val min nelyginis lyginis nelyginio lyginio",
    suspect=rf"{_DAY}([-–, .]*{_DAY}){{0,6}}|kasdien",
    lasting=(("days",), ("valid_from", "valid_until")),
    repeated=("train", "arrives", "departs"),
    rename=_with_weekdays_named,
)
