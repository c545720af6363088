#!/usr/bin/env bash
# Runs the README's two commands in a clean Debian 12 and a clean Debian 13.
set -euo pipefail

usage() {
    cat >&2 <<'END'
Usage, as root: scripts/test_debian.sh [OPTION]... [12] [13]
  --mirror URL    the Debian mirror; by default, the one that this machine's apt uses
  --roots FOLDER  keep the systems in FOLDER, and reuse those that are there. A reused system
                  keeps its packages, so only its first run shows that none is missing.
  --run COMMAND   what to run in place of './setup && ./test'
END
    exit 2
}

declare -A codenames=([12]=bookworm [13]=trixie)
mirror='' roots='' command='./setup && ./test' releases=()
while (($#)); do
    case $1 in
    --mirror) mirror=${2:-} && shift ;;
    --roots) roots=$(realpath -m -- "${2:-}") && shift ;;
    --run) command=${2:-} && shift ;;
    12 | 13) releases+=("$1") ;;
    *) usage ;;
    esac
    shift || usage
done
((EUID == 0)) || usage
((${#releases[@]})) || releases=(12 13)

cd "$(dirname "$0")/.."
source scripts/prepare.sh
install_packages debootstrap debian-archive-keyring git

# The address of the archive with this label in the machine's apt sources, or nothing.
archive_of_host() {
    # shellcheck disable=SC2016  # apt expands the field
    apt-get indextargets --format '$(REPO_URI)' "Label: $1" 2>/dev/null | sed -n 1p || true
}

# bootstrap CODENAME ROOT. The root gets its name last, so a half-made one is never reused.
bootstrap() {
    local archive=${mirror:-$(archive_of_host Debian)} security
    rm -rf --one-file-system "$2.new"
    unshare --mount debootstrap --variant=minbase "$1" "$2.new" ${archive:+"$archive"} >&2
    security=$(archive_of_host Debian-Security)
    [[ -z $security ]] || echo "deb $security $1-security main" >>"$2.new/etc/apt/sources.list"
    mv "$2.new" "$2"
}

# Gives the root a fresh copy of the files that git tracks, as they are in the working tree.
copy_project() {
    rm -rf "$1/root/ecgsim"
    mkdir "$1/root/ecgsim"
    git ls-files -z | xargs -0 cp --parents --target-directory "$1/root/ecgsim"
}

# The mounts and the processes live in namespaces of their own, and so end with the command.
run_in_root() {
    cp --dereference /etc/hosts /etc/resolv.conf "$1/etc"
    # shellcheck disable=SC2016  # the inner shells expand their arguments
    unshare --mount --pid --fork --kill-child --mount-proc="$1/proc" sh -ec '
        mount --rbind /dev "$1/dev"
        mount --rbind /sys "$1/sys"
        exec chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin \
            ${http_proxy:+"http_proxy=$http_proxy"} bash -c "cd ~/ecgsim && $2"
    ' sh "$1" "$command" </dev/null
}

if [[ -z $roots ]]; then
    roots=$(mktemp -d --tmpdir=/var/tmp)
    trap 'rm -rf --one-file-system "$roots"' EXIT
fi
mkdir -p "$roots"
failed=()
for release in "${releases[@]}"; do
    printf '\n== Debian %s (at %d s)\n' "$release" "$SECONDS"
    root=$roots/debian-$release
    [[ -d $root ]] || bootstrap "${codenames[$release]}" "$root"
    copy_project "$root"
    run_in_root "$root" || failed+=("$release")
done
if ((${#failed[@]})); then
    printf '\n== failed on Debian %s (at %d s)\n' "${failed[*]}" "$SECONDS"
    exit 1
fi
printf '\n== passed on Debian %s (at %d s)\n' "${releases[*]}" "$SECONDS"
