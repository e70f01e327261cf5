"""For which trains each level crossing is closed. It is one barrier for them all."""

from budetojas.basics.user_input import without_letters
from budetojas.traffic.events import CrossingWork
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


def others_to_come(state: State, crossing: str, train: str) -> list[str]:
    """The other trains for which it is closed, and which may not have passed it."""
    about = trains_about(state) - {train}
    return [each for each in closed_for(state, crossing) if each in about]
