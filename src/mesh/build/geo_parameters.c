// A parameter is set by an assignment before the script. That has an effect only if the script
// reads the variable, or declares it with DefineConstant, before it assigns to it.
#include "mesh/build/geo_parameters.h"

#include "base/text.h"

#include <string.h>

typedef enum { USE_READ, USE_DECLARED, USE_ASSIGNED } IdentifierUse;

// One occurrence of a name in the script.
typedef struct {
    const char *name;
    int line;
    IdentifierUse use;
} Identifier;

typedef struct {
    Identifier *items;
    int count;
} Identifiers;

static IdentifierUse use_of(const char *name, const char *after, bool declaring) {
    after += strspn(after, " \t\r\n");
    if (*after != '=' || after[1] == '=')
        return USE_READ;
    // `size = 2 * size;` takes the value that it was given.
    for (after++; *after && *after != ';' && !declaring; after += geo_token_length(after))
        if (geo_token_is(after, name))
            return USE_READ;
    return declaring ? USE_DECLARED : USE_ASSIGNED;
}

static Identifiers identifiers_of(Arena *arena, const char *text) {
    Identifiers identifiers = {0};
    bool declaring = false;
    int line = 1;
    for (const char *at = text; *at;) {
        const char *end = at + geo_token_length(at);
        if (geo_token_is_name(at)) {
            const char *name = arena_format(arena, "%.*s", (int)(end - at), at);
            const Identifier identifier = {name, line, use_of(name, end, declaring)};
            PUSH(arena, identifiers.items, identifiers.count, identifier);
            declaring |= strcmp(name, "DefineConstant") == 0;
        }
        declaring &= *at != ';';
        for (; at < end; at++)
            line += *at == '\n';
    }
    return identifiers;
}

static const Identifier *first_use(Identifiers identifiers, const char *name) {
    for (int i = 0; i < identifiers.count; i++)
        if (strcmp(identifiers.items[i].name, name) == 0)
            return &identifiers.items[i];
    return NULL;
}

// Finds the name as it is spelt, or else a declared name in another letter case.
static const Identifier *find_parameter(const GeoScript *script, Identifiers identifiers,
                                        const char *name) {
    const Identifier *identifier = first_use(identifiers, name);
    if (identifier && (identifier->use == USE_DECLARED || script->location))
        return identifier;
    for (int i = 0; i < identifiers.count; i++)
        if (identifiers.items[i].use == USE_DECLARED && text_same(identifiers.items[i].name, name))
            return &identifiers.items[i];
    return NULL;
}

static Status refuse_unknown(Arena *arena, const GeoScript *script, Identifiers identifiers,
                             const GeometryParameter *parameter, Report *report) {
    const char **declared = NULL;
    int count = 0;
    for (int i = 0; i < identifiers.count; i++)
        if (identifiers.items[i].use == USE_DECLARED)
            PUSH(arena, declared, count, identifiers.items[i].name);
    return REFUSE(report, parameter->origin, "%s has no parameter '%s'; %s", script->path,
                  parameter->name,
                  count ? text_suggest(arena, parameter->name, declared, count)
                        : "declare it there with DefineConstant, or remove it");
}

Status geo_parameter_preamble(Arena *arena, const GeoScript *script, const MeshSource *source,
                              Report *report, const char **preamble) {
    const Identifiers identifiers = identifiers_of(arena, script->text);
    const Identifier *stop = first_use(identifiers, "Exit");
    if (stop)
        return REFUSE(report, ((InputLocation){script->path, stop->line}),
                      "Exit would end the program; remove it from the script");
    const bool has_more = first_use(identifiers, "Include") || first_use(identifiers, "Merge");
    *preamble = "";
    for (int i = 0; i < source->parameter_count; i++) {
        const GeometryParameter *parameter = &source->parameters[i];
        const Identifier *identifier = find_parameter(script, identifiers, parameter->name);
        if (!identifier && (!script->location || !has_more))
            return refuse_unknown(arena, script, identifiers, parameter, report);
        if (identifier && identifier->use == USE_ASSIGNED)
            return REFUSE(report, parameter->origin,
                          "%s overwrites '%s' in line %d, so this value would have no effect; "
                          "write DefineConstant[%s = ...]; there",
                          script->path, identifier->name, identifier->line, identifier->name);
        *preamble = arena_format(arena, "%s%s = %.17g; ", *preamble,
                                 identifier ? identifier->name : parameter->name, parameter->value);
    }
    return STATUS_OK;
}
