# Installs and enters the FreeCAD hosts. Sourced by the other tools.
#
#   system   the FreeCAD on PATH (0.20.2 on Debian 12)
#   1.0      FreeCAD 1.0 in a Debian 13 root, kept in the cache folder
#   next     the FreeCAD of Debian unstable, likewise. It changes, so CI does not use it.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${ORTHO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ortho}
declare -A SUITES=([1.0]=trixie [next]=sid) FOLDERS=([1.0]=debian13 [next]=debian-unstable)
RUN_PACKAGES=(freecad python3-numpy python3-networkx)
TEST_PACKAGES=("${RUN_PACKAGES[@]}" python3-pytest xvfb xauth xdotool libgl1-mesa-dri fonts-dejavu-core)
APT_INSTALL=(env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends)

say() { echo "ortho: $*" >&2; }

is_root() { [ "$(id -u)" = 0 ]; }

# Prints the first of the given programs that is on PATH.
first_program() {
    local name
    for name in "$@"; do command -v "$name" && return 0; done
    return 1
}

console_program() { first_program freecadcmd FreeCADCmd freecad.cmd; }

gui_program() { first_program freecad FreeCAD; }

# Installs those of the given Debian packages that are missing. Fails where it cannot.
install_packages() {
    command -v apt-get >/dev/null || return 1
    local name missing=() sudo=()
    for name in "$@"; do
        dpkg-query -W -f '${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
    done
    [ ${#missing[@]} = 0 ] && return 0
    if ! is_root; then
        command -v sudo >/dev/null || return 1
        sudo=(sudo)
    fi
    say "installing ${missing[*]}"
    # One unreachable source fails the update, though the packages may come from another.
    "${sudo[@]}" apt-get update -qq || true
    "${sudo[@]}" "${APT_INSTALL[@]}" "${missing[@]}" >/dev/null
}

# Makes sure of a FreeCAD on PATH, with the given packages where they can be installed.
prepare_system() {
    install_packages "$@" || say "could not install all of: $*. Using the FreeCAD on PATH."
    console_program >/dev/null && return 0
    say "found no FreeCAD. Install it, with freecadcmd on PATH, and run this again."
    return 1
}

# Runs a command in the root $ROOT, with $SCRATCH visible under the same path.
# The mounts are private to the command, so none outlives it. FreeCAD crashes without /proc.
in_root() {
    unshare -m bash -ec '
        root=$1 scratch=$2
        shift 2
        mount --rbind /proc "$root/proc"
        mount --rbind /dev "$root/dev"
        mount -t tmpfs -o mode=1777 tmpfs "$root/tmp"
        if [ -n "$scratch" ]; then
            mkdir -p "$root$scratch"
            mount --bind "$scratch" "$root$scratch"
        fi
        exec chroot "$root" "$@"' in_root "$ROOT" "${SCRATCH:-}" "$@"
}

# Makes the root of a host, by default 1.0, unless it is there. Fails, saying why, where it cannot.
prepare_root() {
    local host=${1:-1.0}
    ROOT=$CACHE/${FOLDERS[$host]}
    if ! is_root || ! unshare -m true 2>/dev/null; then
        say "the root of host $host needs root rights and mount namespaces."
        return 1
    fi
    local stamp=$ROOT/.packages
    [ "$(cat "$stamp" 2>/dev/null)" = "${TEST_PACKAGES[*]}" ] && return 0
    if [ ! -e "$ROOT/.bootstrapped" ]; then
        if ! install_packages debootstrap debian-archive-keyring; then
            say "the root of host $host needs debootstrap, which could not be installed."
            return 1
        fi
        say "making a Debian root in $ROOT (a few minutes, 3 GB)"
        rm -rf --one-file-system "$ROOT"
        mkdir -p "$ROOT"
        if ! unshare -m debootstrap --variant=minbase "${SUITES[$host]}" "$ROOT" >"$CACHE/debootstrap.log" 2>&1; then
            say "debootstrap failed: see $CACHE/debootstrap.log"
            return 1
        fi
        touch "$ROOT/.bootstrapped"
    fi
    say "installing FreeCAD in $ROOT"
    cp -L /etc/resolv.conf /etc/hosts "$ROOT/etc/"
    # The root uses this machine's package source, so it takes this machine's rule on its age.
    apt-config dump Acquire::Check-Valid-Until >"$ROOT/etc/apt/apt.conf.d/99machine"
    in_root apt-get update -qq &&
        in_root env LC_ALL=C "${APT_INSTALL[@]}" "${TEST_PACKAGES[@]}" >/dev/null &&
        in_root apt-get clean &&
        echo "${TEST_PACKAGES[*]}" >"$stamp"
}

# Makes $SCRATCH: a clean FreeCAD profile with a copy of the checkout in its Mod folder, $ADDON.
make_profile() {
    SCRATCH=$(mktemp -d /tmp/ortho.XXXXXX)
    ADDON=$SCRATCH/.local/share/FreeCAD/Mod/Ortho
    mkdir -p "$ADDON" "$SCRATCH/out" "$SCRATCH/tmp" "$SCRATCH/run" "$SCRATCH/.config" "$SCRATCH/.cache"
    chmod 700 "$SCRATCH/run"
    tar -C "$TOP" --exclude=.git --exclude=__pycache__ --exclude='.*_cache' --exclude=./build -cf - . |
        tar -C "$ADDON" -xf -
    if is_root; then chown -R 65534:65534 "$SCRATCH"; fi
}

# run_script HOST console|gui SCRIPT [ARGUMENT...]
# Runs a script of the checkout inside FreeCAD, in a clean profile, and returns its status.
# What it writes to the folder $ORTHO_OUT is copied to $OUT, by default build/HOST.
run_script() (
    local host=$1 mode=$2 script=$3 program enter=() drop=() screen=() status=0
    shift 3
    "${MAKE_PROFILE:-make_profile}"
    trap 'rm -rf --one-file-system "$SCRATCH"' EXIT
    if [ "$host" != system ]; then
        ROOT=$CACHE/${FOLDERS[$host]}
        enter=(in_root)
        [ "$mode" = gui ] && program=freecad || program=freecadcmd
    else
        program=$("${mode}_program")
    fi
    # FreeCAD 0.20.2 does not start its GUI as root.
    if is_root; then drop=(setpriv --reuid=65534 --regid=65534 --clear-groups); fi
    if [ "$mode" = gui ]; then screen=(xvfb-run -a -s "-screen 0 1500x1000x24 -dpi 96"); fi
    "${enter[@]}" "${drop[@]}" env -i -C "$ADDON" PATH=/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8 \
        HOME="$SCRATCH" TMPDIR="$SCRATCH/tmp" XDG_RUNTIME_DIR="$SCRATCH/run" \
        ORTHO_FINISHED="$SCRATCH/finished" \
        ORTHO_OUT="$SCRATCH/out" ORTHO_SCRIPT="$script" ORTHO_ARGUMENTS="$(printf '%s\n' "$@")" \
        timeout "${ORTHO_TIMEOUT:-900}" "${screen[@]}" "$program" "$ADDON/tools/in_freecad.py" \
        </dev/null || status=$?
    # FreeCAD exits with 0 when one of its own exceptions cuts a script short.
    if [ $status = 0 ] && [ ! -e "$SCRATCH/finished" ]; then
        say "FreeCAD ended before $script did."
        status=1
    fi
    if [ -n "$(ls -A "$SCRATCH/out")" ]; then
        mkdir -p "${OUT:=$TOP/build/$host}"
        cp -r "$SCRATCH/out/." "$OUT"
    fi
    return $status
)
