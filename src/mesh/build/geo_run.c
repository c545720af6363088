// Gmsh reads a script from its own file whenever it can, since it looks for the files that a script
// names beside it. A script that had to be decoded, or that a trial changes, is passed as a copy in
// memory. That copy keeps the line numbers, and names other files by their absolute paths.
//
// Gmsh 4.8 closes a file twice, and crashes, if it stops within an included script: at Abort, or at
// the 21st error. So the main script is merged, and not included. The cause is that Gmsh's scanner
// still points to the including file. It lets go of that file once it has seen the end of another,
// so the copy of an included script begins by including an empty one.
#include "mesh/build/geo_run.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Included scripts beyond this many are left to Gmsh, which also ends a circle of them.
enum { MOST_INCLUDED = 100 };
// A trial leaves a structured curve at least this many points, so that closed curves keep an area.
enum { FEWEST_DIVISIONS = 4 };

// Gmsh 4.8 has no call that reads a script's variable, so a trial counts its refinements in an
// option that only the graphical interface uses.
#define REFINEMENT_COUNTER "General.Clip5D"

typedef struct {
    const char *name, *path; // as Gmsh knows the copy, and as the user knows the script
    int added_lines;
} ScriptCopy;

typedef struct {
    Arena *arena;
    GmshSession *session;
    GeoTrial *trial;
    ScriptCopy *copies;
    int copy_count, included;
} GeoRun;

// Copies one script, token by token.
typedef struct {
    GeoRun *run;
    const GeoScript *script;
    const char *at;
    Bytes copy;
    bool needed; // Gmsh must read the copy, and not the file
} ScriptRewriter;

static Status name_for_gmsh(GeoRun *run, const GeoScript *script, bool is_included,
                            const char **name);

static void append(ScriptRewriter *rewriter, const char *text, size_t length) {
    Bytes *copy = &rewriter->copy;
    copy->data = arena_reserve(rewriter->run->arena, copy->data, copy->size + length, 1);
    memcpy(copy->data + copy->size, text, length);
    copy->size += length;
}

static void insert(ScriptRewriter *rewriter, const char *text) {
    append(rewriter, text, strlen(text));
}

static void copy_to(ScriptRewriter *rewriter, const char *end) {
    append(rewriter, rewriter->at, (size_t)(end - rewriter->at));
    rewriter->at = end;
}

static void replace_token(ScriptRewriter *rewriter, const char *text) {
    insert(rewriter, text);
    rewriter->at += geo_token_length(rewriter->at);
}

static bool is_one_of(const char *at, const char *const *names) {
    while (*names && !geo_token_is(at, *names))
        names++;
    return *names != NULL;
}

// The first token from `at` on that ends an expression and is not inside brackets.
static const char *expression_end(const char *at) {
    static const char *const ends[] = {",", "}", "Using", NULL};
    for (int depth = 0; *at && *at != ';' && (depth > 0 || !is_one_of(at, ends));
         at = geo_next_token(at))
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
    return at;
}

static void coarsen_divisions(ScriptRewriter *rewriter, const char *expression) {
    const GeoTrial *trial = rewriter->run->trial;
    const char *end = expression_end(expression);
    copy_to(rewriter, expression);
    insert(rewriter, "Min(");
    for (const char *at = expression; at < end; at = geo_next_token(at))
        append(rewriter, at, geo_token_length(at)); // without line ends, to keep the numbering
    insert(rewriter, arena_format(rewriter->run->arena, ", Max(%d, Min(%.0f, Floor((",
                                  FEWEST_DIVISIONS, trial->most_divisions));
    copy_to(rewriter, end);
    insert(rewriter, arena_format(rewriter->run->arena, ") / %.0f)))) ", trial->coarsening));
    rewriter->needed = true;
}

// Layers{n}, or Layers{{n1, n2}, {height1, height2}}.
static void coarsen_layers(ScriptRewriter *rewriter, const char *brace) {
    const char *first = geo_next_token(brace);
    coarsen_divisions(rewriter, *first == '{' ? geo_next_token(first) : first);
    while (*first == '{' && *rewriter->at == ',')
        coarsen_divisions(rewriter, geo_next_token(rewriter->at));
}

static void drop_statement(ScriptRewriter *rewriter) {
    const char *end = rewriter->at;
    while (*end && *end != ';')
        end = geo_next_token(end);
    for (end += *end == ';'; rewriter->at < end; rewriter->at++)
        insert(rewriter, *rewriter->at == '\n' ? "\n" : "");
    rewriter->needed = true;
}

static void rewrite_for_trial(ScriptRewriter *rewriter, const char *next) {
    static const char *const curves[] = {"Curve", "Line", NULL};
    static const char *const commands[] = {
        "Mesh",   "OptimizeMesh", "SetOrder", "PartitionMesh",         "Save",  "Print",
        "Printf", "SystemCall",   "System",   "NonBlockingSystemCall", "Sleep", NULL};
    const char *at = rewriter->at;
    rewriter->run->trial->has_fields |= geo_token_is(at, "Field");
    if (geo_token_is(at, "RefineMesh")) {
        replace_token(rewriter, REFINEMENT_COUNTER " += 1");
        rewriter->needed = true;
    } else if (geo_token_is(at, "Layers") && *next == '{') {
        coarsen_layers(rewriter, next);
    } else if (geo_token_is(at, "Transfinite") && is_one_of(next, curves)) {
        while (*next && *next != '=' && *next != ';')
            next = geo_next_token(next);
        if (*next == '=')
            coarsen_divisions(rewriter, geo_next_token(next));
    } else if (is_one_of(at, commands) && !strchr(".;=", *next)) { // not Mesh.Algorithm, say
        drop_statement(rewriter);
    }
}

// Replaces the quoted path at `quote`. If it names a script, that is prepared in its turn.
static Status rewrite_path(ScriptRewriter *rewriter, const char *quote) {
    GeoRun *run = rewriter->run;
    const int length = (int)strcspn(quote + 1, "\"");
    const char *path = path_beside(run->arena, rewriter->script->location,
                                   arena_format(run->arena, "%.*s", length, quote + 1));
    const bool is_script =
        geo_token_is(rewriter->at, "Include") || text_same(path_extension(path), "geo");
    Report silent = {.arena = run->arena};
    GeoScript included;
    if (is_script && run->included++ < MOST_INCLUDED &&
        geo_script_read(run->arena, path, NOWHERE, &silent, &included) == STATUS_OK) {
        TRY(name_for_gmsh(run, &included, true, &path));
        rewriter->needed |= path != included.location;
    }
    copy_to(rewriter, quote);
    replace_token(rewriter, arena_format(run->arena, "\"%s\"", path));
    return STATUS_OK;
}

static Status rewrite_token(ScriptRewriter *rewriter) {
    static const char *const readers[] = {"Include", "Merge", "ShapeFromFile", NULL};
    static const char *const folders[] = {"CurrentDirectory", "CurrentDir", NULL};
    Arena *arena = rewriter->run->arena;
    const char *at = rewriter->at, *location = rewriter->script->location;
    if (geo_token_is_name(at)) {
        const char *next = geo_next_token(at);
        const char *argument = *next == '(' ? geo_next_token(next) : next;
        if (location && is_one_of(at, readers) && *argument == '"')
            return rewrite_path(rewriter, argument);
        if (location && is_one_of(at, folders))
            replace_token(rewriter,
                          arena_format(arena, "\"%s\"", path_beside(arena, location, "")));
        else if (rewriter->run->trial)
            rewrite_for_trial(rewriter, next);
    }
    if (rewriter->at == at)
        copy_to(rewriter, at + geo_token_length(at));
    return STATUS_OK;
}

static bool has_token(const char *at, const char *const *names) {
    while (*at && !is_one_of(at, names))
        at = geo_next_token(at);
    return *at != '\0';
}

// A copy would not find a file whose relative path the script computes, so a script that may do
// that is copied only if it has an Abort.
static bool needs_guard(const GeoScript *script) {
    static const char *const aborts[] = {"Abort", NULL};
    static const char *const file_users[] = {
        "Include", "Merge", "ShapeFromFile", "ListFromFile",    "FileExists",      "FileName",
        "Save",    "Print", "Printf",        "FixRelativePath", "CurrentFileName", NULL};
    return has_token(script->text, aborts) || !has_token(script->text, file_users);
}

// Gmsh refuses an empty file, would take one that begins with $ for a mesh, would run an options
// file beside it, and crashes on an Include in a last line that has no line end.
static bool can_be_merged(Arena *arena, const GeoScript *script) {
    const char *last_line = strrchr(script->text, '\n');
    return script->text[0] && script->text[0] != '$' &&
           !strstr(last_line ? last_line : script->text, "Include") &&
           access(arena_format(arena, "%s.opt", script->location), F_OK) != 0;
}

// Gives the script's own location, or else the name of its rewritten copy.
static Status name_for_gmsh(GeoRun *run, const GeoScript *script, bool is_included,
                            const char **name) {
    const bool guarded = is_included && needs_guard(script);
    ScriptRewriter rewriter = {run, script, script->text,
                               .needed = script->converted || !script->location || guarded ||
                                         !(is_included || can_be_merged(run->arena, script))};
    const char *empty = NULL;
    if (guarded)
        TRY(gmsh_file_in_memory(run->session, NULL, 0, &empty));
    insert(&rewriter, guarded ? arena_format(run->arena, "Include \"%s\";\n", empty) : " ");
    while (*rewriter.at)
        TRY(rewrite_token(&rewriter));
    insert(&rewriter, "\n");
    *name = script->location;
    if (rewriter.needed) {
        TRY(gmsh_file_in_memory(run->session, &rewriter.copy, 1, name));
        PUSH(run->arena, run->copies, run->copy_count,
             ((ScriptCopy){*name, script->path, guarded}));
    }
    arena_release(rewriter.copy.data);
    return STATUS_OK;
}

// Gmsh's own errors read "'FILE', line N : cause".
static Status check_log(const GeoRun *run, const GeoScript *script, Report *report) {
    static const char START[] = "Error: '", LINE[] = "', line ";
    const char *error = gmsh_find_in_log(run->session, "Error: ");
    const char *place =
        error && strncmp(error, START, strlen(START)) == 0 ? strstr(error, LINE) : NULL;
    const char *cause = place ? strstr(place, ": ") : NULL;
    if (!cause)
        return STATUS_OK;
    error += strlen(START);
    const char *name = arena_format(run->arena, "%.*s", (int)(place - error), error);
    InputLocation origin = {strncmp(name, "/proc/", strlen("/proc/")) == 0 ? script->path : name,
                            (int)strtol(place + strlen(LINE), NULL, 10)};
    for (int i = 0; i < run->copy_count; i++)
        if (strcmp(run->copies[i].name, name) == 0)
            origin = (InputLocation){run->copies[i].path, origin.line - run->copies[i].added_lines};
    return REFUSE(report, origin, "%s; correct the script, or its parameters", cause + 2);
}

Status geo_run(Arena *arena, GmshSession *session, const GeoScript *script, const char *preamble,
               GeoTrial *trial, Report *report) {
    GeoRun run = {arena, session, .trial = trial};
    const char *name;
    TRY(name_for_gmsh(&run, script, false, &name));
    char *text = arena_format(arena, "%s\n", preamble);
    if (trial)
        gmsh_set_option(REFINEMENT_COUNTER, 0);
    TRY(gmsh_read(session, &(Bytes){text, strlen(text)}, 1));
    gmsh_merge(session, name);
    if (trial)
        trial->refinements = (int)fmax(0, fmin(gmsh_option(REFINEMENT_COUNTER), 100));
    return check_log(&run, script, report);
}
