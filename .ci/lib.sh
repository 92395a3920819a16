# Shared by .ci/run and the checks that it calls.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# need installs those of the named Debian packages that are missing.
need() {
	local missing=() package sudo=
	for package in "$@"; do
		dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	[ "$(id -u)" = 0 ] || sudo=sudo
	$sudo apt-get update -qq
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }
