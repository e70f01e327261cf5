"""The hub: a stock nats-server, its generated configuration, and who may use it."""
