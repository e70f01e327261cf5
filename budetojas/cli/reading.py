"""Commands that only read: the station, the journal and the registers."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.link import link_summary
from budetojas.cli.options import Day, GaugeOption, day_or_today, entry_data
from budetojas.cli.printer import Pdf, on_paper, printed
from budetojas.cli.runner import Output, alarm_data, alarm_line, command, open_post
from budetojas.traffic.names import RegisterName

if TYPE_CHECKING:
    from budetojas.traffic.main_track_state import MainTrackState
    from budetojas.traffic.state import State


@command("station")
def station() -> Output:
    """Show the station book and the present state."""
    from budetojas.station.crossings import crossings_of
    from budetojas.traffic.duties import duties
    from budetojas.traffic.handover import station_lines
    from budetojas.traffic.words import WORKINGS, claim_words, order_words

    with open_post() as post:
        scene, link = post.scene(), link_summary(post)
    book, state = scene.book, scene.state
    to_do, alarms = [duty.text for duty in duties(scene)], scene.alarms()
    data = book.model_dump(mode="json") | {
        "officer": state.officer or None,
        "tracks": [
            track.model_dump()
            | {"holds": state.tracks.get(track.name, [])}
            | {"shoes": [shoe.number for shoe in state.shoes_on(track.name)]}
            for track in book.tracks
        ],
        "sections": [
            {"name": section.to}
            | section.model_dump(mode="json")
            | {"main_tracks": [_road_data(road) for road in state.roads_of(section)]}
            for section in book.sections
        ],
        "crossings": [crossing.model_dump() for crossing in crossings_of(book)],
        **_inside_data(state),
        "duties": to_do,
        "alarms": [alarm_data(alarm) for alarm in alarms],
        **({"link": link.data} if link else {}),
    }
    example = _(" (has example values)")
    lines = [
        book.name
        + (_(" (an invented training station)") if book.training else "")
        + (example if book.examples else ""),
        _("On duty: {officer}", officer=state.officer or "–"),
        *([link.text] if link else []),
        *map(alarm_line, alarms),
        _("Tracks") + ":",
    ]
    for track in book.tracks:
        about = f"{track.gauge} mm" + ("" if track.exit_signal else _(", no exit signal"))
        if track.examples:
            about += example
        holds = ", ".join(state.tracks.get(track.name, []))
        lines.append(f"  {track.name:<7} {about}  {holds}".rstrip())
    lines.append(_("Sections") + ":")
    for section, road in scene.roads():
        working = _(WORKINGS[road.worked_by(section)])
        order = order_words(road.order) + "".join(
            f"; {_(WORKINGS[each.working])}{order_words(each.order)}"
            for each in road.restrictions
            if each.working != road.working
        )
        remark = example if section.examples else ""
        lines.append(
            f"  {section.label:<18} {road.way.road:<3} {section.running_time:>3} min  "
            f"{working}{order}{remark}"
        )
        lines += [f"      {claim_words(claim, road.way)}" for claim in road.claims]
    inside = [f"  {line}" for line in station_lines(scene)]
    lines += [_("In the station") + ":", *inside] if inside else []
    lines += [_("To do") + ":", *(f"  {text}" for text in to_do)] if to_do else []
    return Output(data, "\n".join(lines))


def _inside_data(state: "State") -> dict[str, Any]:
    from budetojas.basics.clock import local

    def data(entry: int, event: Any, **more: object) -> dict[str, Any]:
        return {"id": entry, **event.model_dump(mode="json", exclude={"kind"}), **more}

    return {
        "faults": [
            data(each.entry, each.fault, told=each.told or None, worked_by=each.worked_by or None)
            for each in state.faults.values()
        ],
        "works": [
            data(each.entry, each.works, until=local(each.works.until).isoformat())
            for each in state.works.values()
        ],
        "shunting": [data(each.entry, each.shunting) for each in state.shunting.values()],
        "brake_shoes": [
            {"id": shoe.entry, "number": shoe.number, "track": shoe.track, "by": shoe.by}
            for shoe in state.shoes.values()
        ],
    }


def _road_data(road: "MainTrackState") -> dict[str, Any]:
    keys = ("train", "outward", "stage", "returns", "is_banker", "key_token", "authority")
    return {
        "name": road.way.road,
        "working": road.working,
        "order": road.order or None,
        "restrictions": [
            {"working": r.working, "order": r.order or None} for r in road.restrictions
        ],
        "trains": [{key: getattr(claim, key) for key in keys} for claim in road.claims],
    }


@command("journal")
def journal(
    date: Day = None,
    page: Annotated[
        int, Option(min=0, max=10**6, help="In a search: 40 entries further back for each.")
    ] = 0,
    train: Annotated[str | None, Option(help="This train's latest entries, of any day.")] = None,
    neighbour: Annotated[str | None, Option(help="Those that concern this neighbour.")] = None,
    gauge: GaugeOption = None,
    form: Annotated[str | None, Option(help="Those of this form, such as E-15.")] = None,
    words: Annotated[str | None, Option(help="Those that have all of these words.")] = None,
) -> Output:
    """List the day's entries, or search every day's."""
    from budetojas.basics.clock import day_and_time
    from budetojas.post.queries import search_terms as terms
    from budetojas.post.queries.journal_pages import day_entries, train_entries
    from budetojas.post.queries.search import reach_words, whole_page
    from budetojas.traffic.words import entry_with_remarks

    if gauge and neighbour is None:
        raise BadInput(_("--gauge picks between a neighbour's sections. Add --neighbour."))
    with open_post() as post:
        sought = terms.Search(
            train="" if train is None else terms.read_sought_train(train),
            neighbour="" if neighbour is None else terms.read_neighbour(post.book, neighbour),
            gauge=post.book.gauge(gauge) if gauge else None,
            form="" if form is None else terms.read_form(form),
            words="" if words is None else terms.read_sought_words(words),
            day=None if date is None else day_or_today(post, date),
        )
        reach = ""
        if sought == terms.Search(day=sought.day):
            entries = day_entries(post, day_or_today(post, date))
        elif sought.is_train_alone:
            entries = train_entries(post, sought.train, page)
        else:
            found = whole_page(post, sought, page)
            entries = [post.entry(entry) for entry in found.entries]
            if not found.is_last:
                further = _("--page {page} looks further.", page=page + 1)
                reach = f"{reach_words(post, found)} {further}"
            elif not sought.day:
                reach = reach_words(post, found)
        struck = post.journal.corrections_of([entry.id for entry in entries])
    lines = []
    for entry in entries:
        words = entry_with_remarks(entry)
        if entry.id in struck:
            words = f"~~{words}~~ → {struck[entry.id]}"
        lines.append(f"{entry.id:>5}  {day_and_time(entry.at)}  {words}")
    return Output(
        [entry_data(entry) | {"corrected_by": struck.get(entry.id)} for entry in entries],
        "\n".join(filter(None, ("\n".join(lines) or _("No entries."), reach))),
        aside=reach,
    )


@command("register")
def register(
    name: Annotated[RegisterName, Argument()],
    date: Day = None,
    gauge: GaugeOption = None,
    pdf: Pdf = None,
    to_printer: Annotated[bool, Option("--print", help="Send it to the printer.")] = False,
) -> Output:
    """Show a day of one register, print it, or write it as a PDF."""
    from budetojas.post.output.print_entries import print_register
    from budetojas.post.queries.journal_pages import day_register

    with open_post() as post:
        day, gauge = day_or_today(post, date), post.book.gauge(gauge)
        if to_printer and not pdf:
            return on_paper(post.home, print_register(post, name, day, gauge))
        if pdf:
            return printed(print_register(post, name, day, gauge, pdf))
        table = day_register(post, name, day, gauge)
    widths = [
        max((len(row.cells[i]) for row in table.rows), default=0) for i in range(len(table.columns))
    ]
    lines = [f"{table.title}, {day}"]
    for row in table.rows:
        line = "  ".join(map(str.ljust, row.cells, widths)).rstrip()
        lines.append(f"~~{line}~~" if row.struck else line)
    rows = [
        {"id": row.entries[0].id, "cells": row.cells, "struck": row.struck} for row in table.rows
    ]
    return Output({"title": table.title, "columns": table.columns, "rows": rows}, "\n".join(lines))
