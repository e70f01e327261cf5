"""Tells the officer what an import left out, and what it took on an assumption."""

from budetojas.basics.language import N_, _
from budetojas.basics.user_input import shown
from budetojas.exchange.gtfs.trips import Trip

TRIPS_NAMED = 5

NOT_RAIL = N_("Trips left out, as they are not trains: {count} ({trips}).")
NO_NUMBER = N_(
    "Trips left out, as trip_short_name, route_short_name and trip_id give no train number: "
    "{count} ({trips})."
)
LINE_NUMBER = N_(
    "Trips left out, as their only number is a line's, which several trains share: "
    "{count} ({trips})."
)
REPEATS = N_("Trips left out, as frequencies.txt repeats them under one number: {count} ({trips}).")
NO_TIME = N_("Trips left out, as they have no time at this stop: {count} ({trips}).")
LEAVES_FIRST = N_("Trips left out, as they depart before they arrive: {count} ({trips}).")
ONLY_HERE = N_("Trips left out, as all their stops are at this station: {count} ({trips}).")

FROM_ID = N_("Trips whose train number was taken from trip_id: {count} ({trips}). Check them.")
SHARED = N_(
    "Trips taken with a number that several trains share, which may be a line's: "
    "{count} ({trips}). Check them."
)
NAMED_BUS = N_(
    "Trips taken as trains by their route_type, though their name says that they are buses: "
    "{count} ({trips}). Check them."
)
NEXT_DAY = N_(
    "Trips whose times start again at midnight, and were read as the next day's: "
    "{count} ({trips}). Check them."
)
BACKWARDS = N_(
    "Trips whose times run backwards next to this stop, and were taken as written: "
    "{count} ({trips}). Check them."
)
TWO_TRACKS = N_(
    "Trips that arrive at one platform and depart from another, so that their track is unknown: "
    "{count} ({trips})."
)


class Report:
    def __init__(self) -> None:
        self._by_cause: dict[str, dict[str, Trip]] = {}

    def add(self, cause: str, trip: Trip) -> None:
        self._by_cause.setdefault(cause, {})[trip.id] = trip

    def sentences(self) -> list[str]:
        sentences = []
        for cause, trips in self._by_cause.items():
            named = [_label(trip) for trip in [*trips.values()][:TRIPS_NAMED]]
            if len(trips) > TRIPS_NAMED:
                named.append("…")
            sentences.append(_(cause, count=len(trips), trips=", ".join(named)))
        return sentences


def _label(trip: Trip) -> str:
    return shown(f"{trip.id} “{trip.name}”" if trip.name else trip.id)
