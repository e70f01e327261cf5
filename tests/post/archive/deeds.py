"""Entries that any state of the line allows: one with a blank's number, and one without."""

from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.recording.working import dispatcher_order


def slip(post, **more):
    return send(post, SlipOrNotice(post.book.section("Eglynė"), "2342", **more)).entries[0]


def order(post):
    return post.record(dispatcher_order("7", "x", 1520)).entry
