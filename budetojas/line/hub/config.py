"""Writes nats-server's configuration, which says what each credential may do."""

import json
from contextlib import suppress
from typing import Any

from budetojas.basics.writing import write_whole
from budetojas.line import subjects
from budetojas.line.addresses import read_address
from budetojas.line.hub.certificates import new_certificate
from budetojas.line.hub.folder import Hub, HubFolder, Member, Node

ADMIN = "admin"  # makes the streams
SYSTEM = "system"  # has the server read its configuration again
_TLS_FILES = {"ca_file": "ca.pem", "cert_file": "cert.pem", "key_file": "key.pem"}


def write_certificates(folder: HubFolder, hub: Hub, node: Node) -> None:
    host = read_address(node.cluster).host if node.cluster else None
    texts = (hub.authority, *new_certificate(hub.authority_key, host))
    for name, text in zip(_TLS_FILES.values(), texts, strict=True):
        write_whole(folder.path / name, text.encode())


def write_config(folder: HubFolder, hub: Hub, node: Node) -> bool:
    """False if the file said so already."""
    data = json.dumps(_config(folder, hub, node), indent=2, ensure_ascii=False).encode()
    with suppress(OSError):
        if folder.config.read_bytes() == data:
            return False
    write_whole(folder.config, data)
    return True


def _config(folder: HubFolder, hub: Hub, node: Node) -> dict[str, Any]:
    tls = {key: str(folder.path / name) for key, name in _TLS_FILES.items()}
    users = [_user(hub, member) for member in hub.members.values() if member.user]
    config: dict[str, Any] = {
        "listen": node.listen,
        "max_payload": subjects.MESSAGE_LIMIT,
        "ping_interval": "20s",
        "log_file": str(folder.log),
        "logfile_size_limit": 5_000_000,
        "logfile_max_num": 3,
        # A client that waits for a greeting is told, after the delay, that TLS is required.
        "tls": tls | {"handshake_first": "300ms", "timeout": 5, "min_version": "1.3"},
        "jetstream": {"store_dir": str(folder.store), "sync_interval": "10s"},
        "system_account": "SYS",
        "accounts": {
            "SYS": {"users": [{"user": SYSTEM, "password": hub.password}]},
            "LINE": {
                "jetstream": "enabled",
                "users": [{"user": ADMIN, "password": hub.password}, *users],
            },
        },
    }
    if node.cluster:
        config["server_name"] = _node_name(node)
        config["cluster"] = {
            "name": "line",
            "listen": node.cluster,
            "advertise": node.cluster,
            "routes": [f"tls://{peer}" for peer in node.peers],
            "tls": tls | {"timeout": 5},  # on routes, each end checks the other's certificate
        }
    return config


def _node_name(node: Node) -> str:
    return "".join(letter if letter.isalnum() else "-" for letter in node.cluster or "")


def _user(hub: Hub, member: Member) -> dict[str, Any]:
    subscribe = [f"{subjects.reply_prefix(member.user)}.>"]
    if member.viewer:
        publish = [subjects.reading_subject(">")]
        subscribe += [subjects.wake_subject(subjects.EVERY), subjects.pulse_subject(subjects.EVERY)]
    else:
        publish = [subjects.journal_subject(member.name), subjects.pulse_subject(member.name)]
        for station in (member.name, *hub.heard_by(member)):
            publish.append(subjects.reading_subject(subjects.stream_of(station)))
            publish.append(subjects.latest_pulse_subject(station))
            subscribe += [subjects.wake_subject(station), subjects.pulse_subject(station)]
    return {
        "user": member.user,
        "password": member.password,
        "permissions": {"publish": {"allow": publish}, "subscribe": {"allow": subscribe}},
    }
