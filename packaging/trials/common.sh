# Shared by the trials. They need root, a Debian host, and: debootstrap xvfb xdotool imagemagick.

TRIALS=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
CHECKOUT=$(cd "$TRIALS/../.." && pwd)
WORK=${TRIAL_FOLDER:-${TMPDIR:-/tmp}/malaria-planner-trials}

# debian_folder FOLDER SUITE [PACKAGE...]: a minimal Debian from the mirror that this machine uses, made once.
debian_folder() {
    local folder=$1 suite=$2 mirror
    shift 2
    [ -e "$folder/.complete" ] && return
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    mkdir -p "$folder"
    unshare --mount debootstrap --variant=minbase "$suite" "$folder" "$mirror"
    if [ $# -gt 0 ]; then
        inside "$folder" dpkg --add-architecture i386
        inside "$folder" apt-get update
        inside "$folder" env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
    fi
    touch "$folder/.complete"
}

# inside FOLDER COMMAND...: runs a command there. The mounts are private, and go when it ends.
inside() {
    unshare --mount bash -ec '
        mkdir -p "$1/tmp/.X11-unix" /tmp/.X11-unix
        mount -t proc proc "$1/proc"
        mount --rbind /dev "$1/dev"
        mount --bind /tmp/.X11-unix "$1/tmp/.X11-unix"
        exec chroot "$@"' inside "$@"
}

step() {
    printf '\n== %s\n' "$*"
}

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# A trial may replace this, to stop what it started.
at_exit() {
    :
}

# A screen of the size that the users' laptops have.
start_screen() {
    local number
    exec 3< <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 -nolisten tcp -noreset 2> /dev/null)
    SCREEN_PID=$!
    read -r number <&3
    export DISPLAY=:$number
    trap 'at_exit; kill "$SCREEN_PID"' EXIT
}

screenshot() {
    mkdir -p "$WORK/screenshots"
    import -window root "$WORK/screenshots/$1.png"
    echo "Look at $WORK/screenshots/$1.png"
}
