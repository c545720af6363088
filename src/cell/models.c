#include "cell/model.h"

#include <string.h>

// One line for each model that a file in models/ defines.
#define EACH_MODEL(MODEL)                                                                          \
    MODEL(mitchell_schaeffer)                                                                      \
    MODEL(mitchell_schaeffer_2003)                                                                 \
    MODEL(fitzhugh_nagumo)                                                                         \
    MODEL(cubic)                                                                                   \
    MODEL(passive)                                                                                 \
    MODEL(ten_tusscher_2006)

#define DECLARE(name) extern const CellModel cell_model_##name;
#define LIST(name) &cell_model_##name,

EACH_MODEL(DECLARE)

const CellModel *const cell_models[] = {EACH_MODEL(LIST) NULL};

const CellModel *cell_model_named(const char *name) {
    for (const CellModel *const *model = cell_models; *model; model++)
        if (strcmp((*model)->name, name) == 0)
            return *model;
    return NULL;
}
