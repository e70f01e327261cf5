"""Commands for the neighbours' word that has come by the line."""

from typing import Annotated

from typer import Argument, Option

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.cli.options import Note, Reason, Why, entered, recorded, telling_of_reasons
from budetojas.cli.runner import Output, command, open_post

OfferId = Annotated[int, Argument(metavar="ID", help="As `line offers` shows it.")]


@command("line offers")
def list_offers() -> Output:
    """List the neighbours' word that waits to be accepted or declined."""
    from budetojas.basics.clock import local
    from budetojas.basics.no_line import not_joined

    with open_post() as post:
        news, is_joined = post.scene().line, post.home.is_joined
    if news.fault:
        raise Fault(news.fault)
    data = [
        {
            "id": offer.id,
            "from": offer.station,
            "train": offer.train or None,
            "text": offer.text,
            "at": local(offer.at).isoformat(),
            "entry": offer.source.entry,
            "binds": offer.binds,
        }
        for offer in news.offers
    ]
    lines = [f"{offer.id:>3} {'!' if offer.binds else ' '} {offer.text}" for offer in news.offers]
    none = _("No word is waiting.") if is_joined else not_joined()
    return Output(data, "\n".join(lines) or none)


@command("line accept")
def accept(offer: OfferId, note: Note = "", reason: Reason = "") -> Output:
    """Enter a neighbour's word, once it has been spoken too."""
    from budetojas.post.line import offers

    with open_post() as post, telling_of_reasons():
        return recorded(offers.accept(post, offer, reason, note))


@command("line decline")
def decline(offer: OfferId, reason: Why) -> Output:
    """Decline a neighbour's word that is wrong or stale."""
    from budetojas.post.line import offers

    with open_post() as post:
        return entered(offers.decline(post, offer, reason))


@command("line disputes")
def list_disputes() -> Output:
    """List what this journal and a neighbour's disagree on."""
    with open_post() as post:
        news = post.scene().line
    if news.fault:
        raise Fault(news.fault)
    data = [
        {"id": each.key, "with": each.way.neighbour, "text": each.text, "entry": each.entry}
        for each in news.disputes
    ]
    lines = [f"{each.key}  {each.text}" for each in news.disputes]
    return Output(data, "\n".join(lines) or _("No disagreement is known."))


@command("line talked-over")
def talked_over(
    dispute: Annotated[str, Argument(metavar="ID", help="As `line disputes` shows it.")],
    reason: Annotated[str, Option(help="What was found, and with whom.")],
) -> Output:
    """End the alarm on a disagreement that no entry of ours can put right."""
    from budetojas.post.line import offers

    with open_post() as post:
        return entered(offers.talk_over(post, dispute, reason))
