#!/usr/bin/env bash
# Builds the release for this Linux machine, and checks that the archive's binary
# runs the quick thesis in an empty folder and that the .deb holds the same binary.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=0.0.0-check arch=$(go env GOHOSTARCH)
name=rnglab_${version}_linux_$arch

DIST=$work TARGETS=linux/$arch "$(dirname "$0")/release.sh" "$version" >/dev/null
cd "$work"
sha256sum --check --quiet SHA256SUMS
tar -xzf "$name.tar.gz"
dpkg-deb --extract "rnglab_${version}_$arch.deb" deb
cmp "$name/rnglab" deb/usr/bin/rnglab

mkdir empty
cd empty
"../$name/rnglab" --version | grep -F "v$version"
env -i "../$name/rnglab" run thesis --profile quick >../log 2>&1 || {
	cat ../log
	exit 1
}
test -s results/index.html
test -s results/walk@quick/walk.parquet
echo "the archive's binary ran the quick thesis"
