"""The guide's questions about the situation. The rules choose them."""

from functools import partial

from budetojas.basics.language import _
from budetojas.basics.user_input import digits, read_train
from budetojas.post.authorities.situation import Situation
from budetojas.post.post import Post
from budetojas.rules.advice import Possible, clauses_within_reach, exactly
from budetojas.rules.rulebook import Fact, rulebook
from budetojas.station.book import Book, Section, Track
from budetojas.traffic.events import MainTrack, Movement
from budetojas.traffic.guards import Review
from budetojas.traffic.guards.authorities import check_competence
from budetojas.traffic.names import INWARD_MOVES, Move, move_of
from budetojas.traffic.state import State
from budetojas.tui.conversation import Answer, Talk
from budetojas.tui.tasks.asking import (
    ask_section,
    ask_track,
    refuse,
)

_RUNS_AS_CONSENTED: frozenset[Move] = frozenset({"depart", "special-vehicle"})


def ask_situation(
    talk: Talk, post: Post, train: str = "", typed: Movement | None = None
) -> tuple[str, Situation]:
    """Asks only what the station book, the journal and the typed line do not already tell."""
    if typed and (way := typed.went or typed.came):
        train, answers = typed.train, {"move": "depart" if typed.went else "receive"}
        section, track = post.book.route(way.neighbour, typed.track)
        _check_competence(talk, post, section)
        talk.note(f"{train} {'→' if typed.went else '←'} {section.label}")
        talk.note(_("track {track}", track=track.name))
    else:
        train, section, track, answers = _ask_movement(talk, post, train)
    scene = post.scene()
    if move_of(answers) in _RUNS_AS_CONSENTED and (
        run := _consented_run(scene.state, train, section)
    ):
        answers = {**answers, "run": run}
        talk.note(str(rulebook().facts["run"].answers[run]))
    while fact := (situation := Situation(scene, section, track, answers, train)).question():
        value = ask_fact(talk, fact, situation.choices(fact), situation.possible())
        answers = {**answers, fact.name: value}
    return train, situation


def _consented_run(state: State, train: str, section: Section) -> str:
    for road in state.roads_of(section):
        if (claim := road.claim(train, "consented", outward=True)) and not claim.leftover:
            if claim.returns:
                return "returning"
            return f"banker-{claim.banker}" if claim.banker else "through"
    return ""


def known_answers(
    book: Book, train: str, move: Move | None, section: Section | None
) -> dict[str, Answer]:
    """The guide's first answers, for a train that is picked already. Esc steps back to them."""
    answers, moves = {_("Train number"): Answer(train)}, rulebook().facts["move"]
    if move:
        position = list(moves.answers).index(move)
        answers[str(moves.question)] = Answer(str(moves.answers[move]), position=position)
    if section:
        answers[_towards(inward=move in INWARD_MOVES)] = Answer(
            section.label, position=book.sections.index(section)
        )
    return answers


def _towards(*, inward: bool) -> str:
    return _("From which neighbour?") if inward else _("Towards which neighbour?")


def _ask_movement(talk: Talk, post: Post, train: str) -> tuple[str, Section, Track, dict[str, str]]:
    typed_track = None
    if train:
        talk.note(train)
    else:
        train, typed_track = talk.ask(
            _("Train number"),
            partial(_read_train_and_track, post),
            numeric=True,
            label="{}",
            hint=_("If it no longer stands where the journal says, add the track: 2341 3"),
        )
    moves = rulebook().facts["move"]
    answers = {"move": ask_fact(talk, moves, list(moves.answers), {})}
    inward = move_of(answers) in INWARD_MOVES
    if way := _known_way(post, train, move_of(answers)):
        section = post.book.section(way.neighbour, way.gauge)
        talk.note(section.label)
    else:
        section = ask_section(talk, _towards(inward=inward), post.book.sections)
    _check_competence(talk, post, section)
    return train, section, _track(talk, post, train, section, typed_track, inward=inward), answers


def _check_competence(talk: Talk, post: Post, section: Section) -> None:
    refuse(talk, Review.of(check_competence(post.scene(), section)).objections)


def _read_train_and_track(post: Post, text: str) -> tuple[str, Track | None]:
    number, _space, track = text.strip().partition(" ")
    return read_train(number), post.book.track(digits(track)) if track else None


def _known_way(post: Post, train: str, move: Move) -> MainTrack | None:
    """Where the train has a consent, is on its way in, or is to be pushed back from."""
    for road in post.state.roads.values():
        if move == "receive":
            claim = road.claim(train, "consented", "moving", outward=False)
        elif move == "push-back":
            claim = road.last_sent(train)
        else:
            claim = road.claim(train, "consented", outward=True)
        if claim and not claim.leftover:
            return road.way
    return None


def _track(
    talk: Talk, post: Post, train: str, section: Section, typed: Track | None, *, inward: bool
) -> Track:
    if typed:
        return post.book.route(section.to, typed.name, section.gauge)[1]
    let_in = (held.track for held in post.state.live_receptions(train))
    stands = None if inward else post.state.track_of(train) or next(let_in, None)
    for track in post.book.tracks:
        if (track.name, track.gauge) == (stands, section.gauge):
            talk.note(_("track {track}", track=track.name))
            return track
    question = _("Onto which track?") if inward else _("From which track?")
    return ask_track(talk, question, post.book, section.gauge)


def ask_fact(talk: Talk, fact: Fact, values: list[str], possible: Possible) -> str:
    """One question, or two where answers share a group."""

    def explain_fact() -> str:
        lines = [_("Clauses: {clauses}", clauses=", ".join(fact.clauses)), ""]
        for value in values:
            clauses = clauses_within_reach({**possible, **exactly({fact.name: value})})
            leads = ", ".join(clauses[:3]) + ("…" if clauses[3:] else "") or _("no rule")
            lines.append(f"{fact.answers[value]}: {leads}")
        return "\n".join(lines)

    groups = {value: fact.answers[value].group for value in values}
    options = {
        group or value: str(fact.groups[group] if group else fact.answers[value])
        for value, group in groups.items()
    }
    chosen = talk.choose(str(fact.question), options, explain_fact)
    if chosen in values:
        return chosen
    members = {value: str(fact.answers[value]) for value in values if groups[value] == chosen}
    return talk.choose(options[chosen], members, explain_fact)
