"""Commands for the administrator of a line's hub. They need no post."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from budetojas.basics.language import _
from budetojas.cli.link import require_extra
from budetojas.cli.runner import Output, command, show_now

if TYPE_CHECKING:
    from budetojas.line.hub.folder import HubFolder, Node

Folder = Annotated[Path, Option("--dir", metavar="DIR", help="The hub's folder.")]
Station = Annotated[str, Argument(help="A shipped station, a station book's file, or any name.")]
ADDRESS = "HOST:PORT"


@command("line serve")
def serve(
    folder: Folder,
    listen: Annotated[
        str | None, Option(metavar=ADDRESS, help="For posts. As last time, or 127.0.0.1:4222.")
    ] = None,
    cluster: Annotated[
        str | None, Option(metavar=ADDRESS, help="This node's address for the other nodes.")
    ] = None,
    peer: Annotated[
        list[str] | None, Option(metavar=ADDRESS, help="Another node's --cluster; give two.")
    ] = None,
) -> None:
    """Run the hub of a line, until it is stopped."""
    hub = _hub(folder)
    from budetojas.line.hub import server

    def tell(node: "Node") -> None:
        text = _("The hub is ready on {address}. Ctrl+C stops it.", address=node.listen)
        show_now(Output({"listen": node.listen, "dir": str(hub.path)}, text))

    server.serve(hub, tell, listen, cluster, peer or ())


@command("line invite")
def invite(
    station: Station,
    folder: Folder,
    out: Annotated[Path, Option(metavar="FILE", help="Where to write the invitation.")],
    neighbour: Annotated[
        list[str] | None, Option(metavar="NAME", help="A further station that it hears.")
    ] = None,
    viewer: Annotated[bool, Option("--viewer", help="Reads all, and publishes nothing.")] = False,
    address: Annotated[
        list[str] | None, Option(metavar=ADDRESS, help="Where the post reaches the hub.")
    ] = None,
) -> Output:
    """Write a post's or a viewer's invitation. It replaces any earlier one."""
    hub = _hub(folder)
    from budetojas.line.hub import members

    made = members.invite(
        hub, station, out, neighbours=neighbour or (), viewer=viewer, addresses=address or ()
    )
    if viewer:
        hears = _("It reads every station, and can publish nothing.")
    elif made.hears:
        hears = _("It will hear: {stations}.", stations=", ".join(made.hears))
    else:
        hears = _("It hears nobody yet. Give its station book, or --neighbour NAME.")
    written = _(
        "The invitation of {name} to the hub at {address} is in {path}. Keep it secret.",
        name=made.station,
        address=", ".join(made.addresses),
        path=out,
    )
    data = made.model_dump(include={"station", "viewer", "hears", "addresses"})
    data["file"], text = str(out.absolute()), f"{written}\n{hears}"
    if address or hub.node_file.exists():
        return _changed(hub, data, text)
    warning = _(
        "The hub has never been started, so {address} is only its default address, which no other "
        "computer can reach. If the invitation is for another computer, start `budetojas line "
        "serve` with --listen and invite again, or give --address.",
        address=made.addresses[0],
    )
    line = _("Warning: {text}", text=warning)
    return Output(data | {"warning": warning}, f"{text}\n{line}", aside=line)


@command("line revoke")
def revoke(station: Station, folder: Folder) -> Output:
    """End an invitation. The hub keeps its copy of the journal."""
    hub = _hub(folder)
    from budetojas.line.hub import members

    name = members.revoke(hub, station)
    return _changed(hub, {"revoked": name}, _("The invitation of {name} is revoked.", name=name))


def _hub(folder: Path) -> "HubFolder":
    require_extra()
    from budetojas.line.hub.folder import HubFolder

    return HubFolder(folder.expanduser().absolute())


def _changed(hub: "HubFolder", data: dict[str, object], text: str) -> Output:
    if not hub.node().cluster:
        return Output(data, text)
    step = _("This holds on the other nodes only once you copy {path} to them.", path=hub.hub_file)
    return Output(data, f"{text}\n{step}", aside=step)
