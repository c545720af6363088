// The folder that a command writes its results to. New files are staged under temporary names, and
// are then committed together, so the earlier results stay whole until then. Nothing here is
// collective: one rank has the folder.
#pragma once

#include "base/report.h"

// What to do with a folder that holds results.
typedef enum { FOLDER_KEEP, FOLDER_OVERWRITE, FOLDER_RESUME } FolderMode;

typedef struct OutputFolder OutputFolder;

// Makes the folder if need be, and locks it against other runs until the arena is destroyed. One
// that was made here and is still empty then is removed again. `results` ends in NULL, outlives the
// folder, and names every file that the command can write; no other file is ever touched.
Status folder_open(Arena *arena, const char *path, FolderMode mode, const char *const *results,
                   Report *report, OutputFolder **folder);
// "case.out" for "some/case.ini".
char *folder_default_path(Arena *arena, const char *input);

const char *folder_path(const OutputFolder *folder);
char *folder_file(Arena *arena, const OutputFolder *folder, const char *name);
bool folder_holds(const OutputFolder *folder, const char *name);
FolderMode folder_mode(const OutputFolder *folder);
// True until the first commit, if that will replace the results of an earlier run.
bool folder_holds_earlier_results(const OutputFolder *folder);

// Starts a new version of one of the results. The folder closes the stream and checks it.
Status folder_stage(OutputFolder *folder, const char *name, Report *report, FILE **stream);
// The same for a library that opens the file itself. It must write into the empty file at `path`.
Status folder_stage_path(OutputFolder *folder, const char *name, Report *report, const char **path);
// Puts all staged files in place, or discards them all if one could not be written. With
// FOLDER_OVERWRITE, the first commit also removes the earlier results that it does not replace.
Status folder_commit(OutputFolder *folder, Report *report);
void folder_discard_staged(OutputFolder *folder);
// Makes a resumed folder one that is overwritten, for a run that has nothing to go on from.
void folder_start_over(OutputFolder *folder);
