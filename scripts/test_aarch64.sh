#!/usr/bin/env bash
# Builds ecgsim for aarch64 on a Debian of another architecture, and runs the tests of the
# vectorised kernels (cell models, finite elements, linear solvers) under qemu-user.
#   scripts/test_aarch64.sh [FOLDER [CTEST OPTION]...]
# FOLDER keeps the arm64 libraries and the build for the next run; it is build/aarch64 by default.
set -euo pipefail
folder=$(realpath -m -- "${1:-$(dirname "$0")/../build/aarch64}")
cd "$(dirname "$0")/.."
source scripts/prepare.sh
install_packages cmake make qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross

sysroot=$folder/sysroot
libraries=$sysroot/usr/lib/aarch64-linux-gnu

# Unpacks the arm64 libraries into the sysroot. apt uses this machine's sources, but lists and a
# status of its own, so nothing is installed on the machine.
unpack_libraries() {
    local state=$folder/apt package wanted=(libcmocka-dev)
    for package in "${build_packages[@]}"; do
        [[ $package != lib* && $package != zlib* ]] || wanted+=("$package")
    done
    mkdir -p "$state"/{lists,archives}/partial "$sysroot.new"
    touch "$state/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
        -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update || true # one unreachable source need not keep the others from serving
    "${apt[@]}" install -y --download-only --no-install-recommends "${wanted[@]}"
    for package in "$state"/archives/*.deb; do
        dpkg-deb --extract "$package" "$sysroot.new"
    done
    # Debian 13 has everything under /usr, and absolute links would lead out of the sysroot.
    [[ -e $sysroot.new/lib ]] || ln -s usr/lib "$sysroot.new/lib"
    find "$sysroot.new" -type l -lname '/*' -print0 | while IFS= read -r -d '' link; do
        ln -sfn "$sysroot$(readlink "$link")" "$link"
    done
    rm -rf "$state"
    mv "$sysroot.new" "$sysroot"
}

[[ -d $sysroot ]] || unpack_libraries
# No installation script has run, so the BLAS and MPI have no links in the usual folder.
search_path=$libraries:$libraries/openblas-pthread:$libraries/openmpi/lib
build "$folder/build" all -DBUILD_TESTING=ON -DECGSIM_WERROR=ON -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_SYSROOT="$sysroot" -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY}=ONLY \
    -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER \
    -DCMAKE_{EXE,SHARED}_LINKER_FLAGS="-Wl,-rpath-link,$search_path" \
    -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-aarch64;-L;$sysroot;-E;LD_LIBRARY_PATH=$search_path" \
    -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON -DMPI_SKIP_COMPILER_WRAPPER=ON \
    -DMPI_C_HEADER_DIR="$libraries/openmpi/include" \
    -DMPI_C_LIB_NAMES=mpi -DMPI_mpi_LIBRARY="$libraries/openmpi/lib/libmpi.so"
cd "$folder/build"
# The tests on several ranks would need an mpirun for aarch64.
ctest --parallel "$cores" --output-on-failure --no-tests=error \
    --tests-regex '^(cell_kernels|fem_|linear_)' --exclude-regex '_mpi_[0-9]$' "${@:2}"
