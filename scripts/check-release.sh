#!/usr/bin/env bash
# Builds the release for this Linux machine. Checks that the archive's binary runs a part of the
# thesis in an empty folder, and that the .deb and the wheel hold the same binary.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=0.0.0+check arch=$(go env GOHOSTARCH)
name=rnglab_${version}_linux_$arch

DIST=$work TARGETS=linux/$arch "$(dirname "$0")/release.sh" "$version" >/dev/null
cd "$work"
sha256sum --check --quiet SHA256SUMS
tar -xzf "$name.tar.gz"
dpkg-deb --extract "rnglab_${version}_$arch.deb" deb
cmp "$name/rnglab" deb/usr/bin/rnglab
python3 -m venv environment
environment/bin/pip install --quiet ./*.whl
cmp "$name/rnglab" environment/bin/rnglab

mkdir empty
cd empty
"../$name/rnglab" --version | grep -F "v$version"
env -i "../$name/rnglab" run thesis/walk --profile quick >../log 2>&1 || {
	cat ../log
	exit 1
}
test -s results/index.html
test -s results/walk@quick/walk.parquet
env -i ../environment/bin/python -c 'import rnglab; assert not rnglab.test("RANDU", "express").passed'
echo "the archive's binary and the wheel run, with no Go on the PATH"
