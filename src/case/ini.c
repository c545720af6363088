#include "case/ini.h"

#include "base/text.h"

#include <string.h>

// The length of the quoted text that starts here, or 0. `mark` receives the bytes in one quote
// mark.
static size_t quoted_length(const char *text, size_t *mark) {
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};
    for (int i = 0; i < LENGTH(pairs); i++) {
        *mark = strlen(pairs[i][0]);
        const char *close =
            strncmp(text, pairs[i][0], *mark) == 0 ? strstr(text + *mark, pairs[i][1]) : NULL;
        if (close)
            return (size_t)(close - text) + *mark;
    }
    return 0;
}

// Finds the first of `stops` outside quotes, and also outside brackets if `nested` is set. Returns
// the end of the text if there is none. A quotation opens only at the start of a value or an item,
// so that an apostrophe within a path does not open one.
static char *find_unquoted(char *text, const char *stops, bool nested) {
    bool at_start = true;
    for (int depth = 0; *text && (depth > 0 || !strchr(stops, *text));) {
        size_t mark;
        const size_t quoted = at_start ? quoted_length(text, &mark) : 0;
        depth += nested ? (*text == '(') - (*text == ')') : 0;
        at_start = strchr("=:,", *text) || (at_start && strchr(" \t", *text));
        text += quoted ? quoted : 1;
    }
    return text;
}

char *ini_unquote(char *text) {
    text = text_trim(text);
    size_t mark;
    const size_t length = quoted_length(text, &mark);
    if (length == 0 || text[length])
        return text;
    text[length - mark] = '\0';
    return text_trim(text + mark);
}

char **ini_split(Arena *arena, const char *text, int *count) {
    char **items = NULL, *item = arena_format(arena, "%s", text);
    *count = 0;
    for (bool more = true; more;) {
        char *end = find_unquoted(item, ",", true);
        more = *end == ',';
        *end = '\0';
        PUSH(arena, items, *count, ini_unquote(item));
        item = end + 1;
    }
    return items;
}

IniSection *ini_section(const Ini *ini, const char *title) {
    for (int i = 0; i < ini->section_count; i++)
        if (text_same(ini->sections[i].title, title))
            return &ini->sections[i];
    return NULL;
}

IniEntry *ini_entry(const IniSection *section, const char *key) {
    const char *other = section->other_name ? section->other_name(section->title, key) : NULL;
    IniEntry *alike = NULL;
    for (int i = 0; i < section->entry_count; i++) {
        if (!text_same(section->entries[i].key, key) &&
            !(other && text_same(section->entries[i].key, other)))
            continue;
        alike = &section->entries[i];
        if (strcmp(alike->key, key) == 0)
            break;
    }
    return alike;
}

IniSection *ini_add_section(Ini *ini, const char *title, InputLocation origin) {
    char *kind = arena_format(ini->arena, "%s", title), *dot = strchr(kind, '.');
    if (dot)
        *dot = '\0';
    IniSection section = {
        .kind = text_lower(text_trim(kind)), .origin = origin, .other_name = ini->other_name};
    section.name = dot ? ini_unquote(dot + 1) : NULL;
    section.title =
        dot ? arena_format(ini->arena, "%s.%s", section.kind, section.name) : section.kind;
    PUSH(ini->arena, ini->sections, ini->section_count, section);
    return &ini->sections[ini->section_count - 1];
}

void ini_remove_entry(IniSection *section, IniEntry *entry) {
    const IniEntry *end = section->entries + --section->entry_count;
    memmove(entry, entry + 1, (size_t)(end - entry) * sizeof *entry);
}

IniEntry *ini_same_key(const IniSection *section, const char *key) {
    const bool exact =
        text_same(section->kind, "constants") || text_same(section->kind, "geometry");
    IniEntry *entry = ini_entry(section, key);
    return entry && (!exact || strcmp(entry->key, key) == 0) ? entry : NULL;
}

char *ini_path_beside(Arena *arena, const char *file, const char *written) {
    char *path = arena_format(arena, "%s", written);
    for (char *slash = path; (slash = strchr(slash, '\\'));)
        *slash = '/';
    return path_beside(arena, file, path);
}

char *ini_path(const Ini *ini, InputLocation origin, const char *written) {
    const char *file = ini->files[0];
    for (int i = 1; i < ini->file_count; i++)
        if (origin.file == ini->files[i])
            file = origin.file;
    return ini_path_beside(ini->arena, file, written);
}

static Status parse_title(Ini *ini, char *line, InputLocation origin, const char *source,
                          Report *report) {
    char *close = strchr(line, ']');
    if (!close || close[1])
        return REFUSE(report, origin,
                      "'%.80s' is no section title; write [section] on a line of its own", line);
    *close = '\0';
    IniSection *added = ini_add_section(ini, line + 1, origin);
    added->source = source;
    const IniSection *first = ini_section(ini, added->title);
    if (first != added)
        return REFUSE(report, origin, "[%s] is given twice, first on line %d; join the two%s",
                      added->title, first->origin.line, added->name ? ", or rename one" : "");
    return STATUS_OK;
}

static bool is_directive(const IniEntry *entry) {
    return text_same(entry->key, "include") || text_same(entry->key, "remove");
}

static Status add_entry(IniFile *file, IniEntry entry, Report *report) {
    Ini *ini = &file->ini;
    if (ini->section_count == 0 && is_directive(&entry)) {
        if (!*entry.value)
            return REFUSE(report, entry.origin, "'%s' has no value; give one, or remove the line",
                          entry.key);
        PUSH(ini->arena, file->directives, file->directive_count, entry);
        return STATUS_OK;
    }
    if (ini->section_count == 0)
        return REFUSE(report, entry.origin,
                      "'%.80s' stands before any section; put a title such as [mesh] above it",
                      entry.key);
    IniSection *section = &ini->sections[ini->section_count - 1];
    if (text_same(entry.key, "include") && text_same(path_extension(entry.value), "ini"))
        return REFUSE(
            report, entry.origin,
            "'include' stands inside [%s]; move it to the top of the file, above the first section",
            section->title);
    const IniEntry *earlier = ini_same_key(section, entry.key);
    if (earlier)
        return REFUSE(report, entry.origin,
                      "'%s' is given twice in [%s], first on line %d%s; remove one", entry.key,
                      section->title, earlier->origin.line,
                      text_same(earlier->key, entry.key)
                          ? ""
                          : arena_format(ini->arena, " under its other name '%s'", earlier->key));
    PUSH(ini->arena, section->entries, section->entry_count, entry);
    return STATUS_OK;
}

static Status parse_entry(IniFile *file, char *line, InputLocation origin, const char *source,
                          Report *report) {
    char *equals = strpbrk(line, "=:");
    if (!equals || equals == line)
        return REFUSE(report, origin,
                      "'%.80s' is not understood; write key = value or [section], start a comment "
                      "with #, or end the line before with \\ to continue it",
                      line);
    *equals = '\0';
    const IniEntry entry = {.key = ini_unquote(line),
                            .value = ini_unquote(equals + 1),
                            .origin = origin,
                            .source = source};
    return add_entry(file, entry, report);
}

// Returns the next line without its comment. Lines that continue it after a backslash are joined to
// it in place.
static char *next_statement(char **cursor, int *lines_read) {
    char *start = *cursor, *end = start;
    for (char *line; (line = text_next_line(cursor));) {
        ++*lines_read;
        *find_unquoted(line, "#;", false) = '\0';
        line = text_trim(line);
        const size_t length = strlen(line);
        end = (char *)memmove(end, line, length + 1) + length;
        if (length == 0 || end[-1] != '\\')
            break;
        end[-1] = ' ';
    }
    return text_trim(start);
}

Status ini_parse(Arena *arena, const CaseText *text, IniOtherName *other_name, Report *report,
                 IniFile *file) {
    *file = (IniFile){.ini = {.arena = arena, .other_name = other_name}};
    char *const copy = arena_format(arena, "%s", text->text), *cursor = copy;
    const char *source_start = text->text;
    for (int lines_read = 0; *cursor;) {
        const InputLocation origin = {text->path, lines_read + 1};
        char *line = next_statement(&cursor, &lines_read);
        if (!*line)
            continue;
        if (++file->ini.item_count > MOST_INI_ITEMS)
            return REFUSE(report, origin, "the case is over the limit of %d sections and keys",
                          MOST_INI_ITEMS);
        const char *source_end = text->text + (cursor - copy);
        const char *source =
            arena_format(arena, "%.*s", (int)(source_end - source_start), source_start);
        source_start = source_end;
        TRY(*line == '[' ? parse_title(&file->ini, line, origin, source, report)
                         : parse_entry(file, line, origin, source, report));
    }
    return STATUS_OK;
}
