#include "case/reader.h"

#include "base/text.h"
#include "case/entry.h"
#include "case/hints.h"

#include <ctype.h>
#include <string.h>

// A setting or a whole section whose need is tested once the whole case is known.
typedef struct PendingCheck {
    KeyRequirement need;
    const IniSection *section;
    const char *key; // as the user wrote it; NULL for the whole section
    int first, end;  // its range among the resolved settings
} PendingCheck;

bool reader_has(const CaseReader *reader, const char *key) {
    return ini_entry(reader->section, key) != NULL;
}

InputLocation reader_origin(const CaseReader *reader, const char *key) {
    const IniEntry *entry = ini_entry(reader->section, key);
    return entry ? entry->origin : reader->section->origin;
}

Status reader_require_any(const CaseReader *reader, const char *const *keys) {
    const int count = text_count(keys);
    for (int i = 0; i < count; i++)
        if (reader_has(reader, keys[i]))
            return STATUS_OK;
    return REFUSE(reader->report, reader->section->origin,
                  "[%s] lacks the key '%s' or '%s'; add one", reader->section->title,
                  text_join(reader->arena, keys, count - 1), keys[count - 1]);
}

Status reader_pacing(const CaseReader *reader, double duration, double period, int *count) {
    const char *title = reader->section->title;
    if (period == 0 && *count > 1)
        return REFUSE(reader->report, reader_origin(reader, "count"),
                      "[%s] has a count but no period; add the time from one beat to the next",
                      title);
    if (period > 0 && period <= duration)
        return REFUSE(reader->report, reader_origin(reader, "period"),
                      "the period of [%s] is no longer than its duration; lengthen the period",
                      title);
    const double end = reader->parsed->step * (double)reader->parsed->step_count;
    if (!reader_has(reader, "count"))
        *count = period > 0 ? (int)fmin(floor(end / period) + 1, 1e9) : 1;
    return STATUS_OK;
}

static void defer_check(CaseReader *reader, KeyRequirement need, const char *key, int first) {
    const PendingCheck check = {need, reader->section, key, first, reader->parsed->resolved_count};
    if (need != NEEDS_NOTHING && (reader->section_given || check.end > first))
        PUSH(reader->arena, reader->checks, reader->check_count, check);
}

static Status take(CaseReader *reader, const Key *key, const IniEntry *entry, bool given,
                   void *target) {
    Case *parsed = reader->parsed;
    ResolvedSetting resolved = {.section = reader->section->title,
                                .key = key_stored_name(key),
                                .text = entry->value,
                                .given = given,
                                .unit = "",
                                .origin = entry->origin};
    const bool had_units = reader->scope.has_units;
    TRY(entry_read(reader, key, entry, (char *)target + key->offset, &resolved));
    if (!given)
        reader->scope.has_units = had_units;
    PUSH(reader->arena, parsed->resolved, parsed->resolved_count, resolved);
    defer_check(reader, key->needs, entry->key, parsed->resolved_count - 1);
    return STATUS_OK;
}

Status reader_take(CaseReader *reader, const Key *key, const IniEntry *entry, void *target) {
    return take(reader, key, entry, true, target);
}

// Of two keys that exclude each other, the one from the later file or override stays.
static Status drop_displaced_keys(CaseReader *reader, const Key *key) {
    for (const char *const *name = key->excludes; name && *name; name++) {
        IniEntry *own = ini_entry(reader->section, key->name);
        IniEntry *other = ini_entry(reader->section, *name);
        if (!own || !other)
            continue;
        if (own->precedence == other->precedence)
            return REFUSE(reader->report, other->origin, "[%s] has both '%s' and '%s'; keep one",
                          reader->section->title, key->name, *name);
        ini_remove_entry(reader->section, own->precedence < other->precedence ? own : other);
    }
    return STATUS_OK;
}

static Status read_keys(CaseReader *reader, const Key *keys, void *target) {
    for (const Key *key = keys; key && key->name; key++)
        TRY(drop_displaced_keys(reader, key));
    for (const Key *key = keys; key && key->name; key++) {
        const IniEntry *entry = ini_entry(reader->section, key->name);
        const char *text =
            key->choose_default ? key->choose_default(reader->parsed) : key->default_text;
        const IniEntry fallback = {
            .key = key->name, .value = text, .origin = reader->section->origin};
        if (entry || text)
            TRY(take(reader, key, entry ? entry : &fallback, entry != NULL, target));
    }
    return STATUS_OK;
}

// The first sentence of a key's help, to stand within a message.
static const char *short_help(Arena *arena, const Key *key) {
    const char *stop = strstr(key->help, ". ");
    const int length = stop ? (int)(stop - key->help) : (int)strlen(key->help);
    char *text = arena_format(arena, "%.*s", length - (key->help[length - 1] == '.'), key->help);
    if (islower((unsigned char)text[1]) || text[1] == ' ')
        text[0] = (char)tolower((unsigned char)text[0]);
    return text;
}

static Status check_required(const CaseReader *reader, const Key *keys) {
    for (const Key *key = keys; key && key->name; key++)
        if (key->required && !reader_has(reader, key->name) &&
            case_meets(reader->parsed, key->needs))
            return REFUSE(reader->report, reader->section->origin,
                          "[%s] lacks the key '%s'; add it (%s)", reader->section->title, key->name,
                          short_help(reader->arena, key));
    return STATUS_OK;
}

static Status refuse_key(const CaseReader *reader, const Section *section, const IniEntry *entry) {
    const CellModel *model = reader->parsed->cell.model;
    return REFUSE(reader->report, entry->origin, "unknown key '%.80s' in [%s]%s%s; %s", entry->key,
                  reader->section->title, section->model_keys ? " with the model " : "",
                  section->model_keys ? model->name : "",
                  hint_for_key(reader->arena, section, model, entry));
}

static Status read_entries(CaseReader *reader, const Section *section, void *target) {
    TRY(read_keys(reader, section->keys, target));
    const CellModel *model = section->model_keys ? reader->parsed->cell.model : NULL;
    const Key *const lists[] = {section->keys,
                                model ? section->model_keys(reader->arena, model) : NULL};
    const bool in_effect = reader->section_given && case_meets(reader->parsed, section->needs);
    // Without a cell model, nothing tells its parameters from unknown keys.
    if (section->model_keys && !model)
        return in_effect ? check_required(reader, section->keys) : STATUS_OK;
    for (int i = 0; i < reader->section->entry_count; i++) {
        const IniEntry *entry = &reader->section->entries[i];
        if (section->read_any)
            TRY(section->read_any(reader, entry, target));
        else if (!key_find(lists[0], entry->key) && !key_find(lists[1], entry->key))
            return refuse_key(reader, section, entry);
    }
    TRY(read_keys(reader, lists[1], target));
    for (int i = 0; in_effect && i < LENGTH(lists); i++)
        TRY(check_required(reader, lists[i]));
    return STATUS_OK;
}

static Status read_one(CaseReader *reader, const Section *section, IniSection *given) {
    Case *parsed = reader->parsed;
    const IniSection empty = {
        .title = section->kind, .kind = section->kind, .origin = IN_FILE(parsed->path)};
    reader->section = given ? given : COPY(reader->arena, IniSection, &empty, 1);
    reader->section_given = given != NULL;
    const int first = parsed->resolved_count, first_check = reader->check_count;
    void *target = section->open ? section->open(reader) : parsed;
    TRY(read_entries(reader, section, target));
    if (section->close)
        TRY(section->close(reader, target));
    if (!given && section->presence == SECTION_OPTIONAL) {
        parsed->resolved_count = first;
        reader->check_count = first_check;
    }
    defer_check(reader, section->needs, NULL, first);
    return STATUS_OK;
}

Status reader_read(CaseReader *reader, const Section *section) {
    if (section->presence != SECTION_NAMED) {
        IniSection *given = ini_section(&reader->ini, section->kind);
        if (!given && section->presence == SECTION_REQUIRED &&
            case_meets(reader->parsed, section->needs))
            return REFUSE(reader->report, IN_FILE(reader->parsed->path),
                          "the section [%s] is missing; add it ('ecgsim keys %s' lists its keys)",
                          section->kind, section->kind);
        return read_one(reader, section, given);
    }
    for (int i = 0; i < reader->ini.section_count; i++) {
        IniSection *given = &reader->ini.sections[i];
        if (given->name && strcmp(given->kind, section->kind) == 0)
            TRY(read_one(reader, section, given));
    }
    return STATUS_OK;
}

Status reader_check_title(const CaseReader *reader, const IniSection *given) {
    const bool named = given->name && *given->name;
    bool known = false;
    for (const Section *const *section = sections; *section; section++) {
        if (strcmp((*section)->kind, given->kind) != 0)
            continue;
        if ((*section)->presence == SECTION_NAMED ? named : !given->name)
            return STATUS_OK;
        known = true;
    }
    if (!known)
        return REFUSE(reader->report, given->origin, "unknown section [%.80s]; %s", given->title,
                      hint_for_section(reader->arena, given->kind));
    return REFUSE(reader->report, given->origin, "[%s] %s name; write [%s%s]", given->title,
                  named ? "takes no" : "needs a", given->kind, named ? "" : ".NAME");
}

// What the checks have found about one resolved setting.
typedef struct {
    bool is_reported, is_unlisted;
} SettingFinding;

static void run_check(const CaseReader *reader, const PendingCheck *check,
                      SettingFinding *findings) {
    const ResolvedSetting *setting = check->key ? &reader->parsed->resolved[check->first] : NULL;
    const KeyCondition condition = condition_unmet(reader->parsed, setting, check->need);
    if (condition.holds)
        return;
    const IniSection *section = check->section;
    if (!check->key && section->entry_count > 0)
        report_warning(reader->report, section->origin, "[%s] %s %s", section->title,
                       condition.consequence, condition.when_unmet);
    if (check->key && setting->given && !findings[check->first].is_reported)
        report_warning(reader->report, setting->origin, "%s.%s %s %s", section->title, check->key,
                       condition.consequence, condition.when_unmet);
    for (int i = check->first; i < check->end; i++) {
        findings[i].is_reported = true;
        findings[i].is_unlisted |= !reader->parsed->resolved[i].given && !condition.lists_default;
    }
}

// The checks run in reverse, so that one warning about a section stands for all of its keys.
void reader_finish(CaseReader *reader) {
    Case *parsed = reader->parsed;
    SettingFinding *findings = NEW(reader->arena, SettingFinding, parsed->resolved_count);
    for (int i = reader->check_count - 1; i >= 0; i--)
        run_check(reader, &reader->checks[i], findings);
    int kept = 0;
    for (int i = 0; i < parsed->resolved_count; i++)
        if (!findings[i].is_unlisted)
            parsed->resolved[kept++] = parsed->resolved[i];
    parsed->resolved_count = kept;
}
