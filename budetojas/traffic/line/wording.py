"""The officer's words for what another journal says."""

from budetojas.basics.clock import hhmm
from budetojas.basics.language import N_, _
from budetojas.station.book import Section
from budetojas.traffic.line.side import ENDINGS, Ruling, Word
from budetojas.traffic.words import LIFTS, MESSAGES, WORKINGS, order_words

_BANKERS = {"through": N_("with a banker"), "returning": N_("with a banker that comes back")}


def word_words(word: Word, section: Section) -> str:
    """With all that two journals could differ on."""
    gram, train = word.telephonogram, word.latest.entry.train
    train = _("the banker of {train}", train=train) if word.is_bankers else train
    returns = gram and gram.message.endswith("-returning")
    said = _(MESSAGES[gram.message if gram and returns else word.step], train=train)
    parts = [said if word.step in ("ask", "consent") else f"{said} {hhmm(word.at)}"]
    sent = gram or word.authority
    if sent and sent.banker and word.step not in ENDINGS:
        parts.append(_(_BANKERS[sent.banker]))
    if word.authority and word.authority.run == "returning":
        parts.append(_("to go back"))
    if gram and gram.km:
        parts.append(_("as far as {km} km", km=gram.km))
    if section.line == "double":
        parts.append(_("main track {road}", road=word.way.road))
    if section.gauge != 1520:
        parts.append(f"{section.gauge} mm")
    return ", ".join([*parts, *([f"Nr. {gram.number}"] if gram else [])])


def ruling_words(ruling: Ruling, section: Section, roads: str = "") -> str:
    what = _((WORKINGS if ruling.in_force else LIFTS)[ruling.restriction])
    parts = [what + order_words(ruling.order)]
    if section.line == "double":
        parts.append(_("main track {road}", road=roads or ruling.road))
    if section.gauge != 1520:
        parts.append(f"{section.gauge} mm")
    return ", ".join(parts)


def reason_words(reason: str) -> str:
    """A neighbour's reason, on one line and short enough for a list."""
    said = " ".join(reason.split())
    return f" („{said if len(said) <= 120 else said[:119] + '…'}“)" if said else ""
