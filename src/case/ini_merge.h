// Merges the files of a case, and then its overrides, into one set of sections and keys. A key that
// is set again keeps its place, and a new key or section goes after the earlier ones. The result is
// therefore the same as that of one file which was edited in those places.
#pragma once

#include "case/ini.h"

// Merges a file into `ini`, after the files that it includes.
Status ini_load(Ini *ini, const CaseText *text, Report *report);
// Sets a key, or adds it with its section. An empty value removes the key or section that is named.
Status ini_override(Ini *ini, const SettingOverride *override, Report *report);
