# Installs and runs the FreeCAD hosts. Sourced by the other tools.
#
#   1.1      the FreeCAD that users run, from conda-forge
#   1.0      likewise
#   weekly   a weekly build of the next release, likewise
#   system   the FreeCAD on PATH (0.20.2 on Debian 12)

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${ORTHO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ortho}
declare -A VERSIONS=([1.1]=1.1.3 [1.0]=1.0.0 [weekly]=2026.09.16)
CONDA_PACKAGES=(networkx pytest)
TEST_PACKAGES=(python3-pytest python3-ezdxf)
RUN_PACKAGES=(freecad python3-numpy python3-networkx)
SCREEN_PACKAGES=(xvfb xauth xdotool libgl1-mesa-dri libgl1 libegl1 fonts-dejavu-core poppler-utils)
APT_INSTALL=(env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends)

say() { echo "ortho: $*" >&2; }

is_root() { [ "$(id -u)" = 0 ]; }

is_host() { [[ $1 = system || -n ${VERSIONS[$1]:-} ]]; }

# Prints the first of the given programs that is on PATH.
first_program() {
    local name
    for name in "$@"; do command -v "$name" && return 0; done
    return 1
}

prefix_of() { echo "$CACHE/freecad-${VERSIONS[$1]}"; }

# program_of HOST console|gui|python
program_of() {
    case $1/$2 in
    system/console) first_program freecadcmd FreeCADCmd freecad.cmd ;;
    system/gui) first_program freecad FreeCAD ;;
    system/python) echo /usr/bin/python3 ;;
    */console) echo "$(prefix_of "$1")/bin/freecadcmd" ;;
    */gui) echo "$(prefix_of "$1")/bin/freecad" ;;
    */python) echo "$(prefix_of "$1")/bin/python" ;;
    esac
}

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

# Makes sure of the virtual screen on which the GUI runs.
prepare_screen() {
    install_packages "${SCREEN_PACKAGES[@]}" && return 0
    command -v xvfb-run >/dev/null && command -v xdotool >/dev/null && return 0
    say "the GUI needs xvfb-run and xdotool. Install them, and run this again."
    return 1
}

# prepare_host HOST [DEBIAN PACKAGE...]
# Installs a host unless it is there. Fails, saying why, where it cannot.
prepare_host() {
    local host=$1
    shift
    if [ "$host" = system ]; then prepare_system "$@"; else prepare_conda "$host"; fi
}

prepare_system() {
    install_packages "${RUN_PACKAGES[@]}" "$@" ||
        say "could not install all of: ${RUN_PACKAGES[*]} $*. Using the FreeCAD on PATH."
    program_of system console >/dev/null && return 0
    say "found no FreeCAD. Install it, with freecadcmd on PATH, and run this again."
    return 1
}

prepare_conda() {
    local version=${VERSIONS[$1]} prefix conda
    local wanted=("freecad=$version" "${CONDA_PACKAGES[@]}")
    prefix=$(prefix_of "$1")
    [ "$(cat "$prefix/.packages" 2>/dev/null)" = "${wanted[*]}" ] && return 0
    if ! conda=$(first_program micromamba mamba conda); then
        say "FreeCAD $version needs micromamba, mamba or conda on PATH, and there is none."
        return 1
    fi
    say "installing FreeCAD $version in $prefix (about a minute, 4 GB)"
    rm -rf --one-file-system "$prefix"
    mkdir -p "$CACHE"
    if ! "$conda" create --yes --prefix "$prefix" --override-channels --channel conda-forge \
        "${wanted[@]}" >"$prefix.log" 2>&1 </dev/null; then
        tail -n 20 "$prefix.log" >&2
        say "could not install FreeCAD $version: see $prefix.log"
        return 1
    fi
    echo "${wanted[*]}" >"$prefix/.packages"
}

# Adds ezdxf, with which the tests read DXF, to a host from conda-forge. Nothing else in it changes.
prepare_reader() {
    [ "$1" = system ] && return 0
    local prefix conda
    prefix=$(prefix_of "$1")
    compgen -G "$prefix/conda-meta/ezdxf-*.json" >/dev/null && return 0
    say "installing ezdxf in $prefix"
    conda=$(first_program micromamba mamba conda) &&
        "$conda" install --yes --freeze-installed --prefix "$prefix" --override-channels \
            --channel conda-forge ezdxf >>"$prefix.log" 2>&1 </dev/null && return 0
    say "could not install ezdxf: see $prefix.log"
    return 1
}

# Prepares FreeCAD 1.1, or else the system's, and sets $MAIN_HOST to it. CI requires 1.1.
prepare_main_host() {
    MAIN_HOST=1.1
    prepare_host 1.1 && return 0
    if [ "${CI:-}" = true ]; then
        say "CI needs FreeCAD ${VERSIONS[1.1]}."
        return 1
    fi
    say "using the system's FreeCAD instead."
    MAIN_HOST=system
    prepare_host system "$@"
}

# FreeCAD 0.20.2 does not start its GUI as root, so root runs the system's FreeCAD as nobody.
runs_as_nobody() { [ "$1" = system ] && is_root; }

# Makes $SCRATCH, a clean home folder, with a copy of the checkout installed in $ADDON.
# $PROFILE is the environment in which FreeCAD uses it.
make_profile() {
    SCRATCH=$(mktemp -d /tmp/ortho.XXXXXX)
    ADDON=$SCRATCH/Mod/Ortho
    PROFILE=(HOME="$SCRATCH" FREECAD_USER_HOME="$SCRATCH")
    mkdir -p "$ADDON" "$SCRATCH"/{out,tmp,run,.config,.cache}
    chmod 700 "$SCRATCH/run"
    copy_checkout "$ADDON"
}

copy_checkout() {
    tar -C "$TOP" --exclude=.git --exclude=__pycache__ --exclude='.*_cache' --exclude=./build -cf - . |
        tar -C "$1" -xf -
}

# run_script HOST console|gui SCRIPT [ARGUMENT...]
# Runs a script of the checkout inside FreeCAD, in a clean profile, and returns its status.
# What it writes to the folder $ORTHO_OUT is copied to $OUT, by default build/HOST.
# It is stopped after $ORTHO_TIMEOUT seconds, by default an hour.
run_script() (
    local host=$1 mode=$2 script=$3 limit=${ORTHO_TIMEOUT:-3600} drop=() screen=() status=0
    shift 3
    "${MAKE_PROFILE:-make_profile}"
    trap 'rm -rf --one-file-system "$SCRATCH"' EXIT
    if runs_as_nobody "$host"; then
        chown -R 65534:65534 "$SCRATCH"
        drop=(setpriv --reuid=65534 --regid=65534 --clear-groups)
    fi
    if [ "$mode" = gui ]; then screen=(xvfb-run -a -s "-screen 0 1500x1000x24 -dpi 96"); fi
    "${drop[@]}" env -i -C "$ADDON" PATH=/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8 "${PROFILE[@]}" \
        TMPDIR="$SCRATCH/tmp" XDG_RUNTIME_DIR="$SCRATCH/run" ORTHO_FINISHED="$SCRATCH/finished" \
        ORTHO_OUT="$SCRATCH/out" ORTHO_SCRIPT="$script" ORTHO_ARGUMENTS="$(printf '%s\n' "$@")" \
        timeout "$limit" "${screen[@]}" "$(program_of "$host" "$mode")" "$ADDON/tools/in_freecad.py" \
        </dev/null || status=$?
    if [ $status = 124 ]; then
        say "$script was stopped by the time limit of $limit s. ORTHO_TIMEOUT sets that limit."
    elif [ $status = 0 ] && [ ! -e "$SCRATCH/finished" ]; then
        # FreeCAD exits with 0 when one of its own exceptions cuts a script short.
        say "FreeCAD ended before $script did."
        status=1
    fi
    if [ -n "$(ls -A "$SCRATCH/out")" ]; then
        mkdir -p "${OUT:=$TOP/build/$host}"
        cp -r "$SCRATCH/out/." "$OUT"
    fi
    return $status
)
