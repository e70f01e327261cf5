"""Loads, ahead of time, what the first permit would otherwise wait for."""

from budetojas.blanks.form import find_form
from budetojas.paper.pdf.blank import blank_pdf
from budetojas.post.authorities.filling import dated
from budetojas.post.post import Post
from budetojas.traffic.layout import book_in_force


def preload(post: Post) -> None:
    """Draws a blank and throws it away. Nothing is written."""
    book_in_force(post.book)  # every commit compares it with the journal's
    words = {"item": "1", "signal": "exit", "limit": "block-signal"}
    blank_pdf([find_form("E-15").fill(words, dated(post.clock(), "lt"))])
