#include "output/file_checksum.h"

#include "base/checksum.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// The checksum depends on the size of the pieces, so that is part of the format.
enum { CHECKSUM_BYTES = 8, PIECE = 1 << 16 };

// Gives the checksum of all but the last bytes, high byte first, and where it belongs.
static int compute(int file, unsigned char checksum[CHECKSUM_BYTES], off_t *place) {
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return errno;
    *place = facts.st_size - CHECKSUM_BYTES;
    Checksum sum = 0;
    for (off_t done = 0; done < *place; done += PIECE) {
        unsigned char piece[PIECE];
        const ssize_t wanted = *place - done < PIECE ? *place - done : PIECE;
        const ssize_t got = pread(file, piece, wanted, done);
        if (got != wanted)
            return got < 0 ? errno : EIO;
        sum = checksum_bytes(sum, piece, wanted);
    }
    for (int i = 0; i < CHECKSUM_BYTES; i++)
        checksum[i] = (unsigned char)(sum >> 8 * (CHECKSUM_BYTES - 1 - i));
    return 0;
}

int file_checksum_write(const char *path) {
    const int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return errno;
    unsigned char checksum[CHECKSUM_BYTES] = {0};
    off_t place = 0;
    int cause = compute(file, checksum, &place);
    if (!cause && pwrite(file, checksum, CHECKSUM_BYTES, place) != CHECKSUM_BYTES)
        cause = errno ? errno : EIO;
    if (close(file) != 0 && !cause)
        cause = errno;
    return cause;
}

int file_checksum_verify(const char *path, bool *whole) {
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return errno;
    unsigned char checksum[CHECKSUM_BYTES] = {0}, stored[CHECKSUM_BYTES];
    off_t place = 0;
    const int cause = compute(file, checksum, &place);
    *whole = !cause && place > 0 && pread(file, stored, CHECKSUM_BYTES, place) == CHECKSUM_BYTES &&
             memcmp(checksum, stored, CHECKSUM_BYTES) == 0;
    close(file);
    return cause;
}
