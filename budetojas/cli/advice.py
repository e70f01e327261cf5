"""`advise`: the rules alone, with no post."""

from budetojas.basics.language import N_, _
from budetojas.cli.options import Facts, pairs
from budetojas.cli.runner import Output, command

_VERDICTS = {"proceed": N_("Proceed"), "forbidden": N_("Forbidden"), "no-rule": N_("No rule")}


@command("advise")
def advise(facts: Facts = None) -> Output:
    """Say which authority the rules prescribe. The facts block and line are required."""
    from budetojas.rules import advice as rules

    advice = rules.advise(pairs(facts))
    data = {
        "verdict": advice.verdict,
        "authorities": advice.authorities,
        "grounds": [
            {"id": g.id, "text": str(g.text), "clause": g.clause, "from_journal": g.from_journal}
            for g in advice.grounds
        ],
        "clauses": advice.clauses,
        "head_notes": advice.head_notes,
        "words": advice.words,
        "message": str(advice.says or ""),
        "facts": advice.facts,
    }
    sections = {
        _("Any one of"): [" + ".join(parts) for parts in advice.authorities],
        _("Grounds"): [f"{ground.id}: {ground.text}" for ground in advice.grounds],
        _("Across the top of the blank"): advice.head_notes,
        _("Clauses"): [", ".join(advice.clauses)],
    }
    lines = [f"{_(_VERDICTS[advice.verdict])}. {advice.says or ''}".strip()]
    for heading, items in sections.items():
        lines += [f"{heading}:", *(f"  {item}" for item in items)] if items else []
    return Output(data, "\n".join(lines))
