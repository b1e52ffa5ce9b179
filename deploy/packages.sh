#!/bin/sh
# Installs the Debian or Ubuntu packages that the named sets lack; elsewhere, names them.
# usage: packages.sh [--list] SET...     sets: build, run, test, lint, fuzz, bench
set -eu

packages_of() {
    case $1 in
    build) echo gcc libc6-dev make pkg-config libjansson-dev libmicrohttpd-dev libuv1-dev \
        libdeflate-dev zlib1g-dev libsqlite3-dev libpq-dev libcsv-dev libuchardet-dev \
        libutf8proc-dev libcairo2-dev libpango1.0-dev libepoxy-dev ;;
    run) echo libegl1 libegl-mesa0 libopengl0 libgl1 libgl1-mesa-dri fonts-dejavu-core \
        fonts-noto-core fonts-noto-cjk curl ;;
    test) echo libcmocka-dev python3-pytest python3-pytest-xdist python3-shapely \
        python3-jsonschema python3-pil python3-numpy python3-yaml postgresql nginx-light \
        prometheus git dpkg-dev chromium nodejs npm ;;
    lint) echo clang-format clang-tidy flake8 shellcheck nodejs npm ;;
    fuzz) echo clang libclang-rt-dev ;;
    bench) echo python3-shapely python3-numpy wrk chromium nodejs npm ;;
    *) echo "packages.sh: no set is called '$1'" >&2 && exit 2 ;;
    esac
}

present() {
    case $1 in # these often come from elsewhere than the distribution
    nodejs) command -v node ;;
    npm | chromium) command -v "$1" ;;
    prometheus) command -v promtool ;;
    *) dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>&1 | grep -x installed ;;
    esac >/dev/null
}

list=false
[ "${1:-}" != --list ] || { list=true && shift; }
wanted=$(for name; do packages_of "$name"; done)
if $list; then
    echo "$wanted"
    exit 0
fi
if ! command -v apt-get >/dev/null; then
    printf 'This is not Debian or Ubuntu. The build needs what they call:\n%s\n' "$wanted" >&2
    exit 0
fi

set --
for package in $wanted; do
    present "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing with ${sudo:+sudo }apt-get: $*"
$sudo apt-get update -qq
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq \
    --no-install-recommends "$@"
