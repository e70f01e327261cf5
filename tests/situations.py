"""Every situation that the rules tell apart."""

from functools import cache

from budetojas.rules.advice import exactly, next_question


@cache
def situations():
    """The answers at the end of each path through the guide's questions.

    Each stands for a box of full fact sets: a fact that it leaves out may have any value. That may
    be `block` or `line`, which `advise` requires. The dicts are shared, so do not change them.
    """
    return tuple(_leaves({}))


def _leaves(facts):
    question = next_question(exactly(facts))
    if question is None:
        yield facts
        return
    for answer in question.answers:
        yield from _leaves({**facts, question.name: answer})
