"""Says why a post has no line. It is here since such a post imports nothing of `line`."""

from budetojas.basics.language import _


def not_joined() -> str:
    return _("This post is not joined to a line.")


def join_first() -> str:
    return " ".join([not_joined(), _("Run `budetojas line join FILE`.")])


def not_installed() -> str:
    return _('The line is not installed. In the checkout, run `pip install ".[line]"`.')
