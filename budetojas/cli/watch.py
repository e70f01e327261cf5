"""The command that shows the whole line."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.link import require_extra
from budetojas.cli.runner import Output, command, find_home, invocation


@command("line watch")
def watch(
    invitation: Annotated[
        Path | None, Argument(help="A viewer's invitation. Without one, this post's own is used.")
    ] = None,
) -> Output:
    """Show the line's stations, trains, alarms and graph, read only. --json gives one snapshot."""
    require_extra()
    from budetojas.line.invitation import invitation_of, read_invitation
    from budetojas.line.view.data import view_data
    from budetojas.line.view.feed import snapshot

    home = None if invitation else find_home()
    if home and not home.is_joined:
        raise BadInput(
            _("No joined post is here. Give a viewer's invitation: `budetojas line watch FILE`.")
        )
    own = read_invitation(invitation) if invitation else invitation_of(find_home())
    if invocation.json:
        return Output(view_data(snapshot(own)), "")
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise BadInput(_("The line's view needs a terminal. For a snapshot, add --json."))
    from budetojas.tui.watch.app import run_watch

    raise Exit(run_watch(own, home, invocation.language))
