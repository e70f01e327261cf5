"""What the rulebooks say of an act, leaving aside whom it would endanger.

It is `LAWFUL`; or `UNLAWFUL`, though it may really happen; or `UNTRUE`, since it cannot have
happened; or None, where the judge has no opinion. Like the judge, it knows nothing of the product.
"""

from tests.search.acts import BLOCKS, LAWFUL, PAPERS, SENDING, UNLAWFUL, UNTRUE, Step
from tests.search.station import verdicts as inside

FORMS = {"telephone": "E-13", "cut": "E-17", "closed": "E-22"}


def verdict(world, act, now):
    if act.flaw:
        return UNLAWFUL if act.flaw == "no-order" else UNTRUE
    if act.verb in PAPERS and (not world.manned or act.track.listening):  # TNN 18.1.2; 320/E 2.1.1
        return UNLAWFUL
    if world.in_doubt and act.verb != "settle":
        return UNLAWFUL if act.verb in (*PAPERS, "consent", "agree", "depart", "lift") else None
    if _changes_track(world, act):
        return UNLAWFUL
    judged = _VERDICTS.get("permit" if act.verb in SENDING else act.verb)
    said = judged(world, act, now) if judged else LAWFUL
    return UNLAWFUL if said != UNTRUE and inside.forbids(world, act) else said


def expected_step(world, act, now):
    """With the form that the working of the track calls for."""
    if act.verb not in SENDING:
        return Step(act, now)
    by_signal = act.how == "signal" or act.track.usual == "in"
    return Step(act, now, FORMS.get(world.working(act.track), "" if by_signal else "E-15"))


def _lawful_if(condition, otherwise=UNLAWFUL):
    return LAWFUL if condition else otherwise


def _is_away(world, train):
    return any(mover.outward for mover in world.runs(train)) and not world.stands(train)


def _changes_track(world, act):
    """A train that is yet to come is let in on the track that it is sent on from."""
    if act.verb not in (*SENDING, "receive") or world.stands(act.train):
        return False
    verbs = SENDING if act.verb == "receive" else ("receive",)
    other = world.paper(act.train, *verbs, cancelled=[False])
    return bool(other) and other.act.platform != act.platform


def _is_another_days(run, now):
    return now - run.at > 8 * 60


def _consent(world, act, now):
    outward = act.verb == "consent"
    if world.working(act.track) != "telephone" or not act.track.needs_consent(outward):
        return UNTRUE
    if own := world.mover(act.train, act.track, outward, "consent"):
        is_fresh = not own.spoilt and now - own.at < 60 and outward
        return UNTRUE if is_fresh or world.paper(act.train, *SENDING) else None
    on_the_track = any(mover[:2] == (act.train, act.track) for mover in world.movers)
    return _lawful_if(not (on_the_track or world.paper(act.train, *SENDING)), None)


def _permit(world, act, now):
    working, track = world.working(act.track), act.track
    if world.paper(act.train, *SENDING, cancelled=[False]):
        return UNLAWFUL  # Rinkinys 2.4
    if _is_away(world, act.train):
        return (
            None if all(_is_another_days(run, now) for run in world.runs(act.train)) else UNLAWFUL
        )
    if (working == "closed") != (act.verb in ("errand", "help")):
        return UNLAWFUL if working == "closed" else None  # 323/EV 18.1
    if (track, working) in world.unordered:
        return UNLAWFUL  # Rinkinys 4.1/1.12, 4.2/3.1
    if working == "cut" and track.gauge == 1435:
        return UNLAWFUL  # 320/E 3.1
    has_token = act.verb == "shunt" or act.how in ("returning", "banker")
    with_token = [m for m in world.occupants() if m.outward and m.back and m.means in BLOCKS]
    if (
        has_token
        and working in BLOCKS
        and any(m.track != track and not m.pushing for m in with_token)
    ):
        return None if world.paper(with_token[0].train, *SENDING, cancelled=[True]) else UNLAWFUL
    if working == "closed" and _is_no_errand(world, act):
        return UNLAWFUL
    if world.paper(act.train, *SENDING) or world.mover(act.train, track, True, "banker"):
        return None
    if act.verb in ("shunt", "special", "trolley"):  # the rules' own tests say when
        return _lawful_if(working == "telephone" and track.block != "automatic", None)
    if working == "cut":
        return _lawful_if(track.usual != "in" and not has_token, None)
    if working in BLOCKS and track.usual == "in":
        return _lawful_if(working == "automatic" and not has_token, None)
    return LAWFUL


def _is_no_errand(world, act):
    """Help goes to the nearest train (Rinkinys 4.2/3.2), and no other goes out of turn."""
    if act.verb != "help":
        invited = world.turns.get(act.track) == "theirs" or world.paper("", "invite")
        return (act.track, "cut") in world.limits and invited
    ordinary = [
        m for m in world.movers if m.track == act.track and m.is_running and m.means != "closed"
    ]
    stalled = next((m for m in world.runs(act.how) if m.track == act.track), None)
    if stalled is None:
        return bool(ordinary)
    return stalled.outward and any(m.outward and m.at > stalled.at for m in ordinary)


def _restart(world, act, now):
    """323/EV 13.7."""
    run = world.mover(act.train, act.track, True)
    if not run or run.means != "automatic" or act.track.usual == "in":
        return None
    if world.paper(act.train, "push-back") or world.paper(act.train, "restart", cancelled=[False]):
        return UNLAWFUL
    return UNLAWFUL if act.how == "returning" and not run.back else LAWFUL


def _push_back(world, act, now):
    """TNN 18.7.4 e, 18.7.5."""
    run = world.mover(act.train, act.track, True)
    if world.paper(act.train, "restart") or world.paper(act.train, "push-back", cancelled=[False]):
        return UNLAWFUL
    if run is None:
        is_empty = not any(mover.track == act.track and mover.is_running for mover in world.movers)
        is_elsewhere = any(run.outward for run in world.runs(act.train))
        is_elsewhere |= bool(world.paper(act.train, *SENDING, cancelled=[False]))
        return None if is_empty and not is_elsewhere else UNLAWFUL
    stopped = act.track.gauge == 1435 and (act.track, "cut") in world.limits
    return _lawful_if(run.means != "cut" and not stopped)


def _is_due(world, act):
    """Whether a train can come in by this track under this number."""
    mover = world.coming_in(act.train, act.track)
    if mover is None:
        is_elsewhere = any(not run.outward or run.back for run in world.runs(act.train))
        is_elsewhere |= bool(world.paper(act.train, "push-back"))
        return not (is_elsewhere or world.stands(act.train) or world.stands(act.train + "*"))
    return world.is_due(mover) and (mover.outward or mover.back != "train")


def _is_shut_in(world, act):
    """No train gets past one that was sent towards it, but help brings its own train along."""
    run = world.coming_in(act.train, act.track)
    ours = (m for m in world.movers if m.track == act.track and m.outward and m.is_running)
    others = [m for m in ours if act.train not in (m.train, m.helps) and (run or not m.helps)]
    return any(not (run and run.outward) or other.at > run.at for other in others)


def _receive(world, act, now):
    earlier = world.paper(act.train, "receive", cancelled=[False])
    if earlier and "route" in (act.how, earlier.act.how) and earlier.act.platform == act.platform:
        return None
    if act.how == "route" and world.stands(act.train):
        is_alone = [each[:2] for each in world.standing] == [(act.platform, act.train)]
        return _lawful_if(is_alone and not (world.papers or world.movers or world.limits), None)
    if earlier or not _is_due(world, act):
        return UNLAWFUL
    if act.track.gauge == 1435 and (act.track, "cut") in world.limits:
        return UNLAWFUL
    if act.how != "route" and _is_shut_in(world, act):
        return UNLAWFUL
    there = {name for platform, name, _way in world.standing if platform == act.platform}
    let_in = [
        p.act for p in world.papers if (p.act.verb, p.act.platform) == ("receive", act.platform)
    ]
    there |= {other.train for other in let_in}
    if any(each.how == "divided-track" for each in (act, *let_in)) and len(there - {act.train}) > 1:
        return UNLAWFUL  # TNN 18.2.1
    return _lawful_if(act.how != "works" or world.working(act.track) == "closed")  # TNN 18.2.3


def _light(world, act, now):
    """TNN 18.8.1, 18.8.4."""
    if act.track.block == "automatic" or world.paper(act.train, "light", cancelled=[False]):
        return UNLAWFUL
    return _lawful_if(world.working(act.track) not in ("closed", "cut"), None)


def _route_signal(world, act, now):
    return _lawful_if(world.working(act.track) in BLOCKS, None)


def _invite(world, act, now):
    has_ours = any(m.outward and m.track == act.track for m in world.occupants())
    return _lawful_if(
        world.working(act.track) == "cut" and world.may_send(act.track) and not has_ours
    )


def _depart(world, act, now):
    paper = world.paper(act.train, *SENDING, cancelled=[False])
    if world.paper(act.train, "restart"):
        return None if world.paper(act.train, "restart", cancelled=[True]) else LAWFUL
    if any(run.halted for run in world.runs(act.train)):
        return None
    if _is_away(world, act.train):
        same = world.mover(act.train, act.track, True)
        is_another_days = all(_is_another_days(run, now) for run in world.runs(act.train))
        is_another_days &= not same or same.means == "automatic"
        return None if paper or is_another_days or (same and same.unseen) else UNTRUE
    if world.mover(act.train, act.track, True, "banker"):
        return None
    if world.paper(act.train, "receive", cancelled=[False]) and not world.stands(act.train):
        return UNTRUE
    if paper and (paper.act.track, paper.act.platform) != (act.track, act.platform):
        return UNTRUE
    if paper:
        doubts = [cause for cause, *who in world.dangers() if who == [(act.train, paper.act.verb)]]
        if doubts and world.paper(act.train, *SENDING, cancelled=[True]):
            return None
        return _lawful_if(not (paper.unconfirmed or doubts))  # 323/EV 2
    by_signal = world.working(act.track) in BLOCKS and act.track.usual != "in"  # TNN 18.3.3
    return _lawful_if(by_signal or act.track.listening)


def _is_unconsented(world, act):
    by_telephone = world.working(act.track) == "telephone" and not act.track.listening
    is_known = world.coming_in(act.train, act.track)
    return by_telephone and act.track.needs_consent(False) and not is_known


def _left(world, act, now):
    awaited = world.mover(act.train, act.track, False, "consent")
    if not awaited and (world.runs(act.train) or world.stands(act.train)):
        return UNTRUE
    if world.mover(act.train, act.track, False, "banker"):
        return None
    return _lawful_if(not _is_unconsented(world, act))


def _arrive(world, act, now):
    paper = world.paper(act.train, "receive", cancelled=[False])
    if not _is_due(world, act) or (paper and paper.act[2:5:2] != act[2:5:2]):
        return UNTRUE
    unused = world.paper(act.train, *SENDING, cancelled=[False])
    is_to_return = unused and (
        unused.act.how == "returning" or unused.act.verb == "shunt" or unused.means == "closed"
    )
    if is_to_return and unused.act.track == act.track and not world.coming_in(act.train, act.track):
        return UNTRUE
    if _has_overtaken(world, world.coming_in(act.train, act.track)):
        return UNTRUE
    return _lawful_if(not _is_unconsented(world, act))


def _has_overtaken(world, run):
    """Across a block post, word comes in the order of the trains (TNN 18.4.4)."""
    if (
        not run
        or run.role != "run"
        or run.back
        or not run.track.post
        or world.paper(run.train, "push-back")
    ):
        return False
    others = (m for m in world.occupants() if m[1:4] == run[1:4] and not m.back)
    return any(other.at < run.at for other in others)


def _pass(world, act, now):
    arrival = act._replace(verb="arrive", track=act.how, how="")
    if _is_away(world, act.train) and not world.coming_in(act.train, act.how):
        return UNTRUE
    departure, inside_it = act._replace(verb="depart", how=""), world.after(Step(arrival, now))
    verdicts = verdict(world, arrival, now), verdict(inside_it, departure, now)
    return next((each for each in (UNTRUE, UNLAWFUL, None) if each in verdicts), LAWFUL)


def _reached(world, act, now):
    run = world.mover(act.train, act.track, True)
    if not run or world.paper(act.train, "push-back") or (run.back and not run.errand):
        return UNTRUE
    if run.halted and not world.paper(act.train, "restart"):
        return UNTRUE
    return _lawful_if(not _has_overtaken(world, run), UNTRUE)


def _returned(world, act, now):
    mover = world.mover(act.train, act.track, False, "banker" if act.how else "run")
    if not mover or (act.track, "cut") in world.limits:
        return UNTRUE
    if not act.track.needs_consent(False):
        return None
    return _lawful_if(mover.back or world.working(act.track) == "closed", UNTRUE)


def _post(world, act, now):
    return _lawful_if(any(not run.past_post for run in world.runs(act.train)), UNTRUE)


def _tell(world, act, now):
    can_ring = (act.track, "cut") not in world.limits
    return _lawful_if(can_ring and (act.train, act.track) in world.untold, UNTRUE)


def _changing(world, act, now):
    """TNN 18.4.1: one means at a time. Rinkinys 4.2/3: a closed section reopens when clear."""
    track = act.track
    if ((track, act.how) in world.limits) == (act.verb == "impose"):
        return None
    before, after = world.working(track), world.after(Step(act, now)).working(track)
    there = [m for m in world.occupants() if m.track == track and m.role != "receive"]
    there = [mover for mover in there if not mover.spoilt]
    ends_cut = (track, "cut") in world.limits and act.how == (
        "cut" if act.verb == "lift" else "telephone"
    )
    if ends_cut and world.brought.get(track) == "B":
        return UNLAWFUL  # the train that it announced may be on its way
    if before == after:
        return LAWFUL
    if before == "closed":
        return _lawful_if(not any(m.is_running or m.errand for m in there))
    if after in BLOCKS:
        return _lawful_if(all(mover.means == after for mover in there))
    if (act.verb, act.how) == ("impose", "telephone"):
        return _lawful_if(all(m.is_running or m.means == after for m in there))
    return LAWFUL


def _notice(world, act, now):
    """Rinkinys 4.2/1."""
    track, brought = act.track, world.brought.get(act.track)
    if (track, "cut") not in world.limits or track.usual != "both" or world.may_send(track):
        return UNTRUE
    if brought == "C" if act.how == "C" else brought != act.train:
        return UNTRUE
    if act.how != "C" and world.paper("", "invite", cancelled=[False]):
        return UNTRUE  # its train came before our notice C went
    is_coming = any(m.track == track and not m.outward and m.is_running for m in world.movers)
    return _lawful_if(act.how == "B" or not is_coming, UNTRUE)


def _renumber(world, act, now):
    def is_known(train):
        has_paper = any(paper.act.train == train for paper in world.papers)
        in_section = any(m.train == train and m.role != "banker" for m in world.movers)
        return world.stands(train) or in_section or has_paper

    return _lawful_if(is_known(act.train) and not is_known(act.how), UNTRUE)


_VERDICTS = inside.VERDICTS | {
    "consent": _consent,
    "agree": _consent,
    "permit": _permit,
    "restart": _restart,
    "push-back": _push_back,
    "receive": _receive,
    "light": _light,
    "route-signal": _route_signal,
    "invite": _invite,
    "depart": _depart,
    "left": _left,
    "arrive": _arrive,
    "pass": _pass,
    "reached": _reached,
    "returned": _returned,
    "post": _post,
    "tell": _tell,
    "impose": _changing,
    "lift": _changing,
    "notice": _notice,
    "renumber": _renumber,
}
