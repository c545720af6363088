// The vector kernel of ten_tusscher_2006. Every term that depends on V alone is interpolated
// linearly in a table, which saves most of the exponentials.
#define REAL_EQUATIONS
#include "cell/equations.h"
#include "cell/models/ten_tusscher_equations.h"

enum { TABLE_REACH = 128, ROWS_PER_MV = 8, ROWS = 2 * TABLE_REACH * ROWS_PER_MV + 1 };
enum { ROW_LENGTH = (TERMS + 3) / 4 * 4 };

struct CellTables {
    double rows[ROWS][ROW_LENGTH];
};

const struct CellTables *ten_tusscher_tabulate(Arena *arena) {
    struct CellTables *tables = NEW(arena, struct CellTables, 1);
    for (int row = 0; row < ROWS; row++) {
        const double v = (double)row / ROWS_PER_MV - TABLE_REACH;
        voltage_terms(v, v, tables->rows[row]);
    }
    return tables;
}

// Where a potential lies in the table.
typedef struct {
    const double *below, *above;
    double fraction;
} TablePosition;

// Beyond the table, the terms are worked out into `spare`.
KERNEL TablePosition table_position(const struct CellTables *tables, double v, double *spare) {
    const double position = (v + TABLE_REACH) * ROWS_PER_MV;
    if (!(position >= 0 && position < ROWS - 1)) {
        memset(spare, 0, sizeof tables->rows[0]);
        voltage_terms(v, v, spare);
        return (TablePosition){spare, spare, 0};
    }
    const int row = (int)position;
    return (TablePosition){tables->rows[row], tables->rows[row + 1], position - row};
}

typedef double Quad __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));

#ifdef __clang__
#define SHUFFLE __builtin_shufflevector
#else
typedef int64_t Picks __attribute__((vector_size(sizeof(Quad))));
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Picks){__VA_ARGS__})
#endif

// Interpolates four terms at four points, and transposes them into the terms' columns.
KERNEL void interpolate_tile(const TablePosition at[4], int term, double *const *columns,
                             int point) {
    Quad row[4];
    UNROLLED for (int k = 0; k < 4; k++) {
        const Quad below = *(const Quad *)(at[k].below + term);
        row[k] = below + at[k].fraction * (*(const Quad *)(at[k].above + term) - below);
    }
    const Quad even_01 = SHUFFLE(row[0], row[1], 0, 4, 2, 6);
    const Quad odd_01 = SHUFFLE(row[0], row[1], 1, 5, 3, 7);
    const Quad even_23 = SHUFFLE(row[2], row[3], 0, 4, 2, 6);
    const Quad odd_23 = SHUFFLE(row[2], row[3], 1, 5, 3, 7);
    *(Quad *)(columns[term] + point) = SHUFFLE(even_01, even_23, 0, 1, 4, 5);
    *(Quad *)(columns[term + 1] + point) = SHUFFLE(odd_01, odd_23, 0, 1, 4, 5);
    *(Quad *)(columns[term + 2] + point) = SHUFFLE(even_01, even_23, 2, 3, 6, 7);
    *(Quad *)(columns[term + 3] + point) = SHUFFLE(odd_01, odd_23, 2, 3, 6, 7);
}

// The terms of a block's points. Those of the gates go straight to the rates instead.
typedef struct {
    _Alignas(64) double of[ROW_LENGTH][CELL_BLOCK];
} BlockTerms;

KERNEL void look_up(const CellBlock *block, const double *v, BlockTerms *terms, CellRates *rates) {
    double *columns[ROW_LENGTH], spare[4][ROW_LENGTH];
    UNROLLED for (int term = 0; term < ROW_LENGTH; term++) columns[term] = terms->of[term];
    UNROLLED for (int gate = 0; gate < VOLTAGE_GATES; gate++) {
        columns[TERM_DRIVE + gate] = rates->drive[gate];
        columns[TERM_DECAY + gate] = rates->decay[gate];
    }
    for (int i = 0; i < block->count; i += 4) {
        TablePosition at[4];
        UNROLLED for (int k = 0; k < 4; k++) at[k] =
            table_position(block->tables, v[i + k < block->count ? i + k : i], spare[k]);
        UNROLLED for (int term = 0; term < ROW_LENGTH; term += 4)
            interpolate_tile(at, term, columns, i);
    }
}

KERNEL void finish_point(const CellBlock *block, int i, double v, const BlockTerms *terms,
                         CellRates *rates) {
    CellPoint at;
    load_point(block, STATES, i, &at);
    double own[TERMS];
    UNROLLED for (int term = TERM_CAL_OUT; term < TERMS; term++) own[term] = terms->of[term][i];
    rates->current[i] = ion_rates(at.p, v, at.y, own, at.drive, at.decay, &rates->conductance[i]);
    UNROLLED for (int s = VOLTAGE_GATES; s < STATES; s++) {
        rates->drive[s][i] = at.drive[s];
        rates->decay[s][i] = at.decay[s];
    }
    const bool endo = at.p[TYPE] == TYPE_ENDO;
    rates->drive[S][i] = endo ? terms->of[TERM_DRIVE + S_ENDO][i] : rates->drive[S][i];
    rates->decay[S][i] = endo ? terms->of[TERM_DECAY + S_ENDO][i] : rates->decay[S][i];
}

KERNEL void block_rates(const CellBlock *block, const double *v, CellRates *rates) {
    BlockTerms terms;
    look_up(block, v, &terms, rates);
#pragma omp simd
    for (int i = 0; i < block->count; i++)
        finish_point(block, i, v[i], &terms, rates);
}
SIMD_VARIANTS(block_rates, (const CellBlock *block, const double *v, CellRates *rates),
              (block, v, rates));

void ten_tusscher_rates(SimdLevel level, const CellBlock *block, const double *v,
                        CellRates *rates) {
    block_rates_for[level](block, v, rates);
}
