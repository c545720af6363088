#include "run/progress.h"

#include "base/timers.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, LONGEST_BAR = 40 };

static const double BAR_SECONDS = 0.1, LOG_SECONDS = 60;

static int terminal_columns(int descriptor) {
    struct winsize size = {0};
    if (!isatty(descriptor))
        return 0;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

// Open MPI gives each rank a terminal of its own making, even in a batch job. What counts is where
// the output of mpirun, our parent, goes. Where that cannot be seen, plain lines are safe.
static int launcher_columns(int descriptor) {
    char path[64];
    struct stat ours, theirs;
    snprintf(path, sizeof path, "/proc/%d/fd/1", (int)getppid());
    if (fstat(descriptor, &ours) != 0 || stat(path, &theirs) != 0 || !S_ISCHR(theirs.st_mode) ||
        theirs.st_rdev == ours.st_rdev)
        return 0;
    const int output = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (output < 0)
        return 0;
    const int columns = terminal_columns(output);
    close(output);
    return columns;
}

Progress progress_begin(FILE *stream, double from, double end) {
    Progress progress = {.stream = stream, .from = from, .end = end};
    progress.started = progress.shown = clock_seconds();
    progress.tenths_shown = end > 0 ? (int)(10 * from / end) : 0;
    const char *kind = getenv("TERM");
    if (stream && isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0))
        progress.columns = getenv("OMPI_COMM_WORLD_RANK") ? launcher_columns(fileno(stream))
                                                          : terminal_columns(fileno(stream));
    return progress;
}

ShortText describe_seconds(double seconds) {
    ShortText words;
    const int whole = (int)fmin(round(seconds), 1e9);
    if (whole < 100)
        snprintf(words.text, sizeof words.text, "%.*f s", seconds < 1 ? 2 : seconds < 10, seconds);
    else if (whole < 3600)
        snprintf(words.text, sizeof words.text, "%d min %d s", whole / 60, whole % 60);
    else
        snprintf(words.text, sizeof words.text, "%d h %d min", whole / 3600, whole % 3600 / 60);
    return words;
}

// The cursor is left at the start of the line, so that a warning replaces the bar.
static void draw_bar(const Progress *progress, double fraction, const char *words) {
    const int width = (int)fmax(0, fmin(progress->columns - 48, LONGEST_BAR));
    for (int i = -1; width > 0 && i <= width; i++)
        fputs(i < 0 ? "[" : i == width ? "] " : i < fraction * width ? "#" : "-", progress->stream);
    fprintf(progress->stream, "%.*s\033[K\r", progress->columns - (width ? width + 4 : 1), words);
}

void progress_update(Progress *progress, double time) {
    if (!progress->stream)
        return;
    const double now = clock_seconds(), fraction = time / progress->end + 1e-12;
    const int tenths = (int)(10 * fraction);
    if (tenths == progress->tenths_shown &&
        now - progress->shown < (progress->columns ? BAR_SECONDS : LOG_SECONDS))
        return;
    progress->shown = now;
    progress->tenths_shown = tenths;
    const double left =
        (now - progress->started) * (progress->end - time) / (time - progress->from);
    char words[128];
    snprintf(words, sizeof words, "%3d%%  %.*f of %g ms, %s left", (int)(100 * fraction),
             progress->end < 1 ? 3 : progress->end < 100, time, progress->end,
             describe_seconds(fmax(left, 0)).text);
    if (progress->columns)
        draw_bar(progress, fraction, words);
    else if (tenths < 10)
        fprintf(progress->stream, "%s\n", words);
    fflush(progress->stream);
}

void progress_end(const Progress *progress) {
    if (!progress->columns)
        return;
    fputs("\033[K", progress->stream);
    fflush(progress->stream);
}
