"""Every form in every strike pattern, filled with ordinary values and with the longest."""

from itertools import product

from budetojas.blanks.blank import GAUGE_STAMP
from budetojas.blanks.form import find_form, form_names

FORMS = [*form_names(), "radio-order"]


def of_length(text, length):
    return (f"{text} " * length)[: length - 1].replace("  ", " ") + "ą"


ORDINARY = {
    "station": "Mokomoji",
    "own": "Mokomosios",
    "to": "Eglynės",
    "neighbour": "Eglynės",
    "section": "Mokomoji–Eglynė",
    "officer": "Ona Žukauskienė",
    "number": "17",
    "year": "26",
    "month": "gruodžio",
    "month_number": "12",
    "day": "5",
    "hour": "09",
    "minute": "40",
    "date": "2026-12-05",
    "until_year": "26",
    "until_month_number": "12",
    "until_day": "5",
    "until_hour": "21",
    "until_minute": "40",
    "train": "2341",
    "track": "2",
    "main_track": "I",
    "km": "56+536",
    "locomotive": "ER20-014",
    "purpose": "sustojusiam traukiniui Nr. 2339 parvežti į stotį",
    "notice": "A. 09 val. 40 min. išleidau pas jus traukinį Nr. 2341. Jam atvykus laukiu jūsų.",
}
FOREIGN = {
    "R": {
        "station": "Мокомойи",
        "own": "Мокомойи",
        "to": "Эглине",
        "neighbour": "Эглине",
        "section": "Мокомойи–Эглине",
        "month": "декабря",
        "purpose": "вывода остановившегося поезда № 2339 на станцию",
        "notice": "A. В 09 час. 40 мин. отправил к вам поезд № 2341. По прибытии ожидаю вашего.",
    },
    "L": {"month": "grudnia", "purpose": "ściągnięcia pociągu 2339, który stanął na szlaku"},
}
LONGEST = {
    **dict.fromkeys(("station", "own", "to", "neighbour"), 40),
    "section": 81,
    "officer": 60,
    "purpose": 200,
    "notice": 300,
    "locomotive": 20,
}
HEAD_NOTES = (
    "Nėra žinoma, ar pirmasis užstočio ruožas laisvas.",
    "Netaisyklinguoju keliu.",
    "II keliu eismas nutrauktas.",
)

WARNING = ("56+536–57+100", "12-05 08:00 – 12-05 17:00", "40/60", "", "Keičiami pabėgiai")
ROWS = {
    "E-20": (WARNING, ("61+000", "iki atšaukimo", "", "25", "Pervažos signalizacija neveikia")),
    "E-21": (("2343", "10", "15", ""), ("684", "11", "02", "Priešinga kryptimi")),
}
CONDITION = of_length("Pervažos signalizacija neveikia, būkite ypač budrūs.", 500)
LONGEST_ROWS = {
    "E-20": (("156+536–157+100", "2026-12-05 08:00 – 2027-01-15 17:00", "100/120", "", CONDITION),),
    "E-21": (("99999/99999", "23", "59", CONDITION),),
}


def values(name, longest=False):
    foreign = FOREIGN.get(name[-1], {})
    made = ORDINARY | {f"foreign.{gap}": text for gap, text in foreign.items()}
    if not longest:
        return made
    for key, text in made.items():
        if length := LONGEST.get(key.removeprefix("foreign.")):
            made[key] = of_length(text, length)
    return made | {"train": "99999/99999 stumtuvo", "number": "99999", "km": "999+999"}


def patterns(form):
    """The choices that the form can say, one for each way in which it comes out."""
    every = (dict(zip(form.choices, each, strict=True)) for each in product(*form.choices.values()))
    said = {form.fill(words, {}): words for words in every if not form.cannot_say(words)}
    return list(said.values())


def filled(name, words=None, longest=False, **changed):
    form = find_form(name)
    blank = form.fill(
        patterns(form)[0] if words is None else words, values(name, longest) | changed
    )
    extras = {"rows": (LONGEST_ROWS if longest else ROWS).get(name[:4], ())}
    if longest:
        extras |= {"stamp": GAUGE_STAMP, "training": True, "head_notes": HEAD_NOTES}
    return blank.model_copy(update=extras)
