// A checksum of a whole file, kept in its last eight bytes. It is checked before any library
// parses the file, so a damaged or cut-off one is never interpreted.
#pragma once

#include <stdbool.h>

// Overwrites the last eight bytes. Returns 0, or the errno of what failed.
int file_checksum_write(const char *path);
// Likewise returns an errno if the file cannot be read.
int file_checksum_verify(const char *path, bool *whole);
