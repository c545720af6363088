#include "base/checksum.h"

#include <string.h>

// The finaliser of SplitMix64: each bit of the word reaches every bit of the result.
static Checksum mix(Checksum sum, uint64_t word) {
    uint64_t z = (sum ^ word) + 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

Checksum checksum_bytes(Checksum sum, const void *data, size_t bytes) {
    const unsigned char *next = data;
    uint64_t word;
    size_t left = bytes;
    for (; left >= sizeof word; left -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        sum = mix(sum, word);
    }
    word = 0;
    if (left)
        memcpy(&word, next, left);
    return mix(mix(sum, word), bytes);
}

Checksum checksum_text(Checksum sum, const char *text) {
    return checksum_bytes(sum, text, strlen(text));
}

Checksum checksum_numbers(Checksum sum, const double *numbers, size_t count) {
    return checksum_bytes(sum, numbers, count * sizeof(double));
}
