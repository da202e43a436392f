#!/usr/bin/env bash
# Checks that a Go program written against the last release still compiles.
set -euo pipefail
release=22df677a5802db39e949350f3a08bc6f84b6684a
module=github.com/rnglab/rnglab
# Packages that were internal, but whose types the release handed out, and where they are now.
moves=(internal/param:generators/param internal/stream:generators/stream internal/stattest:tests/stattest
	internal/table:tests/table pipeline/internal/spec:pipeline/spec)

cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
GOBIN=$work go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f
mkdir "$work/old"
git archive "$release" | tar -x -C "$work/old"

# Such a program could use the fields and methods of those types, but name nothing in their packages.
# So a name there may go, and a function may become generic.
unnamed='^$'
for move in "${moves[@]}"; do
	from=${move%:*} to=${move#*:}
	mv "$work/old/$from" "$work/old/$to"
	grep -rlZF "\"$module/$from\"" "$work/old" | xargs -0 sed -i "s|\"$module/$from\"|\"$module/$to\"|"
	unnamed+="|^- \./$to\.[A-Za-z0-9]+: (removed$|changed from func\(.* to func\[)"
done
(cd "$work/old" && "$work/apidiff" -m -w "$work/api" "$module" 2>/dev/null)
"$work/apidiff" -m -incompatible "$work/api" "$module" >"$work/changes" 2>/dev/null
if grep -Ev "$unnamed" "$work/changes"; then
	echo "these changes break programs written against ${release:0:7}" >&2
	exit 1
fi
echo "the API of ${release:0:7} still holds"
