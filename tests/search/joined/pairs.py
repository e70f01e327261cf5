"""The pairs of joined posts that are searched."""

from typing import NamedTuple


class Pair(NamedTuple):
    name: str
    block: str
    trains: str
    verbs: str
    depth: int
    start: str = ""  # acts that come first, each followed by its word being accepted


BLOCK, TRAIN = "semi-automatic", "permit depart arrive"
PAIRS = [
    Pair("Block, a train each way", BLOCK, "21", TRAIN, 6),
    Pair("Block, one following", BLOCK, "24", TRAIN, 8, "permit:2 depart:2"),
    Pair("Block, and a closure", BLOCK, "1", TRAIN + " close", 5),
    Pair("Telephone, asking both ways", "telephone", "21", "ask consent permit", 4),
    Pair("Telephone, one train", "telephone", "2", TRAIN + " ask consent", 9, "ask:2"),
    Pair("Telephone, asking for another", "telephone", "24", "ask consent permit", 5, "ask:2"),
    Pair("Telephone, a closure", "telephone", "1", TRAIN + " close", 4, "ask:1 consent:1"),
    Pair(
        "Telephone, and the next train",
        "telephone",
        "241",
        TRAIN + " ask consent",
        5,
        "ask:2 consent:2 permit:2 depart:2",
    ),
]
