import pytest

from budetojas.exchange.gtfs import read_gtfs
from tests.feeds import BOOK, zipped


@pytest.fixture
def read(tmp_path):
    return lambda feed, book=BOOK, **how: read_gtfs(zipped(tmp_path, feed), book, **how)
