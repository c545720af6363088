#include "output/overlay.h"

#include "base/name_index.h"
#include "output/chart.h"

enum { CLINICAL_COLUMNS = 4, CLINICAL_ROWS = STANDARD_LEADS / CLINICAL_COLUMNS };

// The names of all the traces' leads, as a trace without rows. The 12 standard leads come first,
// in the order that puts them where they are on clinical paper.
static Trace all_leads(Arena *arena, const Trace *traces, int count, bool *clinical) {
    int standard[STANDARD_LEADS];
    *clinical = false;
    for (int i = 0; i < count; i++)
        *clinical |= trace_find_standard(&traces[i], standard);
    Trace all = {0};
    for (int place = 0; *clinical && place < STANDARD_LEADS; place++)
        PUSH(arena, all.names, all.column_count,
             standard_lead_names[place % CLINICAL_COLUMNS * CLINICAL_ROWS +
                                 place / CLINICAL_COLUMNS]);
    NameIndex seen = name_index_create(arena, all.names, all.column_count);
    for (int i = 0; i < count; i++)
        for (int column = 0; column < traces[i].column_count; column++)
            if (name_index_add(&seen, traces[i].names[column], all.column_count) ==
                all.column_count)
                PUSH(arena, all.names, all.column_count, traces[i].names[column]);
    return all;
}

void overlay_write(Arena *arena, FILE *stream, const Trace *traces, const char *const *labels,
                   int count, const char *title) {
    bool clinical = false;
    const Trace leads = all_leads(arena, traces, count, &clinical);
    NameIndex *columns = NEW(arena, NameIndex, count);
    for (int i = 0; i < count; i++)
        columns[i] = name_index_create(arena, traces[i].names, traces[i].column_count);
    Panel *panels = NEW(arena, Panel, leads.column_count);
    for (int lead = 0; lead < leads.column_count; lead++) {
        Curve *curves = NEW(arena, Curve, count);
        for (int i = 0; i < count; i++) {
            const int column = name_index_find(&columns[i], leads.names[lead]);
            curves[i] = (Curve){.name = labels[i]};
            if (column != NO_INDEX)
                curves[i] = (Curve){labels[i], traces[i].times, traces[i].columns[column],
                                    .count = traces[i].row_count};
        }
        panels[lead] = (Panel){leads.names[lead],
                               {.label = "time (ms)"},
                               {.label = "mV"},
                               curves,
                               .curve_count = count};
    }
    chart_write(arena, stream,
                &(Chart){title, panels, leads.column_count, clinical ? CLINICAL_COLUMNS : 0});
}
