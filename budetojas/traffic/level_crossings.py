"""For which trains each level crossing is closed. It is one barrier for them all."""

from budetojas.basics.user_input import without_letters
from budetojas.station.book import Book
from budetojas.station.crossings import crossings_to_work
from budetojas.traffic.events import CrossingWork
from budetojas.traffic.names import CrossingStep
from budetojas.traffic.state import CrossingState, State


def work(state: State, step: CrossingWork) -> None:
    """Once it is reopened, it has to be closed anew for any other train."""
    train = without_letters(step.train)

    def is_replaced(each: CrossingState) -> bool:
        is_opened = step.step == "reopened" and each.is_closed
        return each.crossing == step.crossing and (each.train == train or is_opened)

    state.crossings = [each for each in state.crossings if not is_replaced(each)]
    state.crossings.append(CrossingState(step.crossing, train, step.step))


def trains_about(state: State) -> set[str]:
    return {without_letters(claim.train) for _road, claim in state.claims()}


def closed_for(state: State, crossing: str) -> list[str]:
    return [each.train for each in state.crossings if each.crossing == crossing and each.is_closed]


def yet_to_leave(book: Book, state: State, crossing: str) -> set[str]:
    """The trains that hold an authority to leave over it."""
    return {
        without_letters(claim.train)
        for road, claim in state.claims()
        if road.way.gauge == 1435 and claim.stage == "authorised"
        if any(each.km == crossing for each in crossings_to_work(book, road.way.neighbour))
    }


def steps_done(book: Book, state: State) -> dict[tuple[str, str], CrossingStep]:
    """By crossing and train. One that was reopened before its train left counts as never closed."""
    return {
        (each.crossing, each.train): each.step
        for each in state.crossings
        if each.step != "reopened" or each.train not in yet_to_leave(book, state, each.crossing)
    }


def yet_to_pass(book: Book, state: State, crossing: str, train: str) -> list[str]:
    """Those for which it has to stay closed after `train`, itself too if it has not left."""
    coming = trains_about(state) - {train} | yet_to_leave(book, state, crossing)
    return [each for each in closed_for(state, crossing) if each in coming]
