"""A disk that is really full or read-only: a small tmpfs in a mount namespace of the test's own."""

import json
import shutil
import subprocess
import sys

import pytest

PRELUDE = """
set -e
mount -t tmpfs -o size=2m tmpfs "$1"
cp -r "$2" "$1/post"
export BUDETOJAS_HOME="$1/post"
run() { status=0; "$PYTHON" -m budetojas "$@" --json 2>/dev/null || status=$?; echo "$status"; }
"""
ARRIVE = "run arrive 2341 --from berzyne --track 2"
ISSUE = "run issue 2342 --to berzyne --track 2 exit_signal=failed --ground block-section-free=yes"


@pytest.fixture
def on_a_small_disk(post, tmp_path):
    post.close()
    (disk := tmp_path / "disk").mkdir()
    shell = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    if not shutil.which("unshare") or subprocess.call([*shell, f"mount -t tmpfs t {disk}"]):
        pytest.skip("this machine does not let a test mount a disk of its own")

    def run(*steps):
        script = "\n".join([f'PYTHON="{sys.executable}"', PRELUDE, *steps])
        out = subprocess.check_output(
            [*shell, script, "-", disk, post.home.path], text=True
        ).splitlines()
        return [
            (int(status), json.loads(said))
            for said, status in zip(out[::2], out[1::2], strict=True)
        ]

    return run


@pytest.mark.parametrize(
    ("break_it", "mend_it"),
    [
        ('cat /dev/zero >"$1/filler" 2>/dev/null || true', 'rm "$1/filler"'),
        ('mount -o remount,ro,bind "$1"', 'mount -o remount,rw,bind "$1"'),
    ],
    ids=["full", "read-only"],
)
def test_nothing_is_claimed_that_was_not_saved(on_a_small_disk, break_it, mend_it):
    *failed, issued, verified = on_a_small_disk(
        break_it, ARRIVE, ISSUE, "run export", mend_it, ISSUE, "run verify"
    )
    for status, said in failed:
        assert status == 1
        assert "free space" in said["error"]
    assert (issued[0], issued[1]["blanks"][0]["number"]) == (0, 1)
    assert (verified[0], verified[1]["entries"]) == (0, 2)


def test_a_disk_that_fills_in_mid_shift(on_a_small_disk):
    """The post is open, so it is the commit itself that fails."""
    shift = """
import json, os
from budetojas.basics.errors import Fault
from budetojas.post.home import Home
from budetojas.post.recording.movements import movement
from budetojas.post.post import Post
post = Post(Home.find())
section, track = post.book.route('Berzyne', '2')
arrive = lambda train: post.record(movement(post, train, track, came=section))
arrive('1')
os.system('cat /dev/zero >$BUDETOJAS_HOME/filler 2>/dev/null')
try:
    arrive('3')
except Fault as fault:
    said = str(fault)
os.remove(post.home.path / 'filler')
arrive('5')
print(json.dumps([said, post.state.tracks['2']]), 0, sep=chr(10))
"""
    (_, (said, trains)), (status, _) = on_a_small_disk(
        f"\"$PYTHON\" - <<'END'{shift}END", "run verify"
    )
    assert "Nothing was saved" in said
    assert (trains, status) == (["1", "5"], 0)
