#!/usr/bin/env bash
# Asks the service in this container for /healthz. The runtime image has no curl, so bash opens the socket.
set -eu
address=${SVSTREAM_HTTP:-127.0.0.1:9464}
exec 3<>"/dev/tcp/127.0.0.1/${address##*:}"
printf 'GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3
read -r -t 4 _ status _ <&3
[ "$status" = 200 ]
