"""A task's question, the answers so far, and the blank on show."""

import re
from collections.abc import Iterable, Iterator
from textwrap import wrap

from textual.content import Content

from budetojas.basics.language import _
from budetojas.blanks.blank import Blank, Line, Run
from budetojas.reference import Item
from budetojas.traffic.graph import Graph
from budetojas.traffic.words import part_words, sentence
from budetojas.tui.conversation import Alert, Conversation, Heading, Lights, Shown
from budetojas.tui.prompts import PAGE, Choice, Confirmation, Prompt, Slider, Typing
from budetojas.tui.widgets.graph import graph_lines
from budetojas.tui.widgets.pane import ALARM, KEY, QUIET, styled, typed_line
from budetojas.tui.widgets.reference import item_lines, lights_line

_KEPT_WHOLE = 48  # a longer answer is a sentence, and may run on into the next row
_BULLET_OR_NAME = re.compile(r"• |\S{1,8} {2,}")  # what a row hangs clear of
_GLUE = "\N{NO-BREAK SPACE}"
_ROOMY_ROWS, _CRAMPED_ROWS = 16, 7  # of answers


def question(conversation: Conversation, width: int, *, roomy: bool) -> list[Content]:
    talk, prompt = conversation.talk, conversation.prompt
    ticks = [said for said in talk.trail if said.startswith("✓")]
    answers = [said for said in talk.trail if said not in ticks]
    rows = answers if roomy else _packed(answers, width, len(talk.title) + 2) or [""]
    most = _ROOMY_ROWS if roomy else _CRAMPED_ROWS
    if len(rows) > most:  # or a long task would push its question off the screen
        rows = ["…", *rows[1 - most :]]
    trail = "\n".join(
        [*rows, *(row for tick in ticks for row in _wrapped(tick, width, later="  "))]
    )
    gap = "\n" if roomy and trail else "  "
    lines = [Content.assemble((talk.title.upper(), KEY), gap, (trail, QUIET))]
    if roomy or len(ticks) < 3:
        lines.append(Content())
    if isinstance(prompt, Slider):
        return [lines[0], styled(prompt.question, QUIET)]
    lines += [styled(prompt.question, "bold"), *_answering(prompt, width)]
    return [*lines, styled(prompt.error, ALARM)] if prompt.error else lines


def _packed(answers: list[str], width: int, indent: int) -> list[str]:
    """A row ends between answers, so that none is parted from its label if it can be helped."""
    whole = (said.replace(" ", _GLUE) if len(said) <= _KEPT_WHOLE else said for said in answers)
    rows = _wrapped(f"{_GLUE}· ".join(whole), width, first=" " * indent)
    return [row.lstrip() for row in rows]


def _wrapped(text: str, width: int, *, first: str = "", later: str = "") -> list[str]:
    rows = wrap(
        text.replace("Nr. ", f"Nr.{_GLUE}"),
        max(width, 20),
        initial_indent=first,
        subsequent_indent=later,
        break_on_hyphens=False,
    )
    return [row.replace(_GLUE, " ") for row in rows]


def _answering(prompt: Prompt, width: int) -> Iterator[Content]:
    if isinstance(prompt, Typing):
        yield typed_line(prompt.on_show(), width)
        suggestion = _("Enter takes this, and typing replaces it") if prompt.is_suggestion else ""
        if hint := prompt.hint or suggestion:
            yield styled("\n".join(_wrapped(hint, width, first="  ", later="  ")), QUIET)
    elif isinstance(prompt, Choice):
        for index, label in enumerate(prompt.shown()):
            chosen = index == prompt.cursor
            number = f"{'>' if chosen else ' '}{index + 1} "
            hanging = "\n   ".join(wrap(label, max(width - 3, 8)))
            yield Content.assemble((number, KEY), (hanging, "reverse" if chosen else ""))
        if len(prompt.found()) > PAGE:
            pages = f"{prompt.page + 1}/{-(-len(prompt.found()) // PAGE)}"
            yield Content.assemble((" 0 ", KEY), (f"{_('More')} ({pages})", QUIET))
        if prompt.sought:
            yield Content.assemble((f" {_('Find')}: ", QUIET), (prompt.sought, "bold"))
    elif isinstance(prompt, Confirmation) and not prompt.issues:
        keys = [*prompt.keys(), ("Esc", _("Back"))]
        yield Content("   ").join(Content.assemble((f" {key} ", KEY), said) for key, said in keys)


def panel(items: Iterable[Shown], width: int, *, roomy: bool) -> list[Content]:
    lines: list[Content] = []
    for item in items:
        if isinstance(item, Blank):
            lines += [Content()] if roomy and lines else []
            lines += _blank(item, roomy)
        elif isinstance(item, Item):
            lines += item_lines(item)
        elif isinstance(item, Lights):
            lines.append(lights_line(item.lights))
        elif isinstance(item, Graph):
            lines += graph_lines(item, width)
        elif isinstance(item, Heading | Alert):
            lines.append(styled(item.text, KEY if isinstance(item, Heading) else ALARM))
        elif item.startswith("  "):  # an item of a list hangs
            lines += map(Content, wrap(item, max(width - 1, 20), subsequent_indent="    "))
        elif "\n" not in item and (lead := _BULLET_OR_NAME.match(item)):
            lines += map(Content, _wrapped(item, width - 1, later=" " * lead.end()))
        else:
            lines.append(Content(item))
    return lines


def _blank(blank: Blank, roomy: bool) -> Iterator[Content]:
    """The driver's part. On a small screen its heading shrinks to the form and number."""
    name = sentence(part_words(blank.form))
    heading = " · ".join(filter(None, (f"{name} Nr. {blank.number or '__'}", blank.stamp)))
    yield styled(heading, KEY)
    yield from (styled(note, "bold $warning") for note in blank.head_notes)
    for line in blank.sheet:
        if line.style == "table":
            rows = (" | ".join(filter(None, row)) for row in blank.rows)
            yield from (styled(f"[{row}]", "bold $success") for row in rows)
        elif line.style == "text" or (roomy and line.style != "code"):
            yield _line(line)


def _line(line: Line) -> Content:
    """`~~` and `[ ]` keep struck and filled words distinct on a terminal with no styles."""
    parts: list[Content] = []
    struck = ""
    for run in (*line.runs, Run(text="")):
        text = run.text or "_" * min(run.width, 4)
        if run.struck or (struck and text.isspace()):
            struck += text
            continue
        parts += [_struck(struck)] if struck.strip() else []
        struck = ""
        filled = run.width and run.text
        parts.append(styled(f"[{text}]", "bold $success") if filled else Content(text))
    return Content().join(parts)


def _struck(text: str) -> Content:
    """The brackets around words that stand stay outside the marks, or those would look struck."""
    words = text.strip().removeprefix(")").removesuffix("(").strip()
    if not words:
        return styled(text, QUIET)
    before, _words, after = text.partition(words)
    return Content.assemble((before, QUIET), (f"~~{words}~~", f"strike {QUIET}"), (after, QUIET))
