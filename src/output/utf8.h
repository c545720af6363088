// Paths and names may hold any bytes, but XML and JSON must be UTF-8.
#pragma once

#define UTF8_REPLACEMENT "\xef\xbf\xbd"

// The number of bytes in the first character. It is 0 if that is not valid in both XML and JSON.
int utf8_length(const char *text);
