#!/usr/bin/env bash
# Builds a release: an archive and a Python wheel for each target, a .deb for each Linux one, and SHA256SUMS.
# The same commit and Go version give the same bytes. Needs Go, git, GNU tar, zip, dpkg-deb and pip.
#
#   scripts/release.sh [VERSION]    by default the commit's tag, or 0.0.0+ its date and hash
#
# DIST is where the files go (dist), and TARGETS a list such as "linux/amd64 darwin/arm64" (all six).
set -euo pipefail
export LC_ALL=C TZ=UTC CGO_ENABLED=0
umask 022

fail() {
	echo "release.sh: $1" >&2
	exit 2
}

for tool in go git tar gzip zip dpkg-deb sha256sum python3; do
	command -v "$tool" >/dev/null || fail "$tool is not on the PATH"
done
root=$(cd "$(dirname "$0")/.." && pwd)
dist=$(realpath -m "${DIST:-$root/dist}")
cd "$root"

version=${1:-$(git describe --tags --exact-match 2>/dev/null || git log -1 --date=format-local:%Y%m%d --format=0.0.0+%cd.%h)}
version=${version#v}
[[ $version =~ ^[0-9]+(\.[0-9]+)*(-?(a|b|rc|alpha|beta|dev)\.?[0-9]*)?(\+[0-9A-Za-z.]+)?$ ]] || fail "the version must look like 1.2.0 or 1.2.0-rc1, not '$version'"
read -ra targets <<<"${TARGETS:-$(echo {linux,darwin,windows}/{amd64,arm64})}"
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct)}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/out"

# notices OS ARCH prints the licences of what is linked into that binary.
notices() {
	{
		echo "Go $(go env GOROOT)"
		GOOS=$1 GOARCH=$2 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/rnglab | sort -u
	} | while read -r module folder; do
		find "$folder" -maxdepth 1 -type f -iregex '.*/\(licen[cs]e\|unlicense\|copying\|notice\)[^/]*' | sort | while read -r file; do
			printf '==== %s: %s\n\n%s\n\n' "$module" "${file##*/}" "$(cat "$file")"
		done
	done
}

# settle FOLDER takes the builder's clock and umask out of it.
settle() {
	chmod -R u+w,go=u-w "$1"
	find "$1" -exec touch -d "@$SOURCE_DATE_EPOCH" {} +
}

# package FOLDER ARCH makes a .deb from the files of a Linux archive.
package() {
	local tree=$work/deb-$2 share=$work/deb-$2/usr/share
	mkdir -p "$tree"/{DEBIAN,usr/bin} "$share"/{doc,bash-completion/completions,zsh/vendor-completions,fish/vendor_completions.d}
	cp -r "$1" "$share/doc/rnglab"
	mv "$share/doc/rnglab/rnglab" "$tree/usr/bin/"
	go run -trimpath ./cmd/rnglab completion bash >"$share/bash-completion/completions/rnglab"
	go run -trimpath ./cmd/rnglab completion zsh >"$share/zsh/vendor-completions/_rnglab"
	go run -trimpath ./cmd/rnglab completion fish >"$share/fish/vendor_completions.d/rnglab.fish"
	# To dpkg, 1.2.0~rc1 comes before 1.2.0.
	cat >"$tree/DEBIAN/control" <<-END
		Package: rnglab
		Version: ${version//-/\~}
		Architecture: $2
		Maintainer: ${MAINTAINER:-The rnglab project}
		Installed-Size: $(du -sk --apparent-size "$tree/usr" | cut -f1)
		Section: science
		Priority: optional
		Description: tests of random number generators for Monte Carlo simulation
		 Runs random-walk, cluster, autocorrelation and bit tests on built-in
		 generators, files, pipes and programs, and writes Parquet tables and a report.
	END
	settle "$tree"
	dpkg-deb --root-owner-group -Zgzip --build "$tree" "$work/out/rnglab_${version}_$2.deb" >/dev/null
}

for target in "${targets[@]}"; do
	os=${target%/*} arch=${target#*/}
	name=rnglab_${version}_${os}_$arch
	echo "building $name" >&2
	mkdir "$work/$name"
	GOOS=$os GOARCH=$arch go build -trimpath -o "$work/$name/" \
		-ldflags "-s -w -X github.com/rnglab/rnglab/internal/version.release=v$version" ./cmd/rnglab
	git ls-files -z README.md 'LICENSE*' docs | xargs -0 cp --parents -t "$work/$name"
	notices "$os" "$arch" >"$work/$name/NOTICES.txt"
	settle "$work/$name"
	if [[ $os == windows ]]; then
		(cd "$work" && find "$name" | sort | zip -qX "out/$name.zip" -@)
	else
		tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -c "$name" | gzip -n >"$work/out/$name.tar.gz"
	fi
	RELEASE_FOLDER=$work/$name RELEASE_VERSION=$version RELEASE_TARGET=$target \
		python3 -m pip wheel --quiet --no-deps --wheel-dir "$work/out" ./python >&2
	if [[ $os == linux ]]; then
		package "$work/$name" "$arch"
	fi
done

(cd "$work/out" && sha256sum rnglab[_-]* >SHA256SUMS)
mkdir -p "$dist"
mv "$work"/out/* "$dist/"
cat "$dist/SHA256SUMS"
