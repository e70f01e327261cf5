"""Every form against its wording in 323/EV part II. `_` is a gap, and `_(…)` one with a caption.

Spaces count only between words, since the source is OCR. `forms/README.md` lists what we add to
the prescribed forms: it is written out here too.
"""

import re

import pytest

from budetojas.blanks.form import find_form, form_names

STATION = "_(stoties pavadinimas)"
STATION_R = f"{STATION} / _(название станции)"
STATION_L = f"{STATION} / _(Nazwa stacji)"
DATE = "20_ m. _ _ d. Nr. _"
DATE_R = f"{DATE} 20_ г. _ _ д. № _"
DATE_L = f"{DATE} 20_ r. _ _ d. № _"
SIGN = "Stoties budėtojas _(parašas) _(vardas, pavardė)"
SIGN_R = """Stoties budėtojas / Дежурный по станции _(parašas / подпись)
    _(vardas, pavardė / имя, фамилия)"""
SIGN_L = """Stoties budėtojas / Dyżurny ruchu _(parašas / podpis)
    _(vardas, pavardė / imię, nazwisko)"""
PERMIT_R = "NACIONALINIS NURODYMAS / НАЦИОНАЛЬНОЕ УКАЗАНИЕ. LEIDIMAS / РАЗРЕШЕНИЕ"
PERMIT_L = "NACIONALINIS NURODYMAS / WSKAZANIE KRAJOWE. LEIDIMAS / ZEZWOLENIE DO JAZDY"
ISSUED = "Leidimas išduotas traukinio Nr. _ mašinistui."

E13_STUB = f"""Nr. _ {STATION} 21 NACIONALINIS NURODYMAS. LEIDIMO ŠAKNELĖ
    išduoto 20_ m. _ _ d. _ val. _ min. {ISSUED} {SIGN}"""
E13_TIME = "išduotas 20_ m. _ _ d. _ val. _ min."
E13 = """Leidžiu traukinio Nr. _ mašinistui išvykti iš _ kelio ir _ keliu važiuoti iki įleidžiamojo
    _(pavadinimas) stoties šviesoforo (ženklo „Stoties riba“, iki _ km) ir grįžti atgal.
    Kelio blokuotė neveikia."""

ITEM_STUB = f"""NACIONALINIS NURODYMAS. LEIDIMO ŠAKNELĖ {DATE} {ISSUED}
    Užpildytas _(žodžiu) punktas. {SIGN}"""
E14_1 = """1. Leidžiu traukinio Nr. _ mašinistui važiuoti iš _ kelio pro draudžiamąjį išleidžiamojo
    (maršruto, tarpstočio) šviesoforo signalą ir _ keliu važiuoti iki _(pavadinimas) stoties
    (blokposto) įleidžiamojo (tarpstočio, išleidžiamojo) šviesoforo (iki _ km) ir grįžti atgal."""
E14_2 = """2. Leidžiu traukinio Nr. _ mašinistui važiuoti iš _ kelio pagal leidžiamąjį išleidžiamojo
    (maršruto, bendrojo) šviesoforo signalą."""
E15_1 = """1. Leidžiu traukinio Nr. _ mašinistui važiuoti iš _ kelio pro draudžiamąjį išleidžiamojo
    (maršruto) šviesoforo signalą ne didesniu kaip 20 km/val. greičiu, pasiruošusiam tuoj pat
    sustoti pasitaikius kliūčiai kelyje, ir _ keliu važiuoti iki pirmojo tarpstočio (išleidžiamojo)
    šviesoforo, o toliau – pagal automatinės blokuotės signalus."""
E15_2 = """2. Leidžiu traukinio Nr. _ mašinistui važiuoti iš _ kelio pagal leidžiamąjį bendrojo
    išleidžiamojo (maršruto) šviesoforo signalą ir toliau važiuoti pagal automatinės blokuotės
    signalus."""

E16 = """_(pavadinimas) stoties budėtojui dėl eismo organizavimo vienkeliame _(pavadinimas)
    tarpstotyje, kai neveikia visi signalizacijos ir ryšių įrenginiai
    _(A, B, C formos pranešimo turinys)"""
E16_STUB = f"{STATION} 6 EUROPOS NURODYMAS. PRANEŠIMO ŠAKNELĖ {DATE} {E16} {SIGN}"

E17_STUB = f"{STATION} 6 EUROPOS NURODYMAS. LEIDIMO ŠAKNELĖ {DATE} {ISSUED} {SIGN}"
E17 = """Leidžiu traukinio Nr. _ mašinistui išvykti iš _(pavadinimas) stoties (posto), esant
    draudžiamajam išleidžiamojo (tarpstočio) šviesoforo signalui ir važiuoti iki _(pavadinimas)
    stoties (posto) įleidžiamojo šviesoforo. Visi signalizacijos ir ryšių įrenginiai neveikia.
    ĮSPĖJIMAS Yra žinoma (nežinoma), kad anksčiau išvykęs traukinys atvyko į gretimą stotį."""

E22 = """Leidžiu traukinio Nr. _ mašinistui su lokomotyvu Nr. _ važiuoti į tarpstotį _(pavadinimas)
    _ keliu iki _ km _(nurodyti priežastį) Šis leidimas suteikia teisę pravažiuoti draudžiamąjį
    išleidžiamojo šviesoforo signalą po to, kai radijo ryšiu perduotas stoties budėtojo nurodymas
    arba kito darbuotojo duota išvykimo signalas, ir tarpstočiu važiuoti nepaisant automatinės
    blokuotės tarpstočio šviesoforų signalų."""
E22_STUB = f"{STATION} 26 NACIONALINIS NURODYMAS. LEIDIMO ŠAKNELĖ {DATE} {E22} {SIGN}"

# Each form's clause, then its stub and its sheet from after “Forma E-…”.
PRESCRIBED = {
    "E-13": (
        24,
        E13_STUB,
        f"""Nr. _ {STATION} 21 NACIONALINIS NURODYMAS. LEIDIMAS {E13_TIME} {E13}
        (nereikalingus žodžius išbraukti) {SIGN}""",
    ),
    "E-13R": (
        25,
        E13_STUB,
        f"""Nr. _ {STATION_R} 21 {PERMIT_R} {E13_TIME} выдано 20_ г. _ _ д. _ час. _ мин. {E13}
        Разрешаю машинисту поезда № _ отправиться с _ пути по _ пути и следовать до входного
        светофора станции _(наименование) (знак „Stoties riba“, до _ км) с возвращением обратно.
        Блокировка пути не действует.
        (nereikalingus žodžius išbraukti / ненужное зачеркнуть) {SIGN_R}""",
    ),
    "E-13L": (
        26,
        E13_STUB,
        f"""Nr. _ {STATION_L} 21 {PERMIT_L} {E13_TIME} wydano 20_ r. _ _ d. _ h _ min. {E13}
        Zezwalam odjazd maszyniście pociągu _ z toru _ po torze _ do semafora wjazdowego stacji
        _(nazwa) (do km _) z powrotem. Blokada nie działa.
        (nereikalingus žodžius išbraukti / niepotrzebne słowa skreślić) {SIGN_L}""",
    ),
    "E-14": (
        27,
        f"{STATION} 22 {ITEM_STUB}",
        f"""{STATION} 22 NACIONALINIS NURODYMAS. LEIDIMAS {DATE} {E14_1} {E14_2}
        (nereikalingus punktą ir žodžius išbraukti) {SIGN}""",
    ),
    "E-14R": (
        28,
        f"{STATION} 22 {ITEM_STUB}",
        f"""{STATION_R} 22 {PERMIT_R} {DATE_R} {E14_1}
        1. Разрешаю машинисту поезда № _ отправиться с _ пути, при закрытом выходном (маршрутном,
        проходном) сигнале светофора по _ пути и следовать до входного (проходного, выходного)
        светофора станции _(наименование) (до _ км) с возвращением обратно. {E14_2}
        2. Разрешаю машинисту поезда № _ отправиться с _ пути, при открытом выходном (маршрутном,
        групповом) сигнале светофора.
        (nereikalingą punktą ir žodžius išbraukti / ненужное зачеркнуть) {SIGN_R}""",
    ),
    "E-14L": (
        29,
        f"{STATION} 22 {ITEM_STUB}",
        f"""{STATION_L} 22 {PERMIT_L} {DATE_L} {E14_1}
        1. Zezwalam odjazd maszyniście pociągu _ z toru _ po torze _ przy zabraniającym sygnale na
        semaforze wyjazdowym, jechać do semafora wjazdowego stacji _(nazwa) (do km _) i z powrotem.
        {E14_2} 2. Zezwalam odjazd maszyniście pociągu _ z toru _ przy zezwalającym sygnale na
        semaforze wyjazdowym.
        (nereikalingą punktą ir žodžius išbraukti / niepotrzebne akapity i słowa skreślić)
        {SIGN_L}""",
    ),
    "E-15": (
        30,
        f"{STATION} 23 {ITEM_STUB}",
        f"""{STATION} 23 NACIONALINIS NURODYMAS. LEIDIMAS {DATE} {E15_1} {E15_2}
        (nereikalingus punktą ir žodžius išbraukti) {SIGN}""",
    ),
    "E-15R": (
        31,
        f"{STATION} 23 {ITEM_STUB}",
        f"""{STATION_R} 23 {PERMIT_R} {DATE_R} {E15_1}
        1. Разрешаю машинисту поезда № _ отправиться с _ пути, по _ пути при запрещающем сигнале
        выходного (маршрутного) светофора и со скоростью не выше 20 км/час, с особой бдительностью
        и готовностью немедленно остановиться, если встретится препятствие для дальнейшего
        движения, следовать до первого проходного (выходного) светофора и далее по сигналам
        автоблокировки. {E15_2}
        2. Разрешаю машинисту поезда № _ отправиться с _ пути, при разрешающем сигнале группового
        выходного (маршрутного) светофора и следовать далее по сигналам автоблокировки.
        (nereikalingus punktą ir žodžius išbraukti / ненужное зачеркнуть) {SIGN_R}""",
    ),
    "E-16": (
        22,
        f"{E16_STUB} Pranešimą gavau _(pareigos) _(parašas) _(vardas, pavardė)",
        f"{STATION} 6 EUROPOS NURODYMAS. PRANEŠIMAS {DATE} {E16} {SIGN}",
    ),
    "E-16R": (
        23,
        f"""{E16_STUB} Pranešimą gavau / Извещение получил _(pareigos / должность)
        _(parašas / подпись) _(vardas, pavardė / имя, фамилия)""",
        f"""{STATION_R} 6 EUROPOS NURODYMAS / ЕВРОПЕЙСКОЕ УКАЗАНИЕ. PRANEŠIMAS / ИЗВЕЩЕНИЕ {DATE_R}
        {E16} Дежурному по станции _(наименование) по вопросу организации движения на однопутном
        _(наименование) перегоне при перерыве всех средств сигнализации и связи
        _(Содержание извещение формы A, B и C) {SIGN_R}""",
    ),
    "E-17": (
        20,
        E17_STUB,
        f"""{STATION} 6 EUROPOS NURODYMAS. LEIDIMAS {DATE} {E17}
        (kas nereikalinga, užbraukti) {SIGN}""",
    ),
    "E-17R": (
        21,
        E17_STUB,
        f"""{STATION_R} 6 EUROPOS NURODYMAS / ЕВРОПЕЙСКОЕ УКАЗАНИЕ. LEIDIMAS / РАЗРЕШЕНИЕ {DATE_R}
        {E17} Разрешаю машинисту поезда № _ отправиться со станции (поста) _(наименование) при
        закрытом выходном (проходном) сигнале светофора и следовать до входного светофора станции
        (поста) _(наименование). Все виды средств сигнализации и связи прерваны. ПРЕДУПРЕЖДЕНИЕ
        О прибытии на соседнюю станцию ранее отправленного поезда сведения имеются (не имеются).
        (kas nereikalinga, užbraukti / ненужное зачеркнуть) {SIGN_R}""",
    ),
    "E-20": (
        32,
        """Sukurtas 20_-_-_ _ val. _ min. _(stotis) 24 NACIONALINIS NURODYMAS.
        TRAUKINIO MAŠINISTO ĮSPĖJAMOJO LAPELIO ŠAKNELĖ
        Įspėjamąjį lapelį Nr. _ gavau 20_ m. _ mėn. _ d.
        TRAUKINIO Nr. _ MAŠINISTAS _(parašas, vardas ir pavardė)""",
        """Lapas _ / _ Galioja nuo 20_-_-_ _ val. _ min. iki 20_-_-_ _ val. _ min. _(stotis)
        24 NACIONALINIS NURODYMAS. TRAUKINIO MAŠINISTO ĮSPĖJAMASIS LAPELIS Nr. _ Traukinio Nr. _
        | Kilometrai | Įspėjimo galiojimo trukmė, h | Greitis ne didesnis kaip km/h prek./kel.
        | Sustoti prie raudono signalinio ženklo, o jei jo nėra, važiuoti ne didesniu greičiu kaip
        km/h | Kitos ypatingos traukinio važiavimo sąlygos |
        _(pareigos) _(parašas) _(v. pavardė)""",
    ),
    "E-20R": (
        33,
        """Įspėjamasis lapelis sudarytas / Листок предупреждения заполнен
        20_-_-_ _ val./час. _ min./мин. _(stotis)/_(станция)
        24 NACIONALINIS NURODYMAS/НАЦИОНАЛЬНОЕ УКАЗАНИЕ.
        TRAUKINIO MAŠINISTO ĮSPĖJAMOJO LAPELIO ŠAKNELĖ КОРЕШОК ЛИСТКА ПРЕДУПРЕЖДЕНИЯ НА ПОЕЗД
        Įspėjamąjį lapelį Nr. / Листок предупреждения № _ gavau / получил
        20_ m./г. _ mėn. / мес. _ d./д. Traukinio Nr./ № поезда _ Mašinistas /Машинист
        _(parašas, vardas ir pavardė / подпись, имя, фамилия)""",
        """Lapas / Лист _ / _ Galioja nuo / Действителен с 20_-_-_ _ val. / час. _ min. / мин.
        iki / до 20_-_-_ _ val./час. _ min./мин. _(stotis) / _(станция)
        24 NACIONALINIS NURODYMAS / НАЦИОНАЛЬНОЕ УКАЗАНИЕ.
        Traukinio mašinisto įspėjamasis lapelis Nr. _ ЛИСТОК ПРЕДУПРЕЖДЕНИЯ № _
        Traukinio Nr. / № поезда _ | Kilometrai Километры
        | Įspėjimo galiojimo trukmė, h Продолжительность действия предупреждения, ч
        | Greitis ne didesnis kaip km/h Скорость не более км/час груз./пасс.
        | Sustoti prie raudono signalinio ženklo, o jei jo nėra, važiuoti ne didesniu greičiu kaip
        km/h Остановиться у красного сигнала, а при его отсутствии следовать со скоростью км/ч
        | Kitos ypatingos traukinio važiavimo sąlygos Другие особые условия следования поезда |
        _(pareigos / должность) _(parašas / подпись) _(v. pavardė / имя, фамилия)""",
    ),
    "E-20L": (
        34,
        """Įspėjamasis lapelis sudarytas / Uprzedzenie wypełniono 20_-_-_ _ val. / h _ min.
        _(stotis) / _(stacija) 24 NACIONALINIS NURODYMAS / WSKAZANIE KRAJOWE.
        TRAUKINIO MAŠINISTO ĮSPĖJAMOJO LAPELIO ŠAKNELĖ / WTÓRNIK UPRZEDZENIA
        Įspėjamąjį lapelį Nr./ Uprzedzenie № _ gavau / otrzymałem 20_ m./r. _ mėn./ mies. _ d./d.
        Mašinistas / Maszynista _(parašas, vardas ir pavardė / podpis, imię i nazwisko)""",
        """Lapas / Karta _ / _ Galioja/Ważny od 20_-_-_ _ val./h _ min. – do 20_-_-_ _ val./h _ min.
        _(stotis)/_(stacija) 24 NACIONALINIS NURODYMAS / WSKAZANIE KRAJOWE.
        Traukinio mašinisto įspėjamasis lapelis Nr. _ UPRZEDZENIE № _ Traukinio Nr./№ pociągu _
        | Kilometrai Kilometry | Įspėjimo galiojimo trukmė, h Czas trwania uprzedzenia, h
        | Greitis ne didesnis kaip km/h Szybkość najwyżej, km/h tow./pas.
        | Sustoti prie raudono signalinio ženklo, o jei jo nėra, važiuoti ne didesniu greičiu kaip
        km/h Zatrzymać się przy czerwonym sygnale, gdy go niema, szybkość najwyżej, km/h
        | Kitos ypatingos traukinio važiavimo sąlygos Inne specjalne warunki jazdy pociągu |
        _(pareigos / pozycija) _(parašas / podpis) _(vardas,pavardė / imię, nazwisko)""",
    ),
    "E-21": (
        35,
        None,
        f"""Nr. _ {STATION} 25 NACIONALINIS NURODYMAS. TRAUKINIŲ EISMO PAŽYMA
        (išduodama motodreziną lydinčiam vyresniajam darbuotojui)
        20_ m. _ _ d. nuo _ val. _ min. iki _ val. _ min. _ tarpstotyje (-čio) _ keliu turi važiuoti
        traukiniai: | Traukinio numeris | Traukinio išvykimo laikas val.
        | Traukinio išvykimo laikas min. | Įrašas apie eismo būklę tarpstotyje |
        Informacija preliminari. Būkite atidūs! {SIGN} _(data)
        Pažymos gavėjas _(pareigos) _(parašas) _(vardas, pavardė)""",
    ),
    "E-22": (36, E22_STUB, f"{STATION} 26 NACIONALINIS NURODYMAS. LEIDIMAS {DATE} {E22} {SIGN}"),
    "E-22R": (
        37,
        E22_STUB,
        f"""{STATION_R} 26 {PERMIT_R} {DATE_R} {E22}
        Разрешаю машинисту поезда № _ с локомотивом _ отправиться на перегон _(наименование) по _
        пути до _ км для _(указать причину) Настоящее разрешение дает право проезда выходного
        сигнала светофора станции с запрещающим показанием после того, как радиосвязью передано
        указание дежурного по станции или дан другим работником сигнал отправления, и следования по
        перегону вне зависимости от показаний светофор автоблокировки перегона. {SIGN_R}""",
    ),
    "E-22L": (
        38,
        E22_STUB,
        f"""{STATION} / _(nazwa stacji) 26 {PERMIT_L} {DATE_L} {E22}
        Zezwalam odjazd maszyniście pociągu _ z lokomotywą _ na szlak _(nazwa) po torze _ do km _
        dla _(wskaż przyczynę) Zezwala się minąć sygnał zabraniający na semaforze wyjazdowym stacji
        i jechać nie zwracając uwagi na sygnały semaforów blokady na szlaku. {SIGN_L}""",
    ),
}


def printed(blank, lines):
    for line in lines:
        if line.style == "table":
            for column in blank.columns:
                yield " ".join(("|", *(column.tiers or [column.heading]), column.foreign))
            yield "|"
        for run in line.runs:
            yield f"_{run.caption}" if run.width else run.text
        yield " "


def unspaced(text):
    return re.sub(r" ?([^\w ]|_) ?", r"\1", " ".join(text.split()))


def test_the_collection_has_these_forms_and_no_others():
    assert len(PRESCRIBED) == 19
    assert set(form_names()) == {*PRESCRIBED, "written-permit"}


@pytest.mark.parametrize("name", PRESCRIBED)
def test_wording(name):
    clause, stub, sheet = PRESCRIBED[name]
    form = find_form(name)
    blank = form.empty()
    assert (form.name, form.source) == (name, f"323/EV {clause}")
    for lines, text in ((blank.stub, stub), (blank.sheet, sheet)):
        expected = f"Forma {name} {text}" if text else ""
        assert unspaced("".join(printed(blank, lines))) == unspaced(expected)


@pytest.mark.parametrize("name", PRESCRIBED)
def test_only_the_forms_of_clause_2_are_dictated(name):
    assert find_form(name).dictated == (name[:4] in {"E-13", "E-14", "E-15", "E-20", "E-22"})


@pytest.mark.parametrize("name", PRESCRIBED)
def test_the_text_of_a_blank_is_lithuanian_only(name):
    text = find_form(name).empty().text.replace(f"Forma {name}", "")
    letters = {char for char in text.lower() if char.isalpha()}
    assert letters <= set("aąbcčdeęėfghiįyjklmnoprsštuųūvzž")
    assert "/" not in text.replace("km/val.", "")
