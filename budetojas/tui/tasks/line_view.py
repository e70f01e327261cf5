"""The line's view at a joined desk."""

from contextlib import ExitStack
from pathlib import Path

from budetojas.basics.language import _
from budetojas.basics.no_line import join_first
from budetojas.tui.conversation import Done, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.services import News


class LineWatch:
    """Follows the hub from the first look until the desk closes."""

    def __init__(self, desk: Desk, invitation: Path) -> None:
        from budetojas.line.invitation import read_invitation
        from budetojas.line.view.feed import following
        from budetojas.tui.watch.viewer import Viewer

        self._open = ExitStack()
        board = self._open.enter_context(following(read_invitation(invitation), desk.clock))
        self.viewer = Viewer(board, desk.clock)

    def news(self) -> list[News]:
        return []

    def stop(self) -> None:
        self._open.close()


def look(desk: Desk, talk: Talk) -> Done:
    home = desk.post.home
    if not home.is_joined:
        talk.stop(join_first())
    from budetojas.tui.watch.viewer import legend

    watch = next((each for each in desk.services if isinstance(each, LineWatch)), None)
    if watch is None:
        watch = LineWatch(desk, home.invitation)
        desk.employ(watch)
    talk.look(_("Look at the line"), watch.viewer, legend)
