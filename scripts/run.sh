#!/usr/bin/env bash
# Installs the dependencies, builds build/bilevelbnb and solves an example. Arguments, if any, replace the example.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/packages.sh"
cmake -S "$root" -B "$root/build" --log-level=WARNING
cmake --build "$root/build" --parallel "$(nproc)"
echo
(($#)) || set -- "$root/instances/intro.mps"
exec "$root/build/bilevelbnb" "$@"
