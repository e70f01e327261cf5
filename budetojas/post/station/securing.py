"""Brake shoes. They are recorded, and never calculated: how many is the station's own rule."""

import re

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import read_words, shown
from budetojas.post.post import NO_REMARKS, Post, Recorded, Remarks
from budetojas.post.station.records import check_is_after
from budetojas.station.book import Book, Track
from budetojas.traffic.station_events import Securing

MOST_SHOES = 100  # in one entry

_SHOE = re.compile(r"0*([0-9A-Z][0-9A-Z/]{0,9})")


def read_shoes(text: str) -> tuple[str, ...]:
    """`11,12`, `11 12` or `11-14`."""
    numbers: list[str] = []
    for word in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*[-–]\s*", "-", text.upper()))):
        span = re.fullmatch(r"([0-9]{1,6})-([0-9]{1,6})", word)
        if span and 0 < int(span[2]) - int(span[1]) < MOST_SHOES:
            numbers += map(str, range(int(span[1]), int(span[2]) + 1))
        elif (one := _SHOE.fullmatch(word)) and re.search("[0-9]", word):
            numbers.append(one[1])
        else:
            said = _(
                "“{text}” is no shoe's number. Write them like 11,12 or 11-14.", text=shown(word)
            )
            raise BadInput(said)
    if not 0 < len(numbers) <= MOST_SHOES:
        raise BadInput(_("Give the numbers of 1 to {most} shoes, like 11,12.", most=MOST_SHOES))
    if twice := [number for number in numbers if numbers.count(number) > 1]:
        raise BadInput(_("{name} is given twice. Keep one.", name=twice[0]))
    return tuple(numbers)


def own_shoes(book: Book, text: str) -> tuple[str, ...]:
    shoes = read_shoes(text)
    if unknown := [each for each in shoes if book.shoes and each not in book.shoes]:
        message = _(
            "The station book has no shoe {number}. Its shoes: {shoes}.",
            number=unknown[0],
            shoes=", ".join(book.shoes),
        )
        raise BadInput(message)
    return shoes


def laying(post: Post, track: Track, shoes: str, by: str) -> Securing:
    numbers = own_shoes(post.book, shoes)
    return Securing(kind="secured", track=track.name, shoes=numbers, by=read_words(by))


def shoes_to_take(post: Post, track: Track, shoes: str = "") -> tuple[str, ...]:
    """With none named, all that lie there."""
    there = [shoe.number for shoe in post.state.shoes_on(track.name)]
    if not there:
        raise BadInput(_("No shoe lies on track {track}. Check the track.", track=track.name))
    numbers = read_shoes(shoes) if shoes.strip() else tuple(there)
    if others := [number for number in numbers if number not in there]:
        message = _(
            "Shoe {number} is not on track {track}, which has {shoes}. Check the number.",
            number=others[0],
            track=track.name,
            shoes=", ".join(there),
        )
        raise BadInput(message)
    return numbers


def take_off(
    post: Post, track: Track, by: str, shoes: str = "", remarks: Remarks = NO_REMARKS
) -> Recorded:
    with post.writing():
        numbers = shoes_to_take(post, track, shoes)
        for shoe in post.state.shoes_on(track.name):
            if shoe.number in numbers:
                check_is_after(shoe.entry, shoe.since, remarks)
        event = Securing(kind="unsecured", track=track.name, shoes=numbers, by=read_words(by))
        return post.record(event, remarks)
