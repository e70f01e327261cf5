"""From a wheel flat's depth and its vehicle to the speed allowed (TNN 12.3, 12.4)."""

import math

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.reference.catalogue import terms, wheel_flats
from budetojas.reference.item import Phrase, TrainKind, WheelFlat


def vehicles() -> dict[str, Phrase]:
    return dict(terms().vehicles)


def wheel_flat(vehicle: str, depth_mm: float, train: TrainKind) -> WheelFlat:
    """The rule that applies. Its `max_speed` is None where the flat is within tolerance."""
    if not 0 <= depth_mm < math.inf:
        raise BadInput(_("Give the flat's depth in millimetres, like 1.5."))
    for rule in wheel_flats():
        fits = vehicle in rule.vehicles and train in rule.trains
        if fits and rule.over_mm < depth_mm <= rule.up_to_mm:
            return rule
    raise BadInput(_("No wheel-flat rule covers this vehicle and train. Ask the dispatcher."))
