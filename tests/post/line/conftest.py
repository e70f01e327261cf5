import pytest

from tests.joined import Joined


@pytest.fixture
def line(open_post, clock):
    """Sets up shipped stations that read each other's journals, with no hub between them."""
    return lambda *stations: Joined.all(map(open_post, stations), clock)
