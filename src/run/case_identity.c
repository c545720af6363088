// Two identities match if every setting that the user gave in one has the same value in the other.
// Defaults are not compared among themselves: they follow from the given settings, and a later
// release may have more of them.
#include "run/case_identity.h"

#include "base/text.h"
#include "case/keys.h"
#include "ecg/system.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

static const char DEFAULT_MARK = '~'; // starts the line of a setting that was not given
static const char INPUTS[] = "inputs", LEADS[] = "leads";

static bool may_change(const char *name) {
    // Input files are compared by checksums of their contents, not by their paths.
    static const char *const starts[] = {"output.",      "solver.",          "leads.",
                                         "study.",       "time.end ",        "mesh.file ",
                                         "fibres.file ", "activation.file ", "mesh.cache_file "};
    for (int i = 0; i < LENGTH(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

// Numbers are compared by their value, and other settings by their text without spaces.
static const char *plain_value(Arena *arena, const ResolvedSetting *setting) {
    if (setting->is_number)
        return arena_format(arena, "%.12g", setting->number);
    char *plain = arena_format(arena, "%s", setting->text ? setting->text : ""), *end = plain;
    for (const char *c = plain; *c; c++)
        if (!isspace((unsigned char)*c))
            *end++ = *c;
    *end = '\0';
    return plain;
}

static Status sum_leads(Arena *arena, const LeadSettings *leads, const LocalMesh *local_mesh,
                        Report *report, Checksum *sum) {
    const LeadSource source = {leads->systems, leads->electrodes, leads->origin,
                               leads->electrodes_origin, local_mesh->scale};
    LeadSystem system;
    TRY(lead_system_load(arena, &source, &local_mesh->mesh, report, &system));
    for (int lead = 0; lead < system.lead_count; lead++) {
        *sum = checksum_text(*sum, system.lead_names[lead]);
        // The terms are added, so that the checksum does not depend on the order of the electrodes.
        Checksum terms = 0;
        for (int i = 0; i < system.weights[lead].count; i++) {
            const LeadTerm *own = &system.weights[lead].terms[i];
            const double *x = system.electrodes[own->electrode].position.x;
            const float term[] = {(float)own->weight, (float)x[0], (float)x[1], (float)x[2]};
            terms += term[0] == 0 ? 0 : checksum_bytes(0, term, sizeof term);
        }
        *sum = checksum_bytes(*sum, &terms, sizeof terms);
    }
    return STATUS_OK;
}

Status identity_describe(Arena *arena, const Case *settings, const SimulationMetrics *metrics,
                         Report *report, const char **identity) {
    Checksum leads = 0;
    if (settings->leads.wanted)
        TRY(sum_leads(arena, &settings->leads, metrics->local_mesh, report, &leads));
    char *text = NULL;
    size_t length = 0;
    for (int i = 0; i < settings->resolved_count; i++) {
        const ResolvedSetting *setting = &settings->resolved[i];
        const char *line = arena_format(arena, "%s.%s = %s\n", setting->section, setting->key,
                                        plain_value(arena, setting));
        if (may_change(line))
            continue;
        if (!setting->given)
            PUSH(arena, text, length, DEFAULT_MARK);
        for (const char *c = line; *c; c++)
            PUSH(arena, text, length, *c);
    }
    *identity = arena_format(arena, "%.*s%s = %016" PRIx64 "\n%s = %016" PRIx64 "\n", (int)length,
                             text ? text : "", INPUTS, metrics->inputs, LEADS, leads);
    return STATUS_OK;
}

typedef struct {
    const char *name, *value;
    bool given;
} IdentityLine;

typedef struct {
    IdentityLine *lines;
    int count;
} CaseIdentity;

static CaseIdentity parse(Arena *arena, const char *text) {
    CaseIdentity identity = {0};
    char *cursor = arena_format(arena, "%s", text);
    for (char *line; (line = text_next_line(&cursor));) {
        char *equals = strstr(line, " = ");
        if (!equals)
            continue;
        *equals = '\0';
        const bool given = line[0] != DEFAULT_MARK;
        PUSH(arena, identity.lines, identity.count,
             ((IdentityLine){line + !given, equals + 3, given}));
    }
    return identity;
}

static const char *value_in(CaseIdentity identity, const char *name) {
    for (int i = 0; i < identity.count; i++)
        if (text_same(identity.lines[i].name, name))
            return identity.lines[i].value;
    return "not set";
}

// A line has the key's stored name, but a message uses the present one.
static const char *present_name(Arena *arena, const char *stored) {
    const char *dot = strrchr(stored, '.');
    const char *title = arena_format(arena, "%.*s", dot ? (int)(dot - stored) : 0, stored);
    const Key *key = dot ? key_find_in(title, dot + 1) : NULL;
    return key ? arena_format(arena, "%s.%s", title, key->name) : stored;
}

const char *identity_difference(Arena *arena, const char *stored, const char *current) {
    const CaseIdentity was = parse(arena, stored), is = parse(arena, current);
    for (int i = 0; i < is.count + was.count; i++) {
        const IdentityLine *line = i < is.count ? &is.lines[i] : &was.lines[i - is.count];
        const char *before = value_in(was, line->name), *now = value_in(is, line->name);
        if (!line->given || strcmp(before, now) == 0)
            continue;
        if (strcmp(line->name, INPUTS) == 0)
            return "its mesh, fibres or activation map differ";
        if (strcmp(line->name, LEADS) == 0)
            return "its leads or electrodes differ";
        return arena_format(arena, "%s was %.200s, and is now %.200s",
                            present_name(arena, line->name), before, now);
    }
    return NULL;
}
