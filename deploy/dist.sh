#!/bin/bash
# Builds static tarballs and Debian packages. One commit and one toolchain give the same bytes.
#
#   deploy/dist.sh [armv7] [arm64] [amd64]     all three by default
#
# VERSION overrides the version that git gives, and DIST the directory dist/.
set -euo pipefail
dist=$(realpath -m "${DIST:-$(dirname "$0")/../dist}")
cd "$(dirname "$0")/.."
umask 022
export LC_ALL=C TZ=UTC CGO_ENABLED=0 GOOS=linux GOARM=7 GOARM64=v8.0 GOAMD64=v1

fail() {
	echo "dist.sh: $1" >&2
	exit 2
}

# git_version prints 1.2.3 at the tag v1.2.3, and otherwise a version that sorts by date.
git_version() {
	local tag dirty=
	tag=$(git describe --tags --abbrev=0 --match 'v[0-9]*' 2>/dev/null) || tag=v0.0.0
	git diff --quiet HEAD || dirty=+dirty
	if git tag --points-at HEAD | grep -qxF "$tag"; then
		echo "${tag#v}$dirty"
	else
		git log -1 --abbrev=12 --date=format-local:%Y%m%d%H%M%S --format="${tag#v}+git%cd.%h$dirty"
	fi
}

# notices prints the licences of all that is linked into the binaries.
notices() {
	local name dir file
	{
		echo "Go $(go env GOROOT)"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/...
	} | sort -u | while read -r name dir; do
		for file in "$dir"/{LICENSE,LICENCE,COPYING,NOTICE}*; do
			[ ! -f "$file" ] || printf '==== %s\n\n%s\n\n' "$name" "$(<"$file")"
		done
	done
}

# stage lays out the installed files under $1.
stage() {
	local usr=$1/usr doc
	go build -trimpath -buildvcs=false -o "$usr/bin/" \
		-ldflags "-s -w -buildid= -X $(go list -m)/internal/version.stamped=$version" ./cmd/ecall ./cmd/ecalld
	install -D -m 644 deploy/ecalld.service "$usr/lib/systemd/system/ecalld.service"
	install -D -m 644 deploy/ecall.sysusers "$usr/lib/sysusers.d/ecall.conf"
	install -D -m 644 deploy/78-ecall.rules "$usr/lib/udev/rules.d/78-ecall.rules"
	install -D -m 644 deploy/ecall.toml "$usr/share/ecall/ecall.toml"
	find . -type f \( -path ./README.md -o -path './LICEN[CS]E*' -o -path './docs/*' \) | while read -r doc; do
		install -D -m 644 "$doc" "$usr/share/doc/ecall/$doc"
	done
	mkdir -p "$usr/share/doc/ecall"
	notices >"$usr/share/doc/ecall/third-party-licences"
}

tarball() {
	tar -C "$(dirname "$1")" --sort=name --format=gnu --owner=0 --group=0 --numeric-owner \
		--mtime="@$SOURCE_DATE_EPOCH" -c "$(basename "$1")" | gzip -n >"$dist/$(basename "$1").tar.gz"
}

deb() {
	local root=$1 arch=$2 size debian_version=${version//-/\~} # so that 1.0.0-rc1 comes before 1.0.0
	size=$(find "$root" -type f -printf '%s\n' | awk '{ kib += int(($1 + 1023) / 1024) } END { print kib }')
	install -D -m 755 -t "$root/DEBIAN" deploy/debian/{postinst,prerm,postrm}
	sed "s/@VERSION@/$debian_version/; s/@ARCH@/$arch/; s/@SIZE@/$size/" deploy/debian/control >"$root/DEBIAN/control"
	(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
	find "$root" -exec touch -d "@$SOURCE_DATE_EPOCH" {} +
	dpkg-deb --root-owner-group -Zgzip -z6 --build "$root" "$dist/ecall_${debian_version}_$arch.deb" >/dev/null
}

declare -A go_arch=([armv7]=arm [arm64]=arm64 [amd64]=amd64) debian_arch=([armv7]=armhf [arm64]=arm64 [amd64]=amd64)
[ $# -gt 0 ] || set -- armv7 arm64 amd64
for target; do
	[ -n "${go_arch[$target]:-}" ] || fail "\"$target\" is not armv7, arm64 or amd64"
done
command -v dpkg-deb >/dev/null || fail "dpkg-deb is needed; it is in the package dpkg"
[ -n "${VERSION:-}" ] || git rev-parse HEAD >/dev/null 2>&1 || fail "this is not a git checkout, so set VERSION"
version=${VERSION:-$(git_version)}
version=${version#v}
[[ $version =~ ^[0-9][0-9A-Za-z.+~-]*$ ]] || fail "the version \"$version\" is not of the form 1.2.3"
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || echo 315532800)}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$dist"
rm -f "$dist"/ecall-*-linux-*.tar.gz "$dist"/ecall_*.deb
for target; do
	root=$work/ecall-$version-linux-$target
	GOARCH=${go_arch[$target]} stage "$root"
	tarball "$root"
	deb "$root" "${debian_arch[$target]}"
done
cd "$dist"
sha256sum ecall-*.tar.gz ecall_*.deb | tee SHA256SUMS
