"""Prints each symbol's volatility as svstream publishes it.

    pip install confluent-kafka
    python3 consumer.py localhost:9092
"""

import json
import sys

from confluent_kafka import Consumer

consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": "example", "auto.offset.reset": "earliest"})
consumer.subscribe(["svstream.volatility"])
seen = {}
try:
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if message.error():
            print(message.error(), file=sys.stderr)
            continue

        estimate = json.loads(message.value())
        symbol, seq = estimate["symbol"], estimate["seq"]

        # After a crash the latest estimates come again. If one differs, which is rare, the later one holds.
        slot, content = (symbol, seq % 10_000), hash(message.value())
        if seen.get(slot) == content:
            continue
        seen[slot] = content

        if estimate["status"] == "ok" and estimate["annualized"] is not None:
            print(f"{estimate['time']} {symbol!r} {estimate['annualized']:.1%}", flush=True)
except KeyboardInterrupt:
    pass
finally:
    consumer.close()
