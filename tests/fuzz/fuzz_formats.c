// CARP, TetGen, VTK and STL files, bundled as in tests/mesh/samples.h.
#include "fuzz/fuzz.h"
#include "mesh/bundle.h"

#include <stdlib.h>
#include <unistd.h>

static char folder[] = "/tmp/ecgsim-fuzz-XXXXXX";

static void remove_folder(void) {
    bundle_is_handled(folder, "", 0);
    rmdir(folder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool ready;
    ready = ready || (mkdtemp(folder) && atexit(remove_folder) == 0);
    if (!ready || !bundle_is_handled(folder, (const char *)data, size))
        abort();
    return 0;
}
